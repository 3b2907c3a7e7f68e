//! What takes the values of an hourly table.

use dohovir_domain::{Day, Invalid, say};

use crate::FileError;
use crate::clock::Clock;
use crate::table::{Record, Table};

/// Where a table's hours go.
pub trait HourSink {
    /// Whose hours a row holds.
    type Key: Copy + Ord;
    type Value: Copy + PartialEq;
    /// The values are volumes, so a zero is nothing and a day's total is their sum.
    const ADDS_UP: bool;

    fn key(&mut self, record: Record, column: usize) -> Result<Self::Key, FileError>;
    fn value(&self, record: Record, column: usize) -> Result<Self::Value, FileError>;
    /// `hour` counts from 1, and is one that the day has.
    fn put(&mut self, key: Self::Key, day: Day, hour: usize, value: Self::Value, row: u64) -> Result<(), Invalid>;
    /// The value of two periods together. None if values do not add up.
    fn add(one: Self::Value, other: Self::Value) -> Option<Self::Value>;
    /// Whether it may stand for a period that the day does not have.
    fn is_nothing(value: Self::Value) -> bool;
    fn words(value: Self::Value) -> String;
    /// What the operator is shown of an hour. `when` is its day and its number.
    fn shown(
        &self,
        key: Self::Key,
        when: [(&'static str, String); 2],
        value: Self::Value,
    ) -> Vec<(&'static str, String)>;
}

/// A table's hours on their way from the file's clock to a sink.
pub struct Hours<'a, H> {
    pub table: &'a Table<'a>,
    pub sink: &'a mut H,
    pub clock: Clock,
}

impl<H: HourSink> Hours<'_, H> {
    /// `day` and `hour` are by the file's clock.
    pub fn put(&mut self, key: H::Key, day: Day, hour: usize, value: H::Value, row: u64) -> Result<(), Invalid> {
        let (day, hour) = self.clock.in_kyiv(day, hour)?;
        self.put_by_kyiv(key, day, hour, value, row)
    }

    pub fn put_by_kyiv(
        &mut self,
        key: H::Key,
        day: Day,
        hour: usize,
        value: H::Value,
        row: u64,
    ) -> Result<(), Invalid> {
        let shown = || self.sink.shown(key, [("date", day.to_string()), ("hour", hour.to_string())], value);
        self.table.reading.borrow_mut().show(row, shown);
        self.sink.put(key, day, hour, value, row)
    }

    /// An hour from its parts. One that lacks a part is missing, since the rest would pass for the whole.
    pub fn sum(&self, parts: &[Option<H::Value>], row: u64) -> Option<H::Value> {
        if parts.contains(&None) && parts.iter().any(Option::is_some) {
            self.table.note_once("part", || {
                self.table.input.place().at_row(row).note(say!(
                    "an hour that lacks one of its parts is missing",
                    "годину, якій бракує однієї з частин, вважаємо відсутньою"
                ))
            });
        }
        parts.iter().copied().reduce(|sum, part| H::add(sum?, part?))?
    }
}

pub fn two_values(day: Day, hour: usize, earlier: impl std::fmt::Display, later: impl std::fmt::Display) -> Invalid {
    Invalid(say!(
        "hour {hour} of {day} has two different values, {earlier} and {later}; keep one, choose a sheet with --sheet, or give 15-minute rows their times",
        "година {hour} за {day:#} має два різні значення: {earlier:#} і {later:#}; залиште одне, виберіть аркуш через --sheet або вкажіть час у 15-хвилинних рядках"
    ))
}
