use clap::Args;
use dohovir_domain::{Candidate, Comparison, ContractId, Cost, Facts, Month, OfferCost, Stop, Subject, refuse};
use serde::Deserialize;

use super::candidates;
use super::scenario::Scenario;
use super::supposed::Supposed;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Cell, Operation, Page, Route};

/// A comparison covers at most so many months, and a contract's latest year unless told otherwise.
const MOST_MONTHS: i32 = 60;

/// Show what a contract's load, or a file of readings, would have cost under each offer
#[derive(Args, Deserialize)]
#[command(after_help = example!("offer compare K-17 --from 2024-01 --until 2024-06 --term \"margin=120 UAH/MWh\"", "offer compare --readings readings.csv --series dam=prices.csv --exact-plan"))]
#[command(mut_arg("month", |month| {
    month.help("Only this month; also that of a file which names none").help_heading(None).conflicts_with_all(["from", "until"])
}))]
pub struct CompareOffers {
    /// A contract; or give --readings
    #[arg(required_unless_present = "readings", conflicts_with = "readings")]
    pub id: Option<ContractId>,
    /// An offer's id, or its TOML file; can be repeated [default: all offers]
    #[arg(long, value_name = "ID|FILE")]
    pub offer: Vec<String>,
    /// The first month [default: a year before the last, or the readings' first]
    #[arg(long, value_name = "YYYY-MM")]
    pub from: Option<Month>,
    /// The last month [default: the last invoiced, or the readings' last]
    #[arg(long, value_name = "YYYY-MM")]
    pub until: Option<Month>,
    #[command(flatten)]
    #[serde(flatten)]
    pub supposed: Supposed,
}

impl Operation for CompareOffers {
    const NAME: &str = "offer compare";
    const ROUTES: &[Route] = &[Route::get("/contracts/{contract}/comparison", Access::Users).consumer_gives(&[
        "offer",
        "from",
        "until",
        "month",
        "term",
        "signed",
        "exact_plan",
    ])];
    const IS_LIST: bool = true;
    type Answer = Comparison;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let scenario = self.supposed.read(call)?;
        let inquiry = if self.id.is_some() { call.inquiry() } else { call.inquiry_or_built_in() }?;
        let offers = self.offer.iter().map(|text| candidates::named(call, &inquiry, text)).collect::<Result<_, _>>()?;
        let month = scenario.options.month;
        compare(&inquiry, self.id.as_ref(), offers, (self.from.or(month), self.until.or(month)), &scenario)
    }
}

/// On a contract's own readings, or, without one, on the scenario's. With no offer named, all are compared.
pub fn compare(
    inquiry: &Inquiry,
    id: Option<&ContractId>,
    offers: Vec<Candidate>,
    (from, until): (Option<Month>, Option<Month>),
    scenario: &Scenario,
) -> Result<Comparison, Failure> {
    let standing = id.map(|id| inquiry.standing(id)).transpose()?;
    let own = standing.as_ref().map(|standing| standing.offer()).transpose()?.map(|offer| &offer.id);
    let candidates = if offers.is_empty() { candidates::published_and_own(inquiry, own) } else { offers };
    let (contract, readings, (first, last)) = match &standing {
        Some(standing) => {
            let invoiced = standing.past_months().filter(|month| standing.contract.basis(*month).is_some());
            let last = until.or(invoiced.last()).unwrap_or(inquiry.day.month() - 1);
            let first = standing.past_months().find(|month| *month > last - 12).unwrap_or(last);
            (standing.contract.clone(), None, (first, last))
        }
        None => scenario.consumer(inquiry).map(|(contract, readings, months)| (contract, Some(readings), months))?,
    };
    let (from, until) = (from.unwrap_or(first), until.unwrap_or(last));
    if from > until || from + MOST_MONTHS <= until {
        refuse!(
            "empty-period",
            "A comparison covers 1 to {MOST_MONTHS} months, and {from} to {until} does not.",
            "Порівняння охоплює від 1 до {MOST_MONTHS} місяців, а період «{from:#} – {until:#}» — ні."
        );
    }
    if standing.as_ref().is_some_and(|standing| from.through(until).all(|month| standing.supplied_in(month).is_empty()))
    {
        refuse!(
            "no-supply",
            "{id} has no supply from {from} to {until}, so there is no load to compare on.",
            "За договором {id} у період «{from:#} – {until:#}» постачання не було, тож порівнювати нічого.",
            id = contract.id
        );
    }
    scenario.require_signed_by(from)?;
    let subject = Subject {
        contract: &contract,
        standing: standing.as_ref(),
        from,
        until,
        terms: &scenario.terms,
        signed: scenario.signed,
        today: inquiry.day,
    };
    let signed: Vec<_> = candidates.iter().map(|one| Ok((one, subject.signed(one)?))).collect::<Result<_, Stop>>()?;
    let mut facts = scenario.facts(inquiry, (&contract, readings), &signed, (from, until))?;
    let comparison = subject.compare(candidates.clone(), &mut facts)?;
    let was_billed =
        |one: &&Candidate| one.version.is_some() && comparison.billed.iter().any(|run| run.offer == one.offer.id);
    let as_billed =
        candidates.iter().filter(was_billed).filter_map(|one| scenario.note_on_billed(&one.offer, &contract));
    facts.take_notes().into_iter().chain(as_billed).for_each(|note| inquiry.books.tell(note));
    Ok(comparison)
}

impl Answer for Comparison {
    fn show(&self, page: &mut Page) {
        let (priced, items) = (self.priced(), self.items());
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
                first.kwh, self.from, self.until
            ));
            page.table(["Item".into()].into_iter().chain(priced.iter().map(|(one, _)| heading(one))), rows);
        }
        page.lines(self.offers.iter().filter_map(|one| one.not_open.as_ref()));
        let gaps = self
            .offers
            .iter()
            .filter_map(|one| Some(format!("{} cannot be priced: {}.", one.offer, one.missing.as_ref()?)));
        page.lines(gaps).lines(self.caveats());
        let lacks =
            |one: &OfferCost| one.missing.is_some() || one.cost.as_ref().is_some_and(|cost| cost.advances.is_none());
        if self.offers.iter().any(lacks) || self.distribution_left_out.is_some() {
            page.say("Suppose what is missing with --term \"NAME=PRICE\", --set SERIES=VALUE, --series SERIES=FILE, --plan FILE or --exact-plan.");
        }
        let notice = self.switch_from.zip(self.last_notice_day);
        page.lines(notice.map(|(from, last_day)| format!("To switch from {from}, give notice by {last_day}.")));
    }
}

fn heading(one: &OfferCost) -> String {
    let marks = [(one.own, "own"), (one.offer_version.is_none(), "file"), (one.not_open.is_some(), "not open")];
    match marks.iter().filter(|(holds, _)| *holds).map(|(_, mark)| *mark).collect::<Vec<_>>().join(", ") {
        marks if marks.is_empty() => one.offer.to_string(),
        marks => format!("{} ({marks})", one.offer),
    }
}
