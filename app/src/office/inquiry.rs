//! Queries: what was true on a business day, by what was recorded at a moment.

use dohovir_domain::{Contract, ContractId, Day, Money, Standing, Status, Stop, refuse};
use dohovir_projections::{Aging, ContractSummary, Deadline, Statement, deadlines};
use dohovir_store::{Books, Loaded, Ordinal};
use rayon::prelude::*;
use serde::Serialize;

use super::contracts::{BATCH, CHUNK};
use super::{Office, Request};
use crate::failure::Failure;

pub struct Inquiry {
    pub books: Books,
    pub day: Day,
}

/// A stretch of a list.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Paging {
    /// Leave out the first N rows
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub offset: usize,
    /// Give at most N rows
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
}

impl Paging {
    pub fn of<T>(self, rows: impl IntoIterator<Item = T>) -> Vec<T> {
        rows.into_iter().skip(self.offset).take(self.limit.unwrap_or(usize::MAX)).collect()
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct AgingReport {
    pub on: Day,
    pub total: Aging,
    /// Those that owe anything, the longest overdue first.
    pub contracts: Vec<AgingRow>,
}

#[derive(Clone, Debug, Serialize)]
pub struct AgingRow {
    pub contract: ContractId,
    #[serde(rename = "consumer_name")]
    pub name: String,
    #[serde(flatten)]
    pub aging: Aging,
}

impl Office {
    pub fn inquire(&self, request: &Request) -> Result<Inquiry, Failure> {
        let books = self.store.read()?;
        Ok(Inquiry {
            books: request.known_at.map_or(Ok(books.clone()), |moment| books.known_at(moment))?,
            day: request.day,
        })
    }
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
        Inquiry { books: self.books.clone(), day: day.unwrap_or(self.day) }
    }

    /// The period ends on the inquiry's day, and starts with the contract unless `from` is given.
    pub fn statement(&self, id: &ContractId, from: Option<Day>) -> Result<Statement, Failure> {
        if let Some(from) = from.filter(|from| *from > self.day) {
            refuse!("empty-period", "The period ends before {from}.", "Період закінчується раніше за {from:#}.");
        }
        let standing = self.standing(id)?;
        let days = standing.contract.movements.iter().map(|movement| movement.day);
        Ok(Statement::of(&standing, from.unwrap_or(days.fold(standing.contract.accepted, Day::min))))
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

    /// The contracts whose number, consumer's name, code or any EIC holds the text on the day, in any case.
    pub fn search(&self, text: &str) -> Result<Vec<Ordinal>, Failure> {
        let (mut ordinals, wanted) = (self.books.ordinals(), text.trim().to_lowercase());
        if wanted.is_empty() {
            return Ok(ordinals);
        }
        let directory = &self.books.views().directory;
        directory.load(&ordinals)?;
        let holds = |text: &str| text.to_lowercase().contains(&wanted);
        let position = self.books.position();
        let found = |ordinal: &Ordinal| directory.look(ordinal, |row| row.words(self.day, position).any(holds));
        let mut found = ordinals.par_iter().map(found).collect::<Result<Vec<_>, _>>()?.into_iter();
        ordinals.retain(|_| found.next().flatten() == Some(true));
        Ok(ordinals)
    }

    /// In the order of acceptance. Only as many contracts are read as the page needs.
    pub fn contracts(
        &self,
        search: &str,
        status: Option<Status>,
        mut page: Paging,
    ) -> Result<Vec<ContractSummary>, Failure> {
        let mut ordinals = self.search(search)?;
        // A page can be cut before reading only if every contract will be listed.
        if status.is_none() && self.books.root().latest_acceptance <= self.day {
            ordinals.drain(..std::mem::take(&mut page.offset).min(ordinals.len()));
        }
        let (wanted, mut rows) = (page.limit.map_or(usize::MAX, |limit| limit.saturating_add(page.offset)), Vec::new());
        for chunk in ordinals.chunks(wanted.clamp(BATCH, CHUNK)) {
            rows.extend(
                self.each(chunk, ContractSummary::of)?
                    .into_iter()
                    .filter(|row| status.is_none_or(|status| row.status == status)),
            );
            if rows.len() >= wanted {
                break;
            }
        }
        Ok(page.of(rows))
    }

    /// Soonest first.
    pub fn deadlines(&self, only: Option<&ContractId>, days_ahead: u16) -> Result<Vec<Deadline>, Failure> {
        let ordinals = self.one_or_all(only)?;
        let last_day = self.day + i32::from(days_ahead);
        let mut all: Vec<Deadline> =
            self.each(&ordinals, |standing| deadlines(standing, last_day))?.into_iter().flatten().collect();
        all.sort_by_key(|deadline| deadline.date);
        Ok(all)
    }

    pub fn aging(&self) -> Result<AgingReport, Failure> {
        let row = |standing: &Standing<'_>| {
            let (contract, aging) = (&standing.contract, Aging::of(standing));
            Ok(aging.total.is_positive().then(|| AgingRow {
                contract: contract.id.clone(),
                name: contract.consumer.name.clone(),
                aging,
            }))
        };
        let mut report = AgingReport { on: self.day, ..AgingReport::default() };
        report.contracts = self.each(&self.books.ordinals(), row)?.into_iter().flatten().collect();
        report.contracts.iter().for_each(|row| report.total += row.aging);
        let oldest_first = |row: &AgingRow| {
            row.aging.columns().into_iter().rev().skip(1).map(|amount| -amount).collect::<Vec<Money>>()
        };
        report.contracts.sort_by_cached_key(oldest_first);
        Ok(report)
    }
}
