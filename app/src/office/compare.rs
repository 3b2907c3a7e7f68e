//! What a load would have cost under each offer.

use std::collections::BTreeMap;

use dohovir_domain::{Comparison, ContractId, Facts, Month, Name, Subject, refuse};

use super::{Inquiry, Scenario};
use crate::failure::Failure;

/// A comparison covers at most so many months, and a contract's latest year unless told otherwise.
const MOST_MONTHS: i32 = 60;

impl Inquiry {
    /// Each price that an offer leaves to its contracts, with the offers that do.
    pub fn blank_terms(&self) -> BTreeMap<Name, Vec<Name>> {
        let (catalog, mut blanks) = (self.books.catalog(), BTreeMap::<_, Vec<_>>::new());
        for published in catalog.offers.keys().filter_map(|id| catalog.offer_on(id, self.day).ok()) {
            for term in published.offer.blank_terms() {
                blanks.entry(term.clone()).or_default().push(published.offer.id.clone());
            }
        }
        blanks.values_mut().for_each(Vec::dedup);
        blanks
    }

    /// On a contract's own readings, or, without one, on the scenario's.
    pub fn compare(
        &self,
        id: Option<&ContractId>,
        (from, until): (Option<Month>, Option<Month>),
        scenario: &Scenario,
    ) -> Result<Comparison, Failure> {
        let standing = id.map(|id| self.standing(id)).transpose()?;
        let (contract, readings, (first, last)) = match &standing {
            Some(standing) => {
                let invoiced = standing.past_months().filter(|month| standing.contract.basis(*month).is_some());
                let last = until.or(invoiced.last()).unwrap_or(self.day.month() - 1);
                let first = standing.past_months().find(|month| *month > last - 12).unwrap_or(last);
                (standing.contract.clone(), None, (first, last))
            }
            None => scenario.consumer(self).map(|(contract, readings, months)| (contract, Some(readings), months))?,
        };
        let (from, until) = (from.unwrap_or(first), until.unwrap_or(last));
        if from > until || from + MOST_MONTHS <= until {
            refuse!(
                "empty-period",
                "A comparison covers 1 to {MOST_MONTHS} months, and {from} to {until} does not.",
                "Порівняння охоплює від 1 до {MOST_MONTHS} місяців, а період «{from:#} – {until:#}» — ні."
            );
        }
        if standing
            .as_ref()
            .is_some_and(|standing| from.through(until).all(|month| standing.supplied_in(month).is_empty()))
        {
            refuse!(
                "no-supply",
                "{id} has no supply from {from} to {until}, so there is no load to compare on.",
                "За договором {id} у період «{from:#} – {until:#}» постачання не було, тож порівнювати нічого.",
                id = contract.id
            );
        }
        let mut facts = scenario.facts(self, &contract, readings, (from, until))?;
        let subject = Subject {
            contract: &contract,
            standing: standing.as_ref(),
            from,
            until,
            terms: &scenario.terms,
            today: self.day,
        };
        let comparison = subject.compare(&mut facts)?;
        facts.take_notes().into_iter().for_each(|note| self.books.tell(note));
        Ok(comparison)
    }
}
