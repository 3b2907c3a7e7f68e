//! Rows that an earlier file has given.

use std::collections::{HashMap, HashSet};

use dohovir_domain::{Text, say};
use dohovir_files::purpose::may_be_one;
use dohovir_store::{BankPayment, Books};

use super::held;
use crate::failure::Failure;

pub(super) enum Novelty {
    New,
    Repeat,
    /// All but its purpose is that of an earlier file's row. The text says why it is held.
    Respelled(Text),
}

/// For one file, none of whose rows is in the books yet.
#[derive(Default)]
pub(super) struct Repeats {
    /// By fingerprint, the bank's ids of the store's rows. Each stands for one row of the file, so real twins are kept.
    unclaimed: HashMap<String, Vec<Option<String>>>,
    identified: HashSet<(String, String)>,
}

impl Repeats {
    pub fn judge(&mut self, books: &Books, payment: &BankPayment, fingerprint: &str) -> Result<Novelty, Failure> {
        // Statements that were pasted into one file repeat a row with the bank's own id.
        if payment.operation.clone().is_some_and(|id| !self.identified.insert((fingerprint.into(), id))) {
            return Ok(Novelty::Repeat);
        }
        let alike = books.views().bank.rows_like(payment, fingerprint)?;
        let (exact, others): (Vec<_>, Vec<_>) = alike.into_iter().partition(|row| row.fingerprint == fingerprint);
        let ids = || exact.into_iter().map(|row| row.operation).collect();
        let before = self.unclaimed.entry(fingerprint.into()).or_insert_with(ids);
        let same_id = before.iter().position(|operation| *operation == payment.operation);
        let no_id = || before.iter().position(|operation| operation.is_none() || payment.operation.is_none());
        if let Some(at) = same_id.or_else(no_id) {
            before.swap_remove(at);
            return Ok(Novelty::Repeat);
        }
        for row in others {
            let known = held::row(books, row.position)?.0.purpose;
            if may_be_one(&known, &payment.purpose, payment.date) {
                return Ok(Novelty::Respelled(say!(
                    "an earlier file has a row of this day, amount, payer and document, with the purpose “{known}”. Dismiss this one if it is the same, and assign it if it is a second",
                    "у попередньому файлі вже є рядок із такими самими датою, сумою, платником і номером документа та призначенням «{known}». Якщо це той самий платіж, відхиліть цей; якщо другий — рознесіть його"
                )));
            }
        }
        Ok(Novelty::New)
    }
}
