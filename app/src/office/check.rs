//! Tests somebody else's bill against an offer, prices and readings.

use dohovir_domain::items::SUMS;
use dohovir_domain::offer::Offer;
use dohovir_domain::{
    Bill, Candidate, Day, Days, Deal, Eic, Energy, Facts, Job, Money, Month, Name, Site, Stop, Text, Working, refuse,
    say,
};
use serde::Serialize;

use super::{Inquiry, Scenario};
use crate::failure::Failure;

/// The item for a line that the offer does not provide for.
const OTHER: &str = "other";

/// An item of one site or of all together, or one of the sums.
type Amount = (Option<Eic>, Name, Money);

/// The bill that is to be checked.
pub struct TheirBill {
    pub offer: Candidate,
    /// The readings' only month, unless given.
    pub month: Option<Month>,
    /// The days of supply, in a part month.
    pub from: Option<Day>,
    pub until: Option<Day>,
    pub paid_late: bool,
    pub amounts: Vec<Amount>,
}

#[derive(Clone, Debug, Serialize)]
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

#[derive(Clone, Debug, Serialize)]
pub struct CheckedLine {
    pub site: Option<Eic>,
    pub item: Name,
    pub right: Money,
    pub billed: Option<Money>,
    /// Above zero if too much was billed.
    pub difference: Option<Money>,
    pub formulas: Vec<Text>,
}

impl Inquiry {
    pub fn check_bill(&self, theirs: &TheirBill, scenario: &Scenario) -> Result<BillCheck, Failure> {
        let (contract, readings, (first, last)) = scenario.consumer(self)?;
        let Some(month) = theirs.month.or(Some(first).filter(|_| first == last)) else {
            refuse!(
                "which-month",
                "The readings run from {first} to {last}. Name the billed month with --month.",
                "Покази охоплюють період «{first:#} – {last:#}». Укажіть розрахунковий місяць у --month."
            );
        };
        let Some(days) = month
            .days()
            .overlap(Days { from: theirs.from.unwrap_or(Day::FIRST), until: theirs.until.unwrap_or(Day::LAST) })
        else {
            refuse!(
                "empty-period",
                "Those days of supply are not in {month}.",
                "Ці дні постачання не припадають на {month:#}."
            );
        };
        let (offer, id) = (&theirs.offer.offer, &theirs.offer.offer.id);
        let sites: Vec<&Site> = contract.sites.iter().map(|listed| &listed.site).collect();
        sites.iter().try_for_each(|site| offer.require_group(site))?;
        let amounts = recognise(&theirs.amounts, offer, &sites)?;
        if theirs.paid_late && offer.late_margin.is_none() {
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
        let facts = scenario.facts(self, (&contract, Some(readings)), &[(&theirs.offer, signed)], (month, month))?;

        let mut terms = scenario.terms.clone();
        let lacking = offer.stand_in_for_terms(&sites, &mut terms);
        let deal = Deal { offer, version: 0, terms: &terms, signed };
        let sites = sites.iter().map(|site| (*site, days)).collect();
        let billed = Job { contract: &contract.id, deal, month, sites, paid_late: theirs.paid_late }.bill(&facts);
        facts.take_notes().into_iter().for_each(|note| self.books.tell(note));
        let gaps = match (billed, lacking) {
            (Ok((bill, workings)), None) => {
                let lines = hold_against(&bill, &workings, &amounts)?;
                let matches = lines.iter().all(|line| line.difference.is_none_or(Money::is_zero));
                let (offer, offer_version) = (id.clone(), theirs.offer.version);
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

/// The amounts under the offer's own names. A slip is refused, since it would look like an overcharge.
fn recognise(given: &[Amount], offer: &Offer, sites: &[&Site]) -> Result<Vec<Amount>, Failure> {
    let known: Vec<String> = offer.billed_items().iter().map(Name::to_string).collect();
    let mut amounts: Vec<Amount> = Vec::new();
    for (site, typed, amount) in given {
        let mut names = known.iter().map(String::as_str).chain(SUMS).chain([OTHER]);
        let Some(item) = names.find(|name| name.to_lowercase() == typed.as_str().to_lowercase()) else {
            refuse!(
                "unknown-item",
                "The offer {id} has no item {typed}; it has {known}, and the sums net, vat and total. If the bill has a line that the offer does not provide for, give it as `{OTHER}`.",
                "Пропозиція {id} не має статті {typed}; у ній є {known} і суми net, vat, total. Рядок рахунку, якого пропозиція не передбачає, задайте як «{OTHER}».",
                id = offer.id,
                known = known.join(", ")
            );
        };
        if let Some(eic) = site.filter(|eic| sites.iter().all(|site| site.eic != *eic)) {
            refuse!("unknown-site", "The readings have no site {eic}.", "У показах немає об’єкта {eic}.");
        }
        if site.is_some() && SUMS.contains(&item) {
            refuse!(
                "mixed-amounts",
                "Give {item} for the whole bill, with no site.",
                "Задайте {item} для всього рахунку, без об’єкта."
            );
        }
        if amounts.iter().any(|(other, name, _)| name.as_str() == item && other.is_some() != site.is_some()) {
            refuse!(
                "mixed-amounts",
                "Give {item} either site by site or for all sites together.",
                "Задайте {item} або для кожного об’єкта окремо, або для всіх разом."
            );
        }
        amounts.push((*site, item.parse()?, *amount));
    }
    Ok(amounts)
}

fn hold_against(bill: &Bill, workings: &[Working], amounts: &[Amount]) -> Result<Vec<CheckedLine>, Failure> {
    // An item goes site by site only if it was given so.
    let by_site = |item: &Name| amounts.iter().any(|(site, given, _)| site.is_some() && given == item);
    let mut lines: Vec<CheckedLine> = Vec::new();
    for line in &bill.lines {
        let own = workings.iter().filter(|one| one.site == line.site && one.item == line.item);
        let checked = find(&mut lines, line.site.filter(|_| by_site(&line.item)), &line.item);
        checked.right += line.amount;
        checked.formulas.extend(own.map(|one| one.formula.clone()));
    }
    for (site, item, _) in amounts.iter().filter(|(_, item, _)| !SUMS.contains(&item.as_str())) {
        find(&mut lines, *site, item);
    }
    for (sum, right) in SUMS.into_iter().zip([bill.net, bill.vat, bill.net + bill.vat]) {
        find(&mut lines, None, &sum.parse()?).right = right;
    }
    for (site, item, amount) in amounts {
        let checked = find(&mut lines, *site, item);
        checked.billed = Some(checked.billed.unwrap_or_default() + *amount);
        checked.difference = checked.billed.map(|billed| billed - checked.right);
    }
    Ok(lines)
}

/// The line of a site and item, added if it is not there.
fn find<'a>(lines: &'a mut Vec<CheckedLine>, site: Option<Eic>, item: &Name) -> &'a mut CheckedLine {
    let at = lines.iter().position(|line| line.site == site && line.item == *item).unwrap_or_else(|| {
        lines.push(CheckedLine {
            site,
            item: item.clone(),
            right: Money::ZERO,
            billed: None,
            difference: None,
            formulas: Vec::new(),
        });
        lines.len() - 1
    });
    &mut lines[at]
}
