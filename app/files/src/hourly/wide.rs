//! A day a row, with its hours across.

use dohovir_domain::say;
use rust_decimal::Decimal;

use super::clock_change::{self, CHANGED};
use super::columns::{DAY_TOTAL, counts_from_zero};
use super::days::DayReader;
use super::sink::HourSink;
use crate::FileError;
use crate::table::{Record, Table, totals};

/// Tells whether there was any value.
pub fn read<H: HourSink>(table: &Table, columns: &[usize], sink: &mut H) -> Result<bool, FileError> {
    let repeated = repeated_hour(table)?;
    let (mut days, mut has_values) = (DayReader::of(table)?, false);
    table.each(|record| {
        let cell = |column: &usize| record.filled(Some(*column)).map(|column| Ok((column, record.measure(column)?.0)));
        let mut cells: Vec<Option<(usize, Decimal)>> =
            columns.iter().map(|column| cell(column).transpose()).collect::<Result<_, FileError>>()?;
        // A form for a month has rows for days yet to come, and for the 31st.
        if cells.iter().all(Option::is_none) {
            return Ok(());
        }
        has_values = true;
        let key = sink.key(record, columns.first().copied().unwrap_or_default())?;
        let (day, hours) = days.read(record)?;
        if H::ADDS_UP {
            check_total(record, cells.iter().flatten().map(|(_, value)| *value))?;
        }
        if repeated && hours < 25 {
            let second = cells.remove(CHANGED + 1);
            cells.push(second);
        }
        // A price of zero is a price, so only in the 25th place can it be a filler.
        let is_nothing =
            |(column, value): &(usize, Decimal)| value.is_zero() && (H::ADDS_UP || columns.get(24) == Some(column));
        clock_change::fit(day, &mut cells, is_nothing).map_err(|invalid| record.place().invalid(invalid))?;
        for (hour, cell) in (1..).zip(cells) {
            if let Some((column, _)) = cell {
                let value = sink.value(record, column)?;
                record.checked(column, sink.put(key, day, hour, value, record.row.number))?;
            }
        }
        Ok(())
    })?;
    Ok(has_values)
}

/// Whether October's second 03:00–04:00 has a column of its own.
fn repeated_hour(table: &Table) -> Result<bool, FileError> {
    let hours = &table.header.hours;
    let labels = || hours.iter().map(|(hour, _)| *hour);
    if labels().eq((1..=4).chain(4..=24)) {
        return Ok(true);
    }
    match hours.iter().zip(1..).find(|((hour, _), place)| hour != place || *hour > 25) {
        None => Ok(false),
        Some(((0, column), _)) => Err(table.at_header(*column).error(counts_from_zero())),
        Some(((_, column), _)) => Err(table.at_header(*column).error(say!(
            "the hours across must run from 1 to 24 or 25, each once",
            "години в стовпцях мають іти від 1 до 24 або 25, кожна один раз"
        ))),
    }
}

pub fn check_total(record: Record, values: impl Iterator<Item = Decimal>) -> Result<(), FileError> {
    let Some(column) = record.filled(record.table.find(&DAY_TOTAL)) else { return Ok(()) };
    let (total, sum) = (record.measure(column)?.0, values.fold(Decimal::ZERO, Decimal::saturating_add));
    if totals::agrees(total, sum) { Ok(()) } else { Err(record.at(column).error(totals::mismatch(total, sum))) }
}
