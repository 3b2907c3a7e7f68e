//! `contract,date,amount`.

use dohovir_domain::say;

use super::row::{PaymentRow, PlainPayment, passes_over, push};
use crate::format::Format;
use crate::table::{Column, Form, Table};
use crate::vocabulary::columns::{CONTRACT, DATE, NAMED_MONTH, PAID, PAID_FOR, REFERENCE};
use crate::vocabulary::senses::Sense;
use crate::words::free_text;
use crate::{FileError, Input, Read, ReadOptions};

const FORM: Form = Form {
    columns: &[&CONTRACT, &DATE, &PAID, &PAID_FOR, &NAMED_MONTH, &REFERENCE],
    plain: "`contract,date,amount`",
    across_from: None,
    sheet: None,
    adds_up: true,
};

/// The rows of each of the file's tables.
pub fn read(input: &Input, format: Format, options: &ReadOptions) -> Result<Vec<Read<Vec<PaymentRow>>>, FileError> {
    Table::all(input, format, options, FORM)?.into_iter().map(rows).collect()
}

fn rows(table: Table) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let (contracts, dates, amounts) = (table.need(&CONTRACT)?, table.need(&DATE)?, table.need(&PAID)?);
    let mut rows = Vec::new();
    table.each(|record| {
        if passes_over(record, amounts, Sense::Void)? || passes_over(record, amounts, Sense::MoneyOut)? {
            return Ok(());
        }
        let given = |column: &Column| record.filled(table.find(column));
        let payment = PlainPayment {
            place: record.place(),
            contract: record.parse(contracts)?,
            day: record.day(dates)?,
            amount: record.money(amounts)?,
            account: given(&PAID_FOR).map(|column| record.parse(column)).transpose()?.unwrap_or_default(),
            month: given(&NAMED_MONTH).map(|column| record.month(column)).transpose()?,
            reference: given(&REFERENCE).map(|column| record.read(column, free_text)).transpose()?,
        };
        if !payment.amount.is_positive() {
            return Err(record.at(amounts).error(say!(
                "a payment must be above zero; money paid back is recorded with `refund record`",
                "сума платежу має бути більшою за нуль; повернення коштів записують командою «refund record»"
            )));
        }
        push(&mut rows, PaymentRow::Plain(payment), &mut table.reading.borrow_mut())
    })?;
    table.note_unread(|_| false);
    Ok(table.finish(rows))
}
