//! What takes the values of an hourly table.

use dohovir_domain::{Day, Invalid, say};

use crate::FileError;
use crate::table::Record;

/// Where a table's hours go.
pub trait HourSink {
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

pub fn two_values(day: Day, hour: usize, earlier: impl std::fmt::Display, later: impl std::fmt::Display) -> Invalid {
    Invalid(say!(
        "hour {hour} of {day} has two different values, {earlier} and {later}; keep one, or export by the hour if these are 15-minute rows",
        "година {hour} за {day:#} має два різні значення: {earlier:#} і {later:#}; залиште одне або, якщо це 15-хвилинні рядки, вивантажте погодинні дані"
    ))
}
