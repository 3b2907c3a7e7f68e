//! Tests somebody else's bill against an offer, prices and readings.

use std::sync::Arc;

use dohovir_domain::offer::Offer;
use dohovir_domain::{
    CatalogEvent, Day, Days, Deal, Eic, Energy, Facts, Job, Money, Month, Name, Published, Stop, Text, refuse, say,
};
use serde::Serialize;

use super::{Inquiry, Scenario};
use crate::failure::Failure;

/// The bill that is to be checked.
pub struct TheirBill {
    pub offer: Offer,
    /// The readings' only month, unless given.
    pub month: Option<Month>,
    /// The days of supply, in a part month.
    pub from: Option<Day>,
    pub until: Option<Day>,
    /// For an indexed price; the billed month, unless given.
    pub signed: Option<Month>,
    pub paid_late: bool,
    /// An item of one site or of all together, or `net`, `vat` or `total`.
    pub amounts: Vec<(Option<Eic>, Name, Money)>,
}

#[derive(Clone, Debug, Serialize)]
pub struct BillCheck {
    pub offer: Name,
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
        let (offer, signed) = (&theirs.offer, theirs.signed.unwrap_or(month));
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
        if let Some(group) =
            offer.joining.group.filter(|group| contract.sites.iter().any(|listed| listed.site.group != *group))
        {
            refuse!(
                "wrong-group",
                "The offer {id} prices group {group} only, and these readings are not of that group.",
                "Пропозиція {id} має ціну лише для групи {group:#}, а ці покази до неї не належать.",
                id = offer.id
            );
        }
        // The offer may be a file, whose series the catalog has yet to learn of.
        let mut catalog = self.books.catalog().clone();
        catalog.apply(
            &CatalogEvent::OfferPublished(Published { version: 0, day: None, offer: Arc::new(offer.clone()) }),
            catalog.revision,
        );
        let inquiry =
            Inquiry { books: self.books.with_catalog(self.books.position(), Arc::new(catalog)), day: self.day };
        let facts = scenario.facts(&inquiry, &contract, Some(readings), (signed.min(month), month))?;

        let deal = Deal { offer, version: 0, terms: &scenario.terms, signed };
        let sites = contract.sites.iter().map(|listed| (&listed.site, days)).collect();
        let billed = Job { contract: &contract.id, deal, month, sites, paid_late: theirs.paid_late }.bill(&facts);
        facts.take_notes().into_iter().for_each(|note| self.books.tell(note));
        let (bill, workings) = billed.map_err(|stop| match stop {
            Stop::Blocked(gap) => Stop::Blocked(say!(
                "The bill cannot be worked out: {gap}. Give what is missing with --series, --set, --plan, --term or --distribution.",
                "Рахунок не вдається обчислити: {gap:#}. Додайте дані через --series, --set, --plan, --term або --distribution."
            )),
            other => other,
        })?;

        // An item goes site by site only if it was given so.
        let by_site = |item: &Name| theirs.amounts.iter().any(|(site, given, _)| site.is_some() && given == item);
        let mut lines: Vec<CheckedLine> = Vec::new();
        for line in &bill.lines {
            let formulas = workings
                .iter()
                .filter(|one| one.site == line.site && one.item == line.item)
                .map(|one| one.formula.clone());
            let checked = find(&mut lines, line.site.filter(|_| by_site(&line.item)), &line.item);
            checked.right += line.amount;
            checked.formulas.extend(formulas);
        }
        let sums = [("net", bill.net), ("vat", bill.vat), ("total", bill.net + bill.vat)];
        for (site, item, _) in
            theirs.amounts.iter().filter(|(_, item, _)| sums.iter().all(|(sum, _)| *sum != item.as_str()))
        {
            find(&mut lines, *site, item);
        }
        for (sum, right) in sums {
            find(&mut lines, None, &sum.parse()?).right = right;
        }
        for (site, item, amount) in &theirs.amounts {
            let checked = find(&mut lines, *site, item);
            checked.billed = Some(checked.billed.unwrap_or_default() + *amount);
            checked.difference = checked.billed.map(|billed| billed - checked.right);
        }
        let matches = lines.iter().all(|line| line.difference.is_none_or(Money::is_zero));
        Ok(BillCheck { offer: offer.id.clone(), month, kwh: bill.usage.kwh, matches, lines })
    }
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
