//! Calculations that record nothing and need no store: `offer compare` and `invoice check`.

use std::path::{Path, PathBuf};

use clap::Args;
use dohovir_domain::{Comparison, ContractId, Cost, Day, Eic, Facts, Grid, Money, Month, Name, Price};
use rust_decimal::Decimal;

use super::{pair, series, term};
use crate::cli::reply::{Cell, Page, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::import::ReadOptions;
use crate::office::{Scenario, TheirBill, read_offer};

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
    /// A series from a file, over any in the store
    #[arg(long, value_parser = series_file, value_name = "NAME=FILE")]
    series: Vec<(Name, PathBuf)>,
    /// One value of a series for the whole period, in UAH/MWh
    #[arg(long, value_parser = series_value, value_name = "NAME=VALUE")]
    set: Vec<(Name, Decimal)>,
    /// The tariff of the readings' sites is the series distribution/NAME
    #[arg(long, value_name = "NAME", requires = "readings")]
    distribution: Option<Name>,
    /// tso, if the readings' sites are on the transmission grid
    #[arg(long, requires = "readings")]
    grid: Option<Grid>,
    #[command(flatten)]
    options: ReadOptions,
}

fn series_file(text: &str) -> Result<(Name, PathBuf), String> {
    pair(text, "dam=prices.csv", str::parse)
}

fn series_value(text: &str) -> Result<(Name, Decimal), String> {
    pair(text, "purchase-average=5120.40", series::value)
}

impl Supposed {
    fn read(&self, session: &Session<'_>) -> Result<Scenario, Failure> {
        let series = self.series.iter().map(|(name, file)| Ok((name.clone(), session.input(file)?)));
        Ok(Scenario {
            terms: self.term.iter().cloned().collect(),
            readings: session.inputs(&self.readings)?,
            plans: session.inputs(&self.plan)?,
            exact_plan: self.exact_plan,
            series: series.collect::<Result<_, Failure>>()?,
            values: self.set.clone(),
            distribution: self.distribution.clone(),
            grid: self.grid,
            options: self.options.clone(),
        })
    }
}

#[derive(Args)]
pub struct Compare {
    /// A contract; or give --readings
    #[arg(required_unless_present = "readings", conflicts_with = "readings")]
    id: Option<ContractId>,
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
        let comparison = inquiry.compare(self.id.as_ref(), (self.from, self.until), &scenario)?;
        session.reply(&comparison, |page| write_comparison(page, &comparison))
    }
}

fn write_comparison(page: &mut Page, comparison: &Comparison) {
    let priced: Vec<_> = comparison.offers.iter().filter_map(|one| Some((one, one.cost.as_ref()?))).collect();
    let mut items: Vec<&Name> = Vec::new();
    for item in priced.iter().flat_map(|(_, cost)| cost.items.keys()) {
        items.extend(Some(item).filter(|item| !items.contains(item)));
    }
    let line = |name: &str, of: &dyn Fn(&Cost) -> Cell| {
        row![name].into_iter().chain(priced.iter().map(|(_, cost)| of(cost))).collect()
    };
    let mut rows: Vec<Vec<Cell>> =
        items.iter().map(|item| line(item.as_str(), &|cost| cost.items.get(*item).copied().into())).collect();
    let cheapest = priced.first().map_or(Money::ZERO, |(_, cost)| cost.total);
    rows.extend([
        line("VAT", &|cost| cost.vat.into()),
        line("Total", &|cost| cost.total.into()),
        line("More than the cheapest", &|cost| (cost.total - cheapest).into()),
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
        let offers = priced.iter().map(|(one, _)| format!("{}{}", one.offer, if one.own { " (own)" } else { "" }));
        page.table(["Item".into()].into_iter().chain(offers), rows);
    }
    page.lines(comparison.offers.iter().flat_map(|one| {
        let missing = one.missing.as_ref().map(|gap| format!("{} cannot be priced: {gap}.", one.offer));
        let unpriced = one
            .cost
            .as_ref()
            .filter(|cost| cost.advances.is_none())
            .map(|_| format!("{}: an advance lacks an earlier month's price.", one.offer));
        [one.not_open.as_ref().map(|why| format!("{} is not open: {why}", one.offer)), missing, unpriced]
            .into_iter()
            .flatten()
    }));
    page.lines(comparison.distribution_left_out.as_ref().map(|gap| format!("Distribution is left out: {gap}.")));
    let notice = comparison.switch_from.zip(comparison.last_notice_day);
    page.lines(notice.map(|(from, last_day)| format!("To switch from {from}, give notice by {last_day}.")));
}

#[derive(Args)]
#[command(mut_arg("readings", |readings| readings.required(true)))]
pub struct Check {
    /// An offer's id, or its TOML file
    #[arg(long)]
    offer: String,
    /// An amount on the bill: an item, SITE:item, net, vat or total
    #[arg(long, required = true, value_parser = billed, value_name = "ITEM=UAH")]
    billed: Vec<(Option<Eic>, Name, Money)>,
    /// The first day of supply, in a part month
    #[arg(long, value_name = "DATE")]
    from: Option<Day>,
    /// The last day of supply, in a part month
    #[arg(long, value_name = "DATE")]
    until: Option<Day>,
    /// The month of signing, for an indexed price
    #[arg(long, value_name = "YYYY-MM")]
    signed: Option<Month>,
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
        let catalog = inquiry.books.catalog();
        let offer = match self
            .offer
            .parse()
            .ok()
            .filter(|id: &Name| catalog.offers.contains_key(id) || !self.offer.contains(['.', '/']))
        {
            Some(id) => (*catalog.offer_on(&id, inquiry.day)?.offer).clone(),
            None => read_offer(&session.input(Path::new(&self.offer))?, catalog)?,
        };
        let Check { from, until, signed, paid_late, .. } = *self;
        let theirs = TheirBill {
            offer,
            month: scenario.options.month,
            from,
            until,
            signed,
            paid_late,
            amounts: self.billed.clone(),
        };
        let check = inquiry.check_bill(&theirs, &scenario)?;
        session.reply(&check, |page| {
            page.say(format!("{} kWh in {} under {}.", check.kwh, check.month, check.offer));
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
