//! A row of a payments file.

use dohovir_domain::{Account, ContractId, Day, Money, Month, Text, say};

use crate::table::Record;
use crate::units::Measure;
use crate::vocabulary::senses::Sense;
use crate::vocabulary::units::HRYVNIA;
use crate::words::{fold, is, one_line, tax_code};
use crate::{FileError, Input, Place, Reading, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PaymentRow {
    Plain(PlainPayment),
    Bank(BankRow),
}

/// A payment whose contract the operator has named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlainPayment {
    pub place: Place,
    pub contract: ContractId,
    pub day: Day,
    /// Above zero.
    pub amount: Money,
    pub account: Account,
    pub month: Option<Month>,
    pub reference: Option<String>,
}

/// One operation of a statement, incoming or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BankRow {
    pub place: Place,
    /// In capitals, with no spaces.
    pub own_account: String,
    /// `UAH` for hryvnias, however the bank writes it.
    pub currency: String,
    pub day: Day,
    /// Above zero if it came in.
    pub amount: Money,
    pub document: String,
    pub operation_id: Option<String>,
    /// The other party, who of an outgoing payment is the payee.
    pub payer_name: String,
    pub payer_code: String,
    pub purpose: String,
}

impl PaymentRow {
    pub fn day(&self) -> Day {
        match self {
            PaymentRow::Plain(PlainPayment { day, .. }) | PaymentRow::Bank(BankRow { day, .. }) => *day,
        }
    }

    pub(super) fn operation_id(&self) -> Option<&str> {
        if let PaymentRow::Bank(row) = self { row.operation_id.as_deref() } else { None }
    }

    /// What it says, as it was understood.
    pub(super) fn shown(&self) -> Vec<(&'static str, String)> {
        match self {
            PaymentRow::Plain(row) => vec![
                ("contract", row.contract.to_string()),
                ("date", row.day.to_string()),
                ("amount", row.amount.to_string()),
                ("for", row.account.to_string()),
                ("month", row.month.map(|month| month.to_string()).unwrap_or_default()),
                ("reference", row.reference.clone().unwrap_or_default()),
            ],
            PaymentRow::Bank(row) => vec![
                ("date", row.day.to_string()),
                ("amount", format!("{} {}", row.amount, row.currency)),
                ("account", row.own_account.clone()),
                ("document", row.document.clone()),
                ("payer_code", row.payer_code.clone()),
                ("purpose", row.purpose.clone()),
            ],
        }
    }

    pub fn place(&self) -> &Place {
        match self {
            PaymentRow::Plain(PlainPayment { place, .. }) | PaymentRow::Bank(BankRow { place, .. }) => place,
        }
    }
}

/// Adds a row to those of a file, and to what the operator is shown of it.
pub fn push(rows: &mut Vec<PaymentRow>, row: PaymentRow, reading: &mut Reading) -> Result<(), FileError> {
    if rows.len() >= limits::LIST_ROWS {
        return Err(row.place().clone().error(limits::too_many_rows()));
    }
    reading.show(row.place().row.unwrap_or_default(), || row.shown());
    rows.push(row);
    Ok(())
}

pub fn has_no_operations(input: &Input) -> Text {
    input.place().note(say!("the statement has no operations", "у виписці немає операцій"))
}

pub fn account(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_uppercase()
}

pub fn currency(text: &str) -> String {
    if text.is_empty() || is(&fold(text), HRYVNIA) { "UAH".to_owned() } else { one_line(text).to_uppercase() }
}

/// A code with the zeros that it lost. One that fails its check stays as the bank gave it.
pub fn party_code(text: &str) -> String {
    tax_code(text).map_or_else(|_| one_line(text), |code| code.to_string())
}

/// Whether a cell beside the amount says that no money came in. The row is then noted, and counted as passed over.
pub fn passes_over(record: Record, amounts: usize, sense: Sense) -> Result<bool, FileError> {
    let Some((column, words)) = record.says(amounts, Measure::Money, sense)? else { return Ok(false) };
    record.table.note_once(if sense == Sense::Void { "void" } else { "out" }, || {
        record.at(column).note(say!(
            "`{words}` says that this is not money in, so this row and any like it are passed over",
            "«{words}» означає, що це не надходження, тож цей і подібні рядки пропущено"
        ))
    });
    record.table.reading.borrow_mut().pass_over(Text::from(words));
    Ok(true)
}
