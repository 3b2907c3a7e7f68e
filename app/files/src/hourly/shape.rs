//! The shape that its columns give an hourly table.

use std::ops::ControlFlow;

use dohovir_domain::{Text, say};

use crate::table::hour::{Timing, finer_than_hours};
use crate::table::{Across, Column, Table};
use crate::vocabulary::columns::{DATE, HOUR, MONTH, PART_OF_HOUR, PERIOD};
use crate::vocabulary::units::{HALF_HOURS, HOURS, MINUTES};
use crate::words::{is, words};
use crate::{FileError, date};

/// How many rows are looked at for periods shorter than an hour. A later one is refused.
const SURVEYED_ROWS: u64 = 5_000;

pub fn is_hourly(table: &Table) -> bool {
    is_wide(table)
        || table.header.hours.is_odd
        || table.header.is_stamped
        || has_days_across(table)
        || hour_column(table).is_some()
}

fn hour_column(table: &Table) -> Option<usize> {
    let holds_hours = |column: &usize| {
        let is_timed = table.header.sample.as_ref().is_some_and(|row| Timing::parse(row.cell(*column)).is_some());
        is_timed && table.find(&DATE).is_some() && table.header.keys.get(*column).is_some_and(|key| is(key, PERIOD))
    };
    table.find(&HOUR).or_else(|| table.find(&MONTH).filter(holds_hours))
}

pub fn has_days_across(table: &Table) -> bool {
    matches!(table.header.across.first(), Some((Across::Day(_) | Across::DayNumber(_), _)))
}

pub fn is_wide(table: &Table) -> bool {
    !table.header.hours.columns.is_empty()
}

/// The columns that hold the values: the hours, days, months or sites across, or else `value`.
pub fn value_columns(table: &Table, value: &Column) -> Result<Vec<usize>, FileError> {
    if table.header.hours.is_odd {
        return Err(short_periods_across(table));
    }
    let is_across = !table.header.across.is_empty() && (table.find(value).is_none() || has_days_across(table));
    Ok(if is_wide(table) || is_across { table.header.columns_across() } else { vec![table.need(value)?] })
}

pub fn short_periods_across(table: &Table) -> FileError {
    let timed = || table.header.headings.iter().map(|heading| &heading.own).filter(|own| Timing::parse(own).is_some());
    let sign = timed().find(|own| own.contains(":15") || own.contains(":30")).or(timed().next_back());
    table.input.place().at_row(table.header.row.number).error(finer_than_hours(sign.map_or("", String::as_str)))
}

/// Where a row says when its value is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    /// A column of hours, times, spans or periods' numbers.
    Column(usize),
    /// The times beside the dates.
    Stamps(usize),
    /// A column of hours, and one that numbers each hour's parts.
    HoursAndParts(usize, usize),
}

/// The periods of a table that has one a row.
pub struct Periods {
    pub labels: Labels,
    /// 60, 30 or 15.
    pub minutes: usize,
    /// A label that shows them to be shorter than an hour.
    pub sign: String,
    /// Its stamps say how they stand to UTC.
    pub has_offsets: bool,
}

impl Periods {
    pub fn of(table: &Table) -> Result<Periods, FileError> {
        let stamps = table.find(&DATE).filter(|_| table.header.is_stamped).map(Labels::Stamps);
        let hours = hour_column(table);
        let usual = hours.map(Labels::Column).or(stamps).map_or_else(|| table.need(&HOUR).map(Labels::Column), Ok)?;
        // Beside the hour's number, another column may give its parts.
        let is_time = |(column, key): &(usize, &String)| is(key, HOUR.headers()) && !table.header.is_known(*column);
        let others = table.header.keys.iter().enumerate().filter(is_time).map(|(column, _)| column);
        let others = others.chain(table.find(&PART_OF_HOUR)).map(Labels::Column);
        let mut seen: Vec<Seen> = [usual].into_iter().chain(others).chain(stamps).map(Seen::new).collect();
        table.body(&mut |row, _| {
            seen.iter_mut().for_each(|seen| seen.add(row.cell(seen.labels.column())));
            Ok(if row.number > SURVEYED_ROWS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        let has_offsets = seen.first().is_some_and(|usual| usual.has_offsets);
        if let Some(periods) = seen.iter().find_map(Seen::short_periods) {
            return Ok(periods);
        }
        let Some(parts) = table.find(&PART_OF_HOUR) else {
            let named = |text: &String| Some((minutes_in(&table.options.heeded(text))?, text.clone()));
            if let Some((minutes, sign)) = table.header.titles.get(usual.column()).and_then(named) {
                return Ok(Periods { labels: usual, minutes, sign, has_offsets });
            }
            if let Some((_, text)) = table.header.above.iter().find_map(named) {
                return Err(table.at_header(usual.column()).error(say!(
                    "`{text}` speaks of periods shorter than an hour, and this column does not show them; if each row is a whole hour, add --ignore \"{text}\"",
                    "у «{text}» ідеться про періоди, коротші за годину, а в цьому стовпці їх не видно; якщо кожен рядок — ціла година, додайте --ignore \"{text}\""
                )));
            }
            return Ok(Periods { labels: usual, minutes: 60, sign: String::new(), has_offsets });
        };
        let numbers = seen.iter().find(|seen| seen.labels == Labels::Column(parts)).map(|seen| seen.numbers);
        let sign = table.header.title(parts);
        match (hours, numbers) {
            (Some(hours), Some(numbers @ (0b110 | 0b11110))) => {
                let minutes = 60 / numbers.count_ones() as usize;
                Ok(Periods { labels: Labels::HoursAndParts(hours, parts), minutes, sign, has_offsets })
            }
            _ => Err(table.at_header(parts).error(finer_than_hours(&sign))),
        }
    }
}

/// The length that a text gives its periods, if they are shorter than an hour. `10 год 30 хв` is a time of day.
fn minutes_in(text: &str) -> Option<usize> {
    let all: Vec<String> = words(text).collect();
    let is_time = |pair: &[String]| matches!(pair, [hour, unit] if hour.len() <= 2 && hour.parse::<u8>().is_ok() && is(unit, HOURS));
    let counted = all.windows(2).find_map(|pair| match pair {
        [count, unit] if is(unit, MINUTES) => count.parse().ok().filter(|count| [15, 30].contains(count)),
        _ => None,
    });
    counted
        .filter(|_| !all.windows(2).any(is_time))
        .or_else(|| all.iter().any(|word| is(word, HALF_HOURS)).then_some(30))
}

impl Labels {
    pub fn column(self) -> usize {
        let (Labels::Column(column) | Labels::Stamps(column) | Labels::HoursAndParts(column, _)) = self;
        column
    }
}

/// The labels that one column has shown.
struct Seen {
    labels: Labels,
    /// A bit for each number.
    numbers: u128,
    /// The first time at a half past, and at a quarter past or to.
    half: Option<String>,
    quarter: Option<String>,
    has_offsets: bool,
}

impl Seen {
    fn new(labels: Labels) -> Seen {
        Seen { labels, numbers: 0, half: None, quarter: None, has_offsets: false }
    }

    fn add(&mut self, cell: &str) {
        let is_stamp = matches!(self.labels, Labels::Stamps(_));
        self.has_offsets |= is_stamp && date::moment(cell).is_some();
        let time = if is_stamp { date::split_time(cell).1 } else { cell };
        match time.split(':').nth(1).and_then(|minutes| minutes.get(..2)) {
            Some("30") => _ = self.half.get_or_insert_with(|| cell.to_owned()),
            Some("15" | "45") => _ = self.quarter.get_or_insert_with(|| cell.to_owned()),
            _ => self.numbers |= time.parse().ok().and_then(|number| 1_u128.checked_shl(number)).unwrap_or(0),
        }
    }

    fn short_periods(&self) -> Option<Periods> {
        let has_all = |mut numbers: std::ops::Range<u32>| numbers.all(|number| self.numbers >> number & 1 == 1);
        let last = self.numbers.checked_ilog2().unwrap_or(0);
        let (minutes, sign) = match (&self.quarter, &self.half) {
            (Some(sign), _) => (15, sign.clone()),
            (None, Some(sign)) => (30, sign.clone()),
            _ if has_all(26..92) && last <= 100 => (15, format!("1…{last}")),
            _ if has_all(26..46) && last <= 50 => (30, format!("1…{last}")),
            _ => return None,
        };
        Some(Periods { labels: self.labels, minutes, sign, has_offsets: self.has_offsets })
    }
}

pub fn counts_from_zero() -> Text {
    say!(
        "hours count from 1, and a time is the hour's end; if this file names each hour by its start, add --hour-label start",
        "години рахуються з 1, а час означає кінець години; якщо в цьому файлі годину названо за її початком, додайте --hour-label start"
    )
}
