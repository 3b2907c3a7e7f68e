//! A row of a payments file.

use dohovir_domain::{Account, ContractId, Day, Money, Month};

use crate::{FileError, Place, limits};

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

pub fn push(rows: &mut Vec<PaymentRow>, row: PaymentRow) -> Result<(), FileError> {
    if rows.len() >= limits::LIST_ROWS {
        return Err(row.place().clone().error(limits::too_many_rows()));
    }
    rows.push(row);
    Ok(())
}
