use clap::Args;
use dohovir_domain::Job;
use dohovir_domain::{Day, Days, Deal, Energy, Facts, Money, Month, Name, Site, Stop, Text, refuse, say};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::their_bill::{Amount, CheckedLine};
use super::their_bill::{billed, hold_against, recognise};
use crate::failure::Failure;
use crate::offers::candidates;
use crate::offers::supposed::Supposed;
use crate::operation::{Answer, Call, Operation, Page, Route, text};

/// Test somebody else's bill against an offer, prices and readings. It needs no store
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice check --offer volyn-loyalna-2 --readings march.csv --set purchase-average=4000 --billed energy=29720.00 --billed total=40688.80"))]
#[command(mut_arg("readings", |readings| readings.required(true)))]
#[command(mut_arg("month", |month| month.help("The billed month [default: the readings' only one]").help_heading(None)))]
pub struct CheckBill {
    /// An offer's id, or its TOML file
    #[arg(long, value_name = "ID|FILE")]
    pub offer: String,
    /// An amount on the bill: ITEM, EIC:ITEM, net, vat or total; `other` for a line that the offer lacks
    #[arg(long, required = true, value_parser = billed, value_name = "ITEM=UAH")]
    pub billed: Vec<Amount>,
    /// The first day of supply, in a part month
    #[arg(long, value_name = "DATE")]
    pub from: Option<Day>,
    /// The last day of supply, in a part month
    #[arg(long, value_name = "DATE")]
    pub until: Option<Day>,
    /// The month was paid late, where the offer has a late margin
    #[arg(long)]
    pub paid_late: bool,
    #[command(flatten)]
    #[serde(flatten)]
    pub supposed: Supposed,
}

impl Operation for CheckBill {
    const NAME: &str = "invoice check";
    const ROUTES: &[Route] = &[];
    const IS_LIST: bool = true;
    type Answer = BillCheck;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (scenario, inquiry) = (self.supposed.read(call)?, &call.inquiry_or_built_in()?);
        let candidate = candidates::named(call, inquiry, &self.offer)?;
        let (contract, readings, (first, last)) = scenario.consumer(inquiry)?;
        let Some(month) = scenario.options.month.or(Some(first).filter(|_| first == last)) else {
            refuse!(
                "which-month",
                "The readings run from {first} to {last}. Name the billed month with --month.",
                "Покази охоплюють період «{first:#} – {last:#}». Укажіть розрахунковий місяць у --month."
            );
        };
        let Some(days) = month
            .days()
            .overlap(Days { from: self.from.unwrap_or(Day::FIRST), until: self.until.unwrap_or(Day::LAST) })
        else {
            refuse!(
                "empty-period",
                "Those days of supply are not in {month}.",
                "Ці дні постачання не припадають на {month:#}."
            );
        };
        let (offer, id) = (&candidate.offer, &candidate.offer.id);
        let sites: Vec<&Site> = contract.sites.iter().map(|listed| &listed.site).collect();
        sites.iter().try_for_each(|site| offer.require_group(site))?;
        let amounts = recognise(&self.billed, offer, &sites)?;
        if self.paid_late && offer.late_margin.is_none() {
            refuse!(
                "no-late-margin",
                "The offer {id} has no late margin, so --paid-late cannot apply to it.",
                "Пропозиція {id} не має надбавки за несвоєчасну оплату, тож --paid-late до неї не застосовне."
            );
        }
        if let Some(series) = offer.indexes().next().filter(|_| scenario.signed.is_none()) {
            refuse!(
                "which-signing",
                "The price of {id} follows {series} from the month of signing. Name that month with --signed.",
                "Ціна за пропозицією {id} залежить від значення {series} у місяці підписання. Укажіть цей місяць у --signed."
            );
        }
        scenario.require_signed_by(month)?;
        let signed = scenario.signed.unwrap_or(month);
        let facts = scenario.facts(inquiry, (&contract, Some(readings)), &[(&candidate, signed)], (month, month))?;

        let mut terms = scenario.terms.clone();
        let lacking = offer.stand_in_for_terms(&sites, &mut terms);
        let deal = Deal { offer, version: 0, terms: &terms, signed };
        let sites = sites.iter().map(|site| (*site, days)).collect();
        let billed = Job { contract: &contract.id, deal, month, sites, paid_late: self.paid_late }.bill(&facts);
        facts.take_notes().into_iter().for_each(|note| inquiry.books.tell(note));
        let gaps = match (billed, lacking) {
            (Ok((bill, workings)), None) => {
                let lines = hold_against(&bill, &workings, &amounts)?;
                let matches = lines.iter().all(|line| line.difference.is_none_or(Money::is_zero));
                let (offer, offer_version) = (id.clone(), candidate.version);
                return Ok(BillCheck { offer, offer_version, month, kwh: bill.usage.kwh, matches, lines });
            }
            (Ok(_), Some(lacking)) => lacking,
            (Err(Stop::Blocked(gap)), lacking) => Text::join(lacking.iter().chain([&gap]), "; "),
            (Err(other), _) => return Err(other.into()),
        };
        Err(Stop::Blocked(say!(
        "The bill cannot be worked out: {gaps}. Give what is missing with --series, --set, --plan, --term or --distribution.",
        "Рахунок не вдається обчислити: {gaps:#}. Додайте дані через --series, --set, --plan, --term або --distribution."
    ))
    .into())
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct BillCheck {
    pub offer: Name,
    /// None for a file.
    pub offer_version: Option<u32>,
    pub month: Month,
    pub kwh: Energy,
    /// Every amount that was given is right to the kopeck.
    pub matches: bool,
    pub lines: Vec<CheckedLine>,
}

impl Answer for BillCheck {
    fn show(&self, page: &mut Page) {
        let version = self.offer_version.map(|version| format!(", version {version}")).unwrap_or_default();
        page.say(format!("{} kWh in {} under {}{version}.", self.kwh, self.month, self.offer));
        let rows = self
            .lines
            .iter()
            .map(|line| row![line.site.map(text), text(&line.item), line.billed, line.right, line.difference]);
        page.table(["Site", "Item", "Billed", "Right", "Billed too much"], rows);
        let wrong = self.lines.iter().filter(|line| line.difference.is_some_and(|difference| !difference.is_zero()));
        page.lines(wrong.flat_map(|line| line.formulas.iter().map(|formula| format!("{}: {formula}", line.item))));
        page.say(if self.matches { "Every amount given is right to the kopeck." } else { "The bill differs." });
    }
}
