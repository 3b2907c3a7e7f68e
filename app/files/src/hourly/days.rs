//! The day that a value of an hourly table belongs to.

use dohovir_domain::{Day, Month, say};

use super::shape::has_days_across;
use crate::FileError;
use crate::clock::Clock;
use crate::table::{Across, Record, Table, Titled};
use crate::vocabulary::columns::{DATE, MONTH};

/// Reads each row's day, which is most often that of the row before.
pub struct DayReader {
    pub column: Option<usize>,
    pub clock: Clock,
    /// The day of a table that has no dates.
    pub of_file: Option<Titled<Day>>,
    /// The month of a table that has only the days' numbers.
    month: Option<Titled<Month>>,
    text: String,
    day: Day,
    hours: usize,
}

impl DayReader {
    pub fn of(table: &Table, clock: Clock) -> Result<DayReader, FileError> {
        let column = table.find(&DATE);
        let of_file = match column.is_some() || has_days_across(table) {
            true => None,
            false => Some(table.day().ok_or_else(|| table.lacks(&DATE, Some("--date")))?),
        };
        Ok(DayReader {
            column,
            clock,
            of_file,
            month: None,
            text: String::new(),
            day: Day::FIRST,
            hours: Day::FIRST.hours(),
        })
    }

    /// The day of a value, which its column or its row gives, and how many hours it has.
    pub fn of_value(&mut self, record: Record, column: usize) -> Result<(Day, usize), FileError> {
        let day = match record.table.header.across(column) {
            Some(Across::Day(day)) => day,
            Some(Across::DayNumber(number)) => self.numbered(record, column, number)?,
            _ => return self.read(record),
        };
        Ok((day, self.clock.hours(day)))
    }

    /// The row's day, and how many hours it has.
    pub fn read(&mut self, record: Record) -> Result<(Day, usize), FileError> {
        if let Some(of_file) = &mut self.of_file {
            return of_file.read(record).map(|day| (day, self.clock.hours(day)));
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
            self.hours = self.clock.hours(self.day);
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
