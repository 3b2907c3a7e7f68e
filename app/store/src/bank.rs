//! The views of imported payments: which rows have come, which wait for an operator, and where the others went.
//!
//! A row is named by the position of its `PaymentImported` or `PaymentReturned`, and a contract by its ordinal.

use std::collections::BTreeSet;
use std::sync::Arc;

use dohovir_domain::{ContractId, Day, Happened, Money};
use serde::{Deserialize, Serialize};

use crate::error::StoreError;
use crate::event::{BankPayment, OfficeEvent, Part};
use crate::link::Link;
use crate::table::{AnyTable, Table, hashed};

/// A statement covers few days, so it touches few pages, however long the history is.
const PAGES_A_DAY: u64 = 16;

pub struct BankViews {
    imported: Table<(Day, u64), Vec<ImportedRow>>,
    /// Every row that was ever held. It is all one page.
    held: Table<u64, HeldRow>,
    /// The rows that went to each contract, or stand for a payment that was entered on it. Only commands read it.
    placed: Table<u32, Vec<Placement>>,
    beginnings: Table<u32, Beginning>,
    /// By the digits of an old number, the contracts that have had an opening item with such a one.
    old_numbers: Table<String, BTreeSet<u32>>,
}

/// Where this store's part of a contract's life begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Beginning {
    /// The first day that it bills.
    pub start: Day,
    /// The latest day of any opening item.
    pub opened: Option<Day>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ImportedRow {
    pub position: u64,
    pub fingerprint: String,
    /// The bank's own id.
    pub operation: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct HeldRow {
    /// The day at the bank.
    pub day: Day,
    pub payer_code: String,
    /// The position of each event that changed it, and what that left.
    pub steps: Vec<(u64, Holding)>,
    /// The contract on which it stands for an entered payment, until some of it is assigned.
    twin_of: Option<u32>,
}

/// What is left of a held row. Money out is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Holding {
    Waiting(Money),
    Dismissed(Money),
    Placed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub row: u64,
    /// None for the whole row, as it came.
    pub part: Option<Part>,
    /// It moved money on the contract, and does not just stand for an entered payment.
    pub is_recorded: bool,
}

impl HeldRow {
    pub fn holding(&self) -> Holding {
        self.steps.last().map_or(Holding::Placed, |(_, holding)| *holding)
    }

    /// None if it was not yet held at that position.
    fn as_of(&self, position: u64) -> Option<HeldRow> {
        let mut then = self.clone();
        then.steps.retain(|(at, _)| *at <= position);
        (!then.steps.is_empty()).then_some(then)
    }
}

impl Holding {
    pub fn left(self) -> Money {
        match self {
            Holding::Waiting(left) | Holding::Dismissed(left) => left,
            Holding::Placed => Money::ZERO,
        }
    }
}

impl BankViews {
    pub(crate) fn new(link: Option<&Arc<Link>>) -> BankViews {
        let by_day = |(day, hash): &(Day, u64)| ((*day - Day::FIRST) as u64 * PAGES_A_DAY + hash % PAGES_A_DAY) as u32;
        BankViews {
            imported: Table::new("imported", by_day, link),
            held: Table::new("held", |_| 0, link),
            placed: Table::new("statement-rows", |ordinal| ordinal / 64, link),
            beginnings: Table::new("beginnings", |ordinal| ordinal / 1024, link),
            old_numbers: Table::new("old-numbers", |digits| hashed(digits.as_bytes()) % 64, link),
        }
    }

    pub(crate) fn tables(&self) -> Vec<&dyn AnyTable> {
        let BankViews { imported, held, placed, beginnings, old_numbers } = self;
        vec![imported, held, placed, beginnings, old_numbers]
    }

    /// The imported rows that differ from this one at most in their purpose and the bank's id.
    pub fn rows_like(&self, payment: &BankPayment, fingerprint: &str) -> Result<Vec<ImportedRow>, StoreError> {
        Ok(self.imported.get(&likeness(payment, fingerprint))?.unwrap_or_default())
    }

    pub fn held_row(&self, row: u64) -> Result<Option<HeldRow>, StoreError> {
        self.held.get(&row)
    }

    /// The rows of which something was waiting or dismissed at that position, each as it was then.
    pub fn unplaced(&self, position: u64) -> Result<Vec<(u64, HeldRow)>, StoreError> {
        let is_placed =
            |held: &HeldRow| held.steps.last().is_some_and(|last| last.1 == Holding::Placed && last.0 <= position);
        self.held.page(&0, |rows| {
            let unplaced = rows.iter().filter(|(_, held)| !is_placed(held));
            unplaced.filter_map(|(row, held)| Some((*row, held.as_of(position)?))).collect()
        })
    }

    /// The first payment from that code which was waiting at that position, with what was left of it.
    pub(crate) fn held_from(&self, payer: &str, position: u64) -> Result<Option<(u64, Money)>, StoreError> {
        let waiting = |(row, held): (&u64, &HeldRow)| match held.as_of(position)?.holding() {
            Holding::Waiting(left) if left.is_positive() => Some((*row, left)),
            _ => None,
        };
        self.held.page(&0, |rows| rows.iter().filter(|(_, held)| held.payer_code.trim() == payer).find_map(waiting))
    }

    pub fn placements(&self, contract: u32) -> Result<Vec<Placement>, StoreError> {
        Ok(self.placed.get(&contract)?.unwrap_or_default())
    }

    pub fn beginning(&self, contract: u32) -> Result<Beginning, StoreError> {
        Ok(self.beginnings.get(&contract)?.unwrap_or_default())
    }

    /// Looks at the contracts that may have an opening item of that number, if there are any.
    pub fn with_old_number<T>(
        &self,
        number: &str,
        look: impl FnOnce(&BTreeSet<u32>) -> T,
    ) -> Result<Option<T>, StoreError> {
        self.old_numbers.look(&digits_of(number), look)
    }

    pub(crate) fn follow_contract(&self, contract: u32, day: Day, happened: &Happened) -> Result<(), StoreError> {
        match happened {
            Happened::Accepted { application, .. } => {
                self.beginnings.set(contract, Beginning { start: application.start, opened: None })
            }
            Happened::OpeningItemSet { item } => {
                self.beginnings.edit(contract, |beginning| beginning.opened = beginning.opened.max(Some(day)))?;
                let digits = Some(digits_of(&item.document)).filter(|digits| !digits.is_empty());
                digits.map_or(Ok(()), |digits| self.old_numbers.edit(digits, |all| _ = all.insert(contract)))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn follow_office(
        &self,
        position: u64,
        event: &OfficeEvent,
        ordinal: impl Fn(&ContractId) -> Result<u32, StoreError>,
    ) -> Result<(), StoreError> {
        let place = |contract: u32, placement: Placement| self.placed.edit(contract, |all| all.push(placement));
        match event {
            OfficeEvent::PaymentImported { fingerprint, payment, held, taken_for, parts } => {
                let row =
                    ImportedRow { position, fingerprint: fingerprint.clone(), operation: payment.operation.clone() };
                self.imported.edit(likeness(payment, fingerprint), |rows| rows.push(row))?;
                let taken_for = taken_for.as_ref().map(&ordinal).transpose()?;
                if let Some(contract) = taken_for {
                    place(contract, Placement { row: position, part: None, is_recorded: held.is_none() })?;
                }
                for (contract, part) in parts {
                    place(ordinal(contract)?, Placement { row: position, part: Some(*part), is_recorded: true })?;
                }
                held.as_ref().map_or(Ok(()), |_| self.hold(position, payment, taken_for))
            }
            OfficeEvent::PaymentReturned { row, contract, payment, part } => {
                self.unplace(ordinal(contract)?, *row, *part)?;
                self.hold(position, payment, None)
            }
            OfficeEvent::PaymentAssigned { payment: row, contract, part } => {
                self.step(position, *row, |left| match part.map(|part| left - part.amount) {
                    Some(rest) if !rest.is_zero() => Holding::Waiting(rest),
                    _ => Holding::Placed,
                })?;
                if let Some(twin_of) = self.held.edit(*row, |held| held.twin_of.take())? {
                    self.unplace(twin_of, *row, None)?;
                }
                place(ordinal(contract)?, Placement { row: *row, part: *part, is_recorded: true })
            }
            OfficeEvent::PaymentDismissed { payment: row, .. } => self.step(position, *row, Holding::Dismissed),
            OfficeEvent::PaymentRestored { payment: row, .. } => self.step(position, *row, Holding::Waiting),
            _ => Ok(()),
        }
    }

    fn hold(&self, row: u64, payment: &BankPayment, twin_of: Option<u32>) -> Result<(), StoreError> {
        let steps = vec![(row, Holding::Waiting(payment.amount))];
        self.held.set(row, HeldRow { day: payment.date, payer_code: payment.payer_code.clone(), steps, twin_of })
    }

    fn step(&self, position: u64, row: u64, next: impl FnOnce(Money) -> Holding) -> Result<(), StoreError> {
        self.held.edit(row, |held| held.steps.push((position, next(held.holding().left()))))
    }

    fn unplace(&self, contract: u32, row: u64, part: Option<Part>) -> Result<(), StoreError> {
        self.placed.edit(contract, |all| {
            if let Some(at) = all.iter().position(|one| (one.row, one.part) == (row, part)) {
                all.remove(at);
            }
        })
    }
}

fn digits_of(number: &str) -> String {
    number.chars().filter(char::is_ascii_digit).skip_while(|digit| *digit == '0').collect()
}

/// Rows with one fingerprint always have one likeness. A plain table's row has no payer, so it is like no other.
fn likeness(payment: &BankPayment, fingerprint: &str) -> (Day, u64) {
    let [payer, document, purpose] = payment.bare_words();
    let text = match payer.is_empty() && purpose.is_empty() {
        true => fingerprint.into(),
        false => format!("{}|{:?}|{payer}|{document}", payment.amount, payment.account),
    };
    (payment.date, xxhash_rust::xxh3::xxh3_64(text.as_bytes()))
}
