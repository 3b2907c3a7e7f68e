//! Payments: the plain file, and banks' statements.

mod exchange;
mod plain;
mod statement;

use dohovir_domain::{Account, ContractId, Day, Money, Month};

use super::format::Format;
use super::{FileError, Input, Place, Read, ReadOptions, limits};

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

    pub fn place(&self) -> &Place {
        match self {
            PaymentRow::Plain(PlainPayment { place, .. }) | PaymentRow::Bank(BankRow { place, .. }) => place,
        }
    }
}

/// Every row of the file, oldest first.
pub fn payments(input: &Input, options: &ReadOptions) -> Result<Read<Vec<PaymentRow>>, FileError> {
    input.at_most(limits::LIST_BYTES)?;
    let mut read = match Format::of(input, options)? {
        Format::Exchange(encoding) => exchange::text(input, encoding)?,
        Format::ExchangeXml(encoding) => exchange::xml(input, encoding)?,
        format => table(input, format, options)?,
    };
    read.value.sort_by_key(PaymentRow::day);
    Ok(read)
}

fn table(input: &Input, format: Format, options: &ReadOptions) -> Result<Read<Vec<PaymentRow>>, FileError> {
    match statement::open(input, format, options) {
        Ok(Some(table)) => statement::read(table),
        Ok(None) => plain::read(input, format, options),
        // If it is neither kind, the reader that got further has the better reason.
        Err(error) => plain::read(input, format, options).map_err(|plain| {
            if error.place.row.is_none() || plain.place.row > error.place.row { plain } else { error }
        }),
    }
}

fn push(rows: &mut Vec<PaymentRow>, row: PaymentRow) -> Result<(), FileError> {
    if rows.len() >= limits::LIST_ROWS {
        return Err(row.place().clone().error(limits::too_many_rows()));
    }
    rows.push(row);
    Ok(())
}
