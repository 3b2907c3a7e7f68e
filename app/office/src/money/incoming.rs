//! A row of a file as a payment to the supplier, with the fingerprint by which a later file knows it.

use dohovir_domain::{Account, Action, Facts, Text, say};
use dohovir_files::{BankRow, PlainPayment};
use dohovir_store::{BankPayment, Books, Ordinal};
use sha2::{Digest, Sha256};

use super::matching;
use crate::failure::Failure;

/// A row that is a payment to the supplier.
pub(super) struct Incoming {
    pub fingerprint: String,
    pub payment: BankPayment,
    /// Set by a plain file. A statement's row has to be matched.
    pub contract: Option<Ordinal>,
}

/// Banks differ in spaces, case and punctuation, so only letters and digits count. Fingerprints are stored: this
/// function must never change.
fn fingerprint(payment: &BankPayment, words: [&str; 3]) -> String {
    let bare = |text: &str| text.to_lowercase().chars().filter(|sign| sign.is_alphanumeric()).collect::<String>();
    let [who, document, purpose] = words.map(bare);
    let account = u8::from(payment.account == Account::Sanctions);
    let text = format!(
        "{}|{}|{account}|{}|{document}|{purpose}",
        payment.date,
        payment.amount.kopecks(),
        who.trim_start_matches('0')
    );
    hex::encode(&Sha256::digest(text)[..16])
}

/// Digits as a spreadsheet leaves them, with no zeros ahead and no `.0`. It goes into fingerprints: it must never change.
fn as_number(text: &str) -> &str {
    let whole = [".0", ",0", ".00", ",00"].into_iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text);
    if whole.bytes().all(|digit| digit.is_ascii_digit()) { whole.trim_start_matches('0') } else { text }
}

pub(super) fn of_plain_row(books: &Books, row: PlainPayment) -> Result<Incoming, Failure> {
    let PlainPayment { contract, day: date, amount, account, month, reference, .. } = row;
    let payment =
        BankPayment { date, amount, account, month, document: reference.unwrap_or_default(), ..BankPayment::default() };
    let contract = matching::respelled(books, contract)?;
    // The number goes in as hex, since its punctuation tells contracts apart.
    let (who, month) = (hex::encode(contract.as_str()), month.map(|month| month.to_string()).unwrap_or_default());
    Ok(Incoming {
        fingerprint: fingerprint(&payment, [&who, as_number(&payment.document), &month]),
        contract: Some(books.ordinal(&contract)?),
        payment,
    })
}

/// The payment, or why the row is passed over.
pub(super) fn of_bank_row(books: &Books, row: BankRow) -> Result<Incoming, Text> {
    let (supplier, own) = (&books.catalog().supplier, &row.own_account);
    let Some(account) = Account::BOTH.into_iter().find(|account| supplier.iban(*account).as_str() == own) else {
        return Err(say!(
            "the account {own} is not one of the supplier's two",
            "рахунок {own} не належить до двох рахунків постачальника"
        ));
    };
    if row.currency != "UAH" {
        return Err(say!("not in hryvnias", "не в гривнях"));
    }
    if !row.amount.is_positive() {
        return Err(say!("outgoing", "вихідні платежі"));
    }
    let BankRow {
        day: date, amount, document, operation_id: operation, payer_name: payer, payer_code, purpose, ..
    } = row;
    let operation = operation.map(|id| as_number(&id).to_owned());
    let payment = BankPayment { date, amount, account, month: None, document, operation, payer, payer_code, purpose };
    Ok(Incoming {
        fingerprint: fingerprint(&payment, [&payment.payer_code, as_number(&payment.document), &payment.purpose]),
        payment,
        contract: None,
    })
}

/// What its contract is asked to record.
pub(super) fn action(payment: &BankPayment) -> Action {
    let reference = Some(payment.document.clone()).filter(|document| !document.is_empty());
    Action::RecordPayment { amount: payment.amount, account: payment.account, month: payment.month, reference }
}
