//! Payments: the plain file, and banks' statements.

mod exchange;
mod plain;
mod row;
mod statement;

pub use self::row::{BankRow, PaymentRow, PlainPayment};
use super::format::Format;
use super::{FileError, Input, Read, ReadOptions, limits};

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
