//! What was true on a business day, by what was recorded at a moment.

use dohovir_domain::{Contract, ContractId, Day, Standing, Stop, refuse};
use dohovir_store::{Books, Loaded, Ordinal};
use rayon::prelude::*;

use crate::failure::Failure;

/// So many contracts are in memory at once, and so many go to one core at a time.
pub(crate) const CHUNK: usize = 512;
pub(crate) const BATCH: usize = 32;

pub struct Inquiry {
    pub books: Books,
    pub day: Day,
    pub audience: Audience,
}

/// Whom the answer is for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Audience {
    #[default]
    Staff,
    /// With its own contracts.
    Consumer(Vec<Ordinal>),
}

impl Inquiry {
    pub fn standing(&self, id: &ContractId) -> Result<Standing<'_>, Failure> {
        self.standing_of(self.books.ordinal(id)?)
    }

    /// The contract that is named, or else every one.
    pub fn one_or_all(&self, named: Option<&ContractId>) -> Result<Vec<Ordinal>, Failure> {
        named.map_or_else(|| Ok(self.books.ordinals()), |id| Ok(vec![self.books.ordinal(id)?]))
    }

    /// The same books on another day, if one is given.
    pub fn as_of(&self, day: Option<Day>) -> Inquiry {
        Inquiry { books: self.books.clone(), day: day.unwrap_or(self.day), audience: self.audience.clone() }
    }

    pub fn standing_of(&self, ordinal: Ordinal) -> Result<Standing<'_>, Failure> {
        let (loaded, contract) = self.books.contract(ordinal)?;
        let (id, accepted, day) = (contract.id.clone(), contract.accepted, self.day);
        match self.stand(loaded, contract)? {
            Some(standing) => Ok(standing),
            None => refuse!(
                "before-acceptance",
                "There was no contract {id} on {day}. The first day allowed is {accepted}, when it was accepted.",
                "На {day:#} договору {id} ще не було. Його укладено {accepted:#}."
            ),
        }
    }

    fn stand(&self, loaded: Loaded, contract: Contract) -> Result<Option<Standing<'_>>, Failure> {
        let contract = self.books.cut_at(loaded, contract, self.day)?;
        Ok(contract.map(|contract| Standing::new(contract, &self.books, self.day)).transpose()?)
    }

    /// Looks at many contracts on all cores, and gives the answers in their order.
    pub fn each<T: Send>(
        &self,
        ordinals: &[Ordinal],
        look: impl Fn(&Standing<'_>) -> Result<T, Stop> + Sync,
    ) -> Result<Vec<T>, Failure> {
        let batch = |batch: &[Ordinal]| -> Result<Vec<T>, Failure> {
            let standings = self
                .books
                .contracts(batch)?
                .into_iter()
                .filter_map(|(loaded, contract)| self.stand(loaded, contract).transpose());
            standings.map(|standing| Ok(look(&standing?)?)).collect()
        };
        if ordinals.len() <= BATCH {
            return batch(ordinals);
        }
        let mut answers = Vec::new();
        for chunk in ordinals.chunks(CHUNK) {
            answers.extend(chunk.par_chunks(BATCH).map(batch).collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
            self.books.forget_contracts();
        }
        Ok(answers)
    }
}
