//! The columns of an hourly table, and the shape that they give it.

use dohovir_domain::{Text, say};

use crate::FileError;
use crate::table::hour::finer_than_hours;
use crate::table::{Across, Column, Kind, Table};

pub const DATE: Column = Column::new(
    Kind::Date,
    "date|дата|day|доба|день|числа|число|datetime|timestamp|date*|дата*|trading day|delivery day|торгова доба",
);
pub const HOUR: Column = Column::new(
    Kind::Code,
    "hour|година|год|hours|години|година по|година до|час по|час до|hour to|time to|end time|hour*|годин*|номер години|розрахунковий період|time|час|інтервал|interval",
);
pub const MONTH: Column =
    Column::new(Kind::Date, "month|місяць|месяц|period|період|розрахунковий місяць|billing month");
/// Only a file of periods shorter than an hour has it.
pub const MINUTE: Column = Column::new(Kind::Text, "minute*|хвилин*|quarter*|чверть*|півгодин*|halfhour*");
/// A day's total, beside its hours.
pub const DAY_TOTAL: Column =
    Column::new(Kind::Number, "total*|разом*|всього*|усього*|сума*|sum|за добу|итого*|всего*");

pub fn is_hourly(table: &Table) -> bool {
    is_wide(table)
        || table.header.is_finer
        || table.header.is_stamped
        || has_days_across(table)
        || table.find(&HOUR).is_some()
}

pub fn has_days_across(table: &Table) -> bool {
    matches!(table.header.across.first(), Some((Across::Day(_) | Across::DayNumber(_), _)))
}

pub fn is_wide(table: &Table) -> bool {
    !table.header.hours.is_empty()
}

/// The columns that hold the values: the hours, days, months or sites across, or else `value`.
pub fn value_columns(table: &Table, value: &Column) -> Result<Vec<usize>, FileError> {
    if table.header.is_finer {
        let second =
            table.header.titles.iter().filter(|title| title.contains(|sign: char| sign.is_ascii_digit())).nth(1);
        let last = table.header.titles.last().filter(|_| second.is_none_or(|title| !title.contains(':')));
        let sign = last.or(second).map_or("", String::as_str);
        return Err(table.input.place().at_row(table.header.row.number).error(finer_than_hours(sign)));
    }
    if let Some(column) = table.find(&MINUTE) {
        return Err(table.at_header(column).error(finer_than_hours(&table.header.title(column))));
    }
    if is_wide(table) {
        Ok(table.header.hours.iter().map(|(_, column)| *column).collect())
    } else if !table.header.across.is_empty() && (table.find(value).is_none() || has_days_across(table)) {
        Ok(table.header.across.iter().map(|(_, column)| *column).collect())
    } else {
        Ok(vec![table.need(value)?])
    }
}

pub fn counts_from_zero() -> Text {
    say!(
        "hours count from 1, and a time is the hour's end; if this file names each hour by its start, add --hour-label start",
        "години рахуються з 1, а час означає кінець години; якщо в цьому файлі годину названо за її початком, додайте --hour-label start"
    )
}
