//! `contract,date,amount`.

use dohovir_domain::say;

use super::row::{PaymentRow, PlainPayment, push};
use crate::contracts::CONTRACT;
use crate::format::Format;
use crate::hourly::{DATE, MONTH};
use crate::table::unit::Currency;
use crate::table::{Column, Form, Kind, Table};
use crate::words::{fold, free_text, is};
use crate::{FileError, Input, Read, ReadOptions};

const AMOUNT: Column = Column::new(Kind::Number, "amount|сума|sum|uah|сума платежу|сума оплати|сумма");
const FOR: Column = Column::new(Kind::Text, "for|за що|вид платежу|вид|тип платежу|account|рахунок");
const BILLED: Column = Column::new(Kind::Text, MONTH.headers());
const REFERENCE: Column = Column::new(Kind::Text, "reference|ref|референс|документ|номер документа|номер платежу");
const CURRENCY: Column = Column::new(Kind::Text, "currency|валюта");

const FORM: Form = Form {
    columns: &[&CONTRACT, &DATE, &AMOUNT, &FOR, &BILLED, &REFERENCE, &CURRENCY],
    plain: "`contract,date,amount`",
    across_from: None,
    sheet: None,
    adds_up: true,
};

pub fn read(input: &Input, format: Format, options: &ReadOptions) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let table = Table::open(input, format, options, FORM)?;
    let (contracts, dates, amounts) = (table.need(&CONTRACT)?, table.need(&DATE)?, table.need(&AMOUNT)?);
    let not_hryvnias = || say!("a payment must be in hryvnias", "платіж має бути в гривнях");
    if table.header.units.get(amounts).and_then(|units| units.currency).is_some_and(|named| named != Currency::Hryvnia)
    {
        return Err(table.at_header(amounts).error(not_hryvnias()));
    }
    let mut rows = Vec::new();
    table.each(|record| {
        let given = |column: &Column| record.filled(table.find(column));
        let payment = PlainPayment {
            place: record.place(),
            contract: record.parse(contracts)?,
            day: record.day(dates)?,
            amount: record.money(amounts)?,
            account: given(&FOR).map(|column| record.parse(column)).transpose()?.unwrap_or_default(),
            month: given(&BILLED).map(|column| record.month(column)).transpose()?,
            reference: given(&REFERENCE).map(|column| record.read(column, free_text)).transpose()?,
        };
        if let Some(column) =
            given(&CURRENCY).filter(|column| !is(&fold(record.text(*column)), super::statement::HRYVNIA))
        {
            return Err(record.at(column).error(not_hryvnias()));
        }
        if !payment.amount.is_positive() {
            return Err(record.at(amounts).error(say!(
                "a payment must be above zero; money paid back is recorded with `refund record`",
                "сума платежу має бути більшою за нуль; повернення коштів записують командою «refund record»"
            )));
        }
        push(&mut rows, PaymentRow::Plain(payment))
    })?;
    table.note_unread(|_| false);
    Ok(table.finish(rows))
}
