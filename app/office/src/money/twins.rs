//! A payment that was entered by hand or from a plain table has no bank's record, so nothing proves that a
//! statement's row is the same one. Such a row is left to an operator.

use std::collections::{BTreeMap, BTreeSet};

use dohovir_domain::{Contract, ContractId, Facts, Text, say};
use dohovir_store::{Books, Ordinal};
use rayon::prelude::*;

use super::placed::PaymentKey;
use crate::failure::Failure;
use crate::inquiry::{BATCH, CHUNK};

/// For a payment that an operator enters or assigns, and that is recorded whatever the contract has.
pub(super) fn tell_of(books: &Books, key: PaymentKey) -> Result<(), Failure> {
    note(key, &books.contract(key.contract)?.1).into_iter().for_each(|note| books.tell(note));
    Ok(())
}

/// The contract's payments that are like it, by their numbers in `payment list`.
fn numbers(key: PaymentKey, contract: &Contract) -> Vec<usize> {
    (1..).zip(&contract.movements).filter(|(_, movement)| key.fits(movement)).map(|(number, _)| number).collect()
}

fn note(key: PaymentKey, contract: &Contract) -> Option<Text> {
    let (PaymentKey { day, amount, .. }, id, number) = (key, &contract.id, *numbers(key, contract).first()?);
    Some(say!(
        "{id} already had a payment of {amount} UAH on {day}, No. {number} in `payment list`. Both count now; if they are one, use `payment reverse`.",
        "За договором {id} уже був платіж на {amount:#} грн від {day:#} (№ {number}). Тепер враховано обидва; якщо це той самий платіж, сторнуйте один із них."
    ))
}

/// What the store had before an import, for each `PaymentKey` that the import has met.
#[derive(Default)]
pub(crate) struct Twins(BTreeMap<PaymentKey, Alike>);

#[derive(Default)]
struct Alike {
    /// Payments for which no row of a statement stands yet.
    unconfirmed: usize,
    note: Option<Text>,
}

impl Twins {
    /// Reads the contracts on all cores.
    pub fn look_up(&mut self, books: &Books, wanted: impl Iterator<Item = PaymentKey>) -> Result<(), Failure> {
        let wanted = Vec::from_iter(wanted.filter(|one| !self.0.contains_key(one)).collect::<BTreeSet<_>>());
        let by_contract: Vec<&[PaymentKey]> = wanted.chunk_by(|one, next| one.contract == next.contract).collect();
        let look = |batch: &[&[PaymentKey]]| -> Result<Vec<_>, Failure> {
            let ordinals: Vec<Ordinal> = batch.iter().map(|alike| alike[0].contract).collect();
            let mut found = Vec::new();
            for ((_, contract), all) in books.contracts(&ordinals)?.iter().zip(batch) {
                for one in *all {
                    let unconfirmed = match numbers(*one, contract).len() {
                        0 => 0,
                        payments => payments.saturating_sub(one.in_statements(books)?.len()),
                    };
                    found.push((*one, Alike { unconfirmed, note: note(*one, contract) }));
                }
            }
            Ok(found)
        };
        for chunk in by_contract.chunks(CHUNK) {
            self.0.extend(chunk.par_chunks(BATCH).map(look).collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
            books.forget_contracts();
        }
        Ok(())
    }

    /// Counts a row of a plain table. Gives a note if the store had its like.
    pub fn enter(&mut self, key: PaymentKey) -> Option<Text> {
        let alike = self.0.entry(key).or_default();
        alike.unconfirmed += 1;
        alike.note.take()
    }

    /// Whether a statement's row has an entered payment to stand for. Each of those is claimed once.
    pub fn claim(&mut self, key: PaymentKey) -> bool {
        let alike = self.0.entry(key).or_default();
        alike.unconfirmed.checked_sub(1).map(|left| alike.unconfirmed = left).is_some()
    }
}

/// Why a row is held, under the id `payment`.
pub(crate) fn reason(payment: u64, id: &ContractId) -> Text {
    say!(
        "{id} has a payment of this day and amount that was entered by hand or from a table. If this is the same one: `payment dismiss {payment} --reason TEXT`. If it is a second: `payment assign {payment} {id}`",
        "за договором {id} уже є платіж із такою самою датою й сумою, внесений вручну або з таблиці. Якщо це той самий платіж, зніміть цей зі списку; якщо другий — віднесіть його на договір {id}"
    )
}
