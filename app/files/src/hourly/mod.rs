//! Tables of hourly values, with an hour a row or with a day a row. Prices and volumes share them.

pub mod clock_change;
mod long;
mod wide;

use dohovir_domain::{Day, Invalid, Month, Text, say};

pub use self::wide::check_total;
use super::FileError;
use super::table::hour::finer_than_hours;
use super::table::{Across, Column, Kind, Record, Table, Titled};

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

/// Where a table's hours go.
pub trait Hours {
    /// Whose hours a row holds.
    type Key: Copy + Ord;
    type Value: Copy;
    /// The values are volumes, so a zero is nothing and a day's total is their sum.
    const ADDS_UP: bool;

    fn key(&mut self, record: Record, column: usize) -> Result<Self::Key, FileError>;
    fn value(&self, record: Record, column: usize) -> Result<Self::Value, FileError>;
    /// `hour` counts from 1, and is one that the day has.
    fn put(&mut self, key: Self::Key, day: Day, hour: usize, value: Self::Value, row: u64) -> Result<(), Invalid>;
}

pub fn is_hourly(table: &Table) -> bool {
    is_wide(table)
        || table.header.is_finer
        || table.header.is_stamped
        || has_days_across(table)
        || table.find(&HOUR).is_some()
}

fn has_days_across(table: &Table) -> bool {
    matches!(table.header.across.first(), Some((Across::Day(_) | Across::DayNumber(_), _)))
}

fn is_wide(table: &Table) -> bool {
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

/// `columns` are those that [`value_columns`] gave.
pub fn read(table: &Table, columns: &[usize], hours: &mut impl Hours) -> Result<(), FileError> {
    let has_values =
        if is_wide(table) { wide::read(table, columns, hours)? } else { long::read(table, columns, hours)? };
    if has_values { Ok(()) } else { Err(table.has_no_values()) }
}

pub fn two_values(day: Day, hour: usize, earlier: impl std::fmt::Display, later: impl std::fmt::Display) -> Invalid {
    Invalid(say!(
        "hour {hour} of {day} has two different values, {earlier} and {later}; keep one, or export by the hour if these are 15-minute rows",
        "година {hour} за {day:#} має два різні значення: {earlier:#} і {later:#}; залиште одне або, якщо це 15-хвилинні рядки, вивантажте погодинні дані"
    ))
}

fn counts_from_zero() -> Text {
    say!(
        "hours count from 1, and a time is the hour's end; if this file names each hour by its start, add --hour-label start",
        "години рахуються з 1, а час означає кінець години; якщо в цьому файлі годину названо за її початком, додайте --hour-label start"
    )
}

/// Reads each row's day, which is most often that of the row before.
struct Days {
    column: Option<usize>,
    /// The day of a table that has no dates.
    of_file: Option<Titled<Day>>,
    /// The month of a table that has only the days' numbers.
    month: Option<Titled<Month>>,
    text: String,
    day: Day,
    hours: usize,
}

impl Days {
    fn of(table: &Table) -> Result<Days, FileError> {
        let column = table.find(&DATE);
        let of_file = match column.is_some() || has_days_across(table) {
            true => None,
            false => Some(table.day().ok_or_else(|| table.lacks(&DATE, Some("--date")))?),
        };
        Ok(Days { column, of_file, month: None, text: String::new(), day: Day::FIRST, hours: Day::FIRST.hours() })
    }

    /// The day of a value, which its column or its row gives, and how many hours it has.
    fn of_value(&mut self, record: Record, column: usize) -> Result<(Day, usize), FileError> {
        let day = match record.table.header.across(column) {
            Some(Across::Day(day)) => day,
            Some(Across::DayNumber(number)) => self.numbered(record, column, number)?,
            _ => return self.read(record),
        };
        Ok((day, day.hours()))
    }

    /// The row's day, and how many hours it has.
    fn read(&mut self, record: Record) -> Result<(Day, usize), FileError> {
        if let Some(of_file) = &mut self.of_file {
            return of_file.read(record).map(|day| (day, day.hours()));
        }
        let column = self.column.ok_or_else(|| record.table.lacks(&DATE, None))?;
        let text = record.required(column)?;
        if text != self.text {
            self.text.clear();
            self.day = match text.parse::<u8>() {
                Ok(number) => self.numbered(record, column, number)?,
                Err(_) => {
                    let day = record.day(column)?;
                    self.text.push_str(text);
                    day
                }
            };
            self.hours = self.day.hours();
        }
        Ok((self.day, self.hours))
    }

    fn numbered(&mut self, record: Record, column: usize, number: u8) -> Result<Day, FileError> {
        let month = match record.table.find(&MONTH) {
            Some(months) => Some(record.month(months)?),
            None => {
                self.month = self.month.take().or_else(|| record.table.month());
                self.month.as_mut().map(|month| month.read(record)).transpose()?
            }
        };
        let month = month.ok_or_else(|| {
            record.at(column).error(say!(
                "the days have only their numbers, and the file's name and title do not name one month; add --month YYYY-MM",
                "дні позначено лише числами, а з назви й заголовка файлу не видно одного місяця; додайте --month РРРР-ММ"
            ))
        })?;
        Day::new(month.year(), month.number(), number.into()).ok_or_else(|| {
            record.at(column).error(say!(
                "{month} has no day {number}; is it the file's month?",
                "{month:#} не має числа {number}; чи це місяць цього файлу?"
            ))
        })
    }
}
