//! What a load would have cost under each offer.

use std::collections::BTreeMap;

use dohovir_domain::{Candidate, Comparison, ContractId, Facts, Month, Name, Stop, Subject, Text, refuse};

use super::{Inquiry, NamedOffer, Scenario};
use crate::failure::Failure;

/// A comparison covers at most so many months, and a contract's latest year unless told otherwise.
const MOST_MONTHS: i32 = 60;

/// A price that offers leave to their contracts.
pub struct Blank {
    pub title: Text,
    pub offers: Vec<Name>,
}

impl Inquiry {
    fn published(&self) -> Vec<Candidate> {
        let ids = self.books.catalog().offers.keys();
        ids.filter_map(|id| self.candidate(&NamedOffer::Id(id.clone())).ok()).collect()
    }

    pub fn blank_terms(&self) -> BTreeMap<Name, Blank> {
        let mut blanks = BTreeMap::new();
        for Candidate { offer, .. } in self.published() {
            for term in offer.blank_terms() {
                let new = || Blank { title: offer.term_title(term), offers: Vec::new() };
                blanks.entry(term.clone()).or_insert_with(new).offers.push(offer.id.clone());
            }
        }
        blanks.values_mut().for_each(|blank| blank.offers.dedup());
        blanks
    }

    /// On a contract's own readings, or, without one, on the scenario's. With no offer named, all are compared.
    pub fn compare(
        &self,
        id: Option<&ContractId>,
        offers: &[NamedOffer],
        (from, until): (Option<Month>, Option<Month>),
        scenario: &Scenario,
    ) -> Result<Comparison, Failure> {
        let candidates = match offers {
            [] => self.published(),
            named => named.iter().map(|one| self.candidate(one)).collect::<Result<_, _>>()?,
        };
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
        scenario.require_signed_by(from)?;
        let subject = Subject {
            contract: &contract,
            standing: standing.as_ref(),
            from,
            until,
            terms: &scenario.terms,
            signed: scenario.signed,
            today: self.day,
        };
        let signed: Vec<_> =
            candidates.iter().map(|one| Ok((one, subject.signed(one)?))).collect::<Result<_, Stop>>()?;
        let mut facts = scenario.facts(self, (&contract, readings), &signed, (from, until))?;
        let comparison = subject.compare(candidates.clone(), &mut facts)?;
        let was_billed =
            |one: &&Candidate| one.version.is_some() && comparison.billed.iter().any(|run| run.offer == one.offer.id);
        let as_billed =
            candidates.iter().filter(was_billed).filter_map(|one| scenario.note_on_billed(&one.offer, &contract));
        facts.take_notes().into_iter().chain(as_billed).for_each(|note| self.books.tell(note));
        Ok(comparison)
    }
}
