//! Calculations that record nothing and need no store: `offer compare` and `invoice check`.

use std::path::{Path, PathBuf};

use clap::Args;
use dohovir_domain::{Comparison, ContractId, Cost, Day, Eic, Facts, Grid, Money, Month, Name, OfferCost, Price, say};
use dohovir_files::ReadOptions;
use dohovir_files::{FileFlags, HourFlags, READING_FILES, SiteFlags};
use rust_decimal::Decimal;

use super::{pair, series, term};
use crate::cli::reply::{Cell, Page, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::{Inquiry, NamedOffer, Scenario, TheirBill};

#[derive(Args)]
pub struct Supposed {
    /// Hourly or monthly readings of sites that need be in no contract
    #[arg(long, value_name = "FILE")]
    readings: Vec<PathBuf>,
    /// Hourly plans
    #[arg(long, value_name = "FILE")]
    plan: Vec<PathBuf>,
    /// Suppose that every hour was planned exactly
    #[arg(long, conflicts_with = "plan")]
    exact_plan: bool,
    /// A price that an offer leaves blank
    #[arg(long, value_parser = term, value_name = "NAME=VALUE")]
    term: Vec<(Name, Price)>,
    /// The month of signing, for an indexed price
    #[arg(long, value_name = "YYYY-MM")]
    signed: Option<Month>,
    /// A series from a file, over any in the store
    #[arg(long, value_parser = series_file, value_name = "NAME=FILE")]
    series: Vec<(Name, PathBuf)>,
    /// One value of a series for the whole period, in UAH/MWh
    #[arg(long, value_parser = series_value, value_name = "NAME=VALUE")]
    set: Vec<(Name, Decimal)>,
    /// The tariff of the readings' sites is the series distribution/NAME
    #[arg(long, value_name = "NAME", requires = "readings", help_heading = READING_FILES)]
    distribution: Option<Name>,
    /// tso, if the readings' sites are on the transmission grid
    #[arg(long, requires = "readings", help_heading = READING_FILES)]
    grid: Option<Grid>,
    #[command(flatten)]
    flags: SiteFlags<HourFlags>,
}

fn series_file(text: &str) -> Result<(Name, PathBuf), String> {
    pair(text, "dam=prices.csv", str::parse)
}

fn series_value(text: &str) -> Result<(Name, Decimal), String> {
    pair(text, "purchase-average=5120.40", series::value)
}

impl Supposed {
    fn read(&self, session: &Session<'_>) -> Result<Scenario, Failure> {
        let options = self.flags.options();
        let has_files = !(self.readings.is_empty() && self.plan.is_empty() && self.series.is_empty());
        if !has_files && options != (ReadOptions { month: options.month, ..ReadOptions::default() }) {
            return Err(Failure::Usage(say!(
                "The flags for reading files need --readings, --plan or --series.",
                "Прапорці читання файлів потребують --readings, --plan або --series."
            )));
        }
        let series = self.series.iter().map(|(name, file)| Ok((name.clone(), session.input(file)?)));
        Ok(Scenario {
            terms: self.term.iter().cloned().collect(),
            signed: self.signed,
            readings: session.inputs(&self.readings)?,
            plans: session.inputs(&self.plan)?,
            exact_plan: self.exact_plan,
            series: series.collect::<Result<_, Failure>>()?,
            values: self.set.clone(),
            distribution: self.distribution.clone(),
            grid: self.grid,
            options,
        })
    }
}

/// What has the form of a path is a file, unless an offer has that very id.
fn named_offer(session: &Session<'_>, inquiry: &Inquiry, text: &str) -> Result<NamedOffer, Failure> {
    let is_id = |id: &Name| inquiry.books.catalog().offers.contains_key(id) || !text.contains(['.', '/']);
    match text.parse().ok().filter(is_id) {
        Some(id) => Ok(NamedOffer::Id(id)),
        None => session.input(Path::new(text)).map(NamedOffer::File),
    }
}

#[derive(Args)]
#[command(mut_arg("month", |month| {
    month.help("Only this month; also that of a file which names none").help_heading(None).conflicts_with_all(["from", "until"])
}))]
pub struct Compare {
    /// A contract; or give --readings
    #[arg(required_unless_present = "readings", conflicts_with = "readings")]
    id: Option<ContractId>,
    /// An offer's id, or its TOML file; can be repeated [default: all offers]
    #[arg(long, value_name = "ID|FILE")]
    offer: Vec<String>,
    /// The first month [default: a year before the last, or the readings' first]
    #[arg(long, value_name = "YYYY-MM")]
    from: Option<Month>,
    /// The last month [default: the last invoiced, or the readings' last]
    #[arg(long, value_name = "YYYY-MM")]
    until: Option<Month>,
    #[command(flatten)]
    supposed: Supposed,
}

impl Compare {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let scenario = self.supposed.read(session)?;
        let inquiry = if self.id.is_some() { session.inquiry() } else { session.inquiry_or_built_in() }?;
        let offers: Vec<_> =
            self.offer.iter().map(|text| named_offer(session, &inquiry, text)).collect::<Result<_, _>>()?;
        let month = scenario.options.month;
        let comparison =
            inquiry.compare(self.id.as_ref(), &offers, (self.from.or(month), self.until.or(month)), &scenario)?;
        session.reply(&comparison, |page| write_comparison(page, &comparison))
    }
}

fn heading(one: &OfferCost) -> String {
    let marks = [(one.own, "own"), (one.offer_version.is_none(), "file"), (one.not_open.is_some(), "not open")];
    match marks.iter().filter(|(holds, _)| *holds).map(|(_, mark)| *mark).collect::<Vec<_>>().join(", ") {
        marks if marks.is_empty() => one.offer.to_string(),
        marks => format!("{} ({marks})", one.offer),
    }
}

fn write_comparison(page: &mut Page, comparison: &Comparison) {
    let (priced, items) = (comparison.priced(), comparison.items());
    let line = |name: &str, of: &dyn Fn(&Cost) -> Cell| {
        row![name].into_iter().chain(priced.iter().map(|(_, cost)| of(cost))).collect()
    };
    let mut rows: Vec<Vec<Cell>> =
        items.iter().map(|item| line(item.as_str(), &|cost| cost.items.get(*item).copied().into())).collect();
    let cheapest = priced.iter().find(|(one, _)| one.not_open.is_none()).map(|(_, cost)| cost.total);
    rows.extend([
        line("VAT", &|cost| cost.vat.into()),
        line("Total", &|cost| cost.total.into()),
        line("Over the cheapest open", &|cost| cheapest.map(|least| cost.total - least).into()),
        line("Invoiced by the supplier", &|cost| cost.invoiced.into()),
        line("UAH/kWh without VAT", &|cost| cost.mean_price.into()),
        line("Paid in advance", &|cost| cost.advances.into()),
        line("Tied up on average", &|cost| cost.tied_up.into()),
    ]);
    if let Some((_, first)) = priced.first() {
        page.say(format!(
            "{} kWh from {} to {}, in UAH. Fines and late charges are left out.",
            first.kwh, comparison.from, comparison.until
        ));
        page.table(["Item".into()].into_iter().chain(priced.iter().map(|(one, _)| heading(one))), rows);
    }
    page.lines(comparison.offers.iter().filter_map(|one| one.not_open.as_ref()));
    let gaps = comparison
        .offers
        .iter()
        .filter_map(|one| Some(format!("{} cannot be priced: {}.", one.offer, one.missing.as_ref()?)));
    page.lines(gaps).lines(comparison.caveats());
    let lacks =
        |one: &OfferCost| one.missing.is_some() || one.cost.as_ref().is_some_and(|cost| cost.advances.is_none());
    if comparison.offers.iter().any(lacks) || comparison.distribution_left_out.is_some() {
        page.say("Suppose what is missing with --term \"NAME=PRICE\", --set SERIES=VALUE, --series SERIES=FILE, --plan FILE or --exact-plan.");
    }
    let notice = comparison.switch_from.zip(comparison.last_notice_day);
    page.lines(notice.map(|(from, last_day)| format!("To switch from {from}, give notice by {last_day}.")));
}

#[derive(Args)]
#[command(mut_arg("readings", |readings| readings.required(true)))]
#[command(mut_arg("month", |month| month.help("The billed month [default: the readings' only one]").help_heading(None)))]
pub struct Check {
    /// An offer's id, or its TOML file
    #[arg(long, value_name = "ID|FILE")]
    offer: String,
    /// An amount on the bill: ITEM, EIC:ITEM, net, vat or total; `other` for a line that the offer lacks
    #[arg(long, required = true, value_parser = billed, value_name = "ITEM=UAH")]
    billed: Vec<(Option<Eic>, Name, Money)>,
    /// The first day of supply, in a part month
    #[arg(long, value_name = "DATE")]
    from: Option<Day>,
    /// The last day of supply, in a part month
    #[arg(long, value_name = "DATE")]
    until: Option<Day>,
    /// The month was paid late, where the offer has a late margin
    #[arg(long)]
    paid_late: bool,
    #[command(flatten)]
    supposed: Supposed,
}

fn billed(text: &str) -> Result<(Option<Eic>, Name, Money), String> {
    let (site, rest) = text.split_once(':').map_or((None, text), |(site, rest)| (Some(site), rest));
    let (item, amount) = pair(rest, "energy=29720.00", str::parse)?;
    Ok((site.map(str::parse).transpose().map_err(|invalid| format!("{invalid}"))?, item, amount))
}

impl Check {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let (scenario, inquiry) = (self.supposed.read(session)?, session.inquiry_or_built_in()?);
        let offer = inquiry.candidate(&named_offer(session, &inquiry, &self.offer)?)?;
        let Check { from, until, paid_late, .. } = *self;
        let theirs =
            TheirBill { offer, month: scenario.options.month, from, until, paid_late, amounts: self.billed.clone() };
        let check = inquiry.check_bill(&theirs, &scenario)?;
        session.reply(&check, |page| {
            let version = check.offer_version.map(|version| format!(", version {version}")).unwrap_or_default();
            page.say(format!("{} kWh in {} under {}{version}.", check.kwh, check.month, check.offer));
            let rows = check
                .lines
                .iter()
                .map(|line| row![line.site.map(text), text(&line.item), line.billed, line.right, line.difference]);
            page.table(["Site", "Item", "Billed", "Right", "Billed too much"], rows);
            let wrong =
                check.lines.iter().filter(|line| line.difference.is_some_and(|difference| !difference.is_zero()));
            page.lines(wrong.flat_map(|line| line.formulas.iter().map(|formula| format!("{}: {formula}", line.item))));
            page.say(if check.matches { "Every amount given is right to the kopeck." } else { "The bill differs." });
        })
    }
}
