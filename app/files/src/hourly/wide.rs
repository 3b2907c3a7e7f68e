//! A day a row, with its hours across.

use dohovir_domain::say;
use rust_decimal::Decimal;

use super::clock_change::{self, CHANGED};
use super::days::DayReader;
use super::shape::counts_from_zero;
use super::sink::{HourSink, Hours};
use crate::FileError;
use crate::clock::Clock;
use crate::table::{Record, Table, totals};
use crate::vocabulary::columns::ROW_TOTAL;

/// Tells whether there was any value.
pub fn read<H: HourSink>(target: &mut Hours<H>, columns: &[usize]) -> Result<bool, FileError> {
    let (table, parts) = (target.table, target.table.header.hours.parts);
    let repeated = parts.is_none() && repeated_hour(table)?;
    let (mut days, mut has_values) = (DayReader::of(table, target.clock)?, false);
    table.each(|record| {
        let filled = || columns.iter().filter_map(|column| record.filled(Some(*column)));
        // A form for a month has rows for days yet to come, and for the 31st.
        let Some(first) = filled().next() else { return Ok(()) };
        has_values = true;
        let (key, row) = (target.sink.key(record, first)?, record.row.number);
        let (day, hours) = days.read(record)?;
        let value =
            |column: &usize| record.filled(Some(*column)).map(|column| target.sink.value(record, column)).transpose();
        let values: Vec<Option<H::Value>> = columns.iter().map(value).collect::<Result<_, _>>()?;
        if H::ADDS_UP {
            check_total(record, filled())?;
        }
        let width = parts.unwrap_or(1);
        let hour = |(columns, parts): (&[usize], _)| Some((*columns.first()?, target.sum(parts, row)?));
        let mut cells: Vec<Option<(usize, H::Value)>> =
            columns.chunks(width).zip(values.chunks(width)).map(hour).collect();
        if repeated && hours < 25 {
            let second = cells.remove(CHANGED + 1);
            cells.push(second);
        }
        // A price of zero is a price, so only in the 25th place can it be a filler.
        let is_nothing = |(column, value): &(usize, H::Value)| {
            H::is_nothing(*value) && (H::ADDS_UP || columns.get(24) == Some(column))
        };
        let fitted = match target.clock {
            Clock::Kyiv => clock_change::fit(day, &mut cells, is_nothing),
            _ => clock_change::fit_plainly(day, hours, &mut cells),
        };
        fitted.map_err(|invalid| record.place().invalid(invalid))?;
        for (hour, cell) in (1..).zip(cells) {
            if let Some((column, value)) = cell {
                record.checked(column, target.put(key, day, hour, value, row))?;
            }
        }
        Ok(())
    })?;
    Ok(has_values)
}

/// Whether October's second 03:00–04:00 has a column of its own.
fn repeated_hour(table: &Table) -> Result<bool, FileError> {
    let hours = &table.header.hours.columns;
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

/// Refuses a row whose total is not the sum of these columns.
pub fn check_total(record: Record, mut columns: impl Iterator<Item = usize>) -> Result<(), FileError> {
    let Some(column) = record.table.find(&ROW_TOTAL).filter(|column| record.has_total(*column)) else { return Ok(()) };
    let add = |sum: Decimal, column| Ok::<_, FileError>(sum.saturating_add(record.measure(column)?.0));
    let (total, sum) = (record.measure(column)?.0, columns.try_fold(Decimal::ZERO, add)?);
    if totals::agrees(total, sum) { Ok(()) } else { Err(record.at(column).error(totals::mismatch(total, sum))) }
}
