//! Payments: the plain file, and banks' statements.

mod camt;
mod exchange;
mod plain;
mod row;
mod statement;

use std::collections::HashMap;

pub use self::row::{BankRow, PaymentRow, PlainPayment};
use super::archive::each_file;
use super::format::Format;
use super::{FileError, Input, Read, ReadOptions, limits};

type Rows = Read<Vec<PaymentRow>>;

/// Every row of the file, oldest first.
pub fn payments(input: &Input, options: &ReadOptions) -> Result<Rows, FileError> {
    input.at_most(limits::LIST_BYTES)?;
    let mut parts = Vec::new();
    let left_out = each_file(input, |file| {
        match Format::of(file, options)? {
            Format::Exchange(encoding) => parts.push(exchange::text(file, encoding)?),
            Format::ExchangeXml(encoding) => parts.push(exchange::xml(file, encoding)?),
            Format::Camt(encoding) => parts.push(camt::read(file, encoding)?),
            format => parts.extend(tables(file, format, options)?),
        }
        match parts.iter().map(|part| part.value.len()).sum::<usize>() {
            ..=limits::LIST_ROWS => Ok(()),
            _ => Err(file.place().error(limits::too_many_rows())),
        }
    })?;
    let mut read = united(parts);
    read.notes.extend(left_out);
    read.value.sort_by_key(PaymentRow::day);
    Ok(read)
}

fn tables(input: &Input, format: Format, options: &ReadOptions) -> Result<Vec<Rows>, FileError> {
    match statement::open(input, format, options) {
        Ok(tables) if tables.is_empty() => plain::read(input, format, options),
        Ok(tables) => tables.into_iter().map(statement::read).collect(),
        // If it is neither kind, the reader that got further has the better reason.
        Err(error) => plain::read(input, format, options).map_err(|plain| {
            let is_plain = error.place.row.is_none() && plain.place.row.is_some() || plain.place.row > error.place.row;
            if is_plain || error.place.row.is_none() && options.columns.is_empty() { plain } else { error }
        }),
    }
}

/// Sheets, and the files of an archive, may overlap as statements do. Each adds only the rows that it has more of.
fn united(mut parts: Vec<Rows>) -> Rows {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let (mut all, mut known) = (Read { value: Vec::new(), notes: Vec::new() }, HashMap::new());
    for Read { value, notes } in parts {
        let mut own = HashMap::new();
        for row in value {
            let key = (row.shown(), row.operation_id().map(String::from));
            let count = *own.entry(key.clone()).and_modify(|count| *count += 1).or_insert(1);
            let most: &mut usize = known.entry(key).or_default();
            if count > *most {
                *most = count;
                all.value.push(row);
            }
        }
        all.notes.extend(notes);
    }
    all
}
