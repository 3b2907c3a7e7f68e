//! A row of a file as a payment to the supplier, with the fingerprint by which a later file knows it.

use dohovir_domain::{Account, Action, Facts, Text, say};
use dohovir_files::{BankRow, PlainPayment};
use dohovir_store::{BankPayment, Books, Ordinal, Part};
use sha2::{Digest, Sha256};

use super::matching;
use crate::failure::Failure;

/// A row that moves money between the supplier and a payer.
pub(super) struct Incoming {
    pub fingerprint: String,
    pub payment: BankPayment,
    /// Set by a plain file. A statement's row has to be matched.
    pub contract: Option<Ordinal>,
}

/// Fingerprints are stored: this function must never change.
fn fingerprint(payment: &BankPayment, [who, document, purpose]: [String; 3]) -> String {
    let account = u8::from(payment.account == Account::Sanctions);
    let text = format!(
        "{}|{}|{account}|{}|{document}|{purpose}",
        payment.date,
        payment.amount.kopecks(),
        who.trim_start_matches('0')
    );
    hex::encode(&Sha256::digest(text)[..16])
}

pub(super) fn of_plain_row(books: &Books, row: PlainPayment) -> Result<Incoming, Failure> {
    let PlainPayment { contract, day: date, amount, account, month, reference, .. } = row;
    let payment =
        BankPayment { date, amount, account, month, document: reference.unwrap_or_default(), ..BankPayment::default() };
    let ordinal = books.ordinal(&contract)?;
    // The number goes in as the store spells it, and as hex, since its punctuation tells contracts apart.
    let who = books.views().contracts.look(&ordinal, |row| hex::encode(row.id.as_str()))?.unwrap_or_default();
    let month = month.map(|month| month.to_string()).unwrap_or_default();
    let words = [&who, BankPayment::as_number(&payment.document), &month].map(BankPayment::bare);
    Ok(Incoming { fingerprint: fingerprint(&payment, words), contract: Some(ordinal), payment })
}

/// Money in, or money out to a consumer. Of any other row it gives why that is passed over.
pub(super) fn of_bank_row(books: &Books, row: BankRow) -> Result<Result<Incoming, Text>, Failure> {
    let own = &row.own_account;
    let Some(account) = books.catalog().ibans.account_of(own) else {
        return Ok(Err(say!(
            "the account {own} is not one of the supplier's two",
            "рахунок {own} не належить постачальникові"
        )));
    };
    if row.currency != "UAH" {
        return Ok(Err(say!("not in hryvnias", "не в гривнях")));
    }
    if row.amount.is_zero()
        || !row.amount.is_positive() && matching::payers_contracts(books, &row.payer_code)?.is_empty()
    {
        return Ok(Err(say!("outgoing", "вихідні платежі")));
    }
    let BankRow {
        day: date, amount, document, operation_id: operation, payer_name: payer, payer_code, purpose, ..
    } = row;
    let operation = operation.map(|id| BankPayment::as_number(&id).to_owned());
    let payment = BankPayment { date, amount, account, month: None, document, operation, payer, payer_code, purpose };
    Ok(Ok(Incoming { fingerprint: fingerprint(&payment, payment.bare_words()), payment, contract: None }))
}

/// What its contract is asked to record.
pub(super) fn action(payment: &BankPayment, Part { amount, account, month, .. }: Part) -> Action {
    let reference = Some(payment.document.clone()).filter(|document| !document.is_empty());
    Action::RecordPayment { amount, account, month, reference }
}
