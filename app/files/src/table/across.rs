//! Headers that give a column to each hour, day, month or site.

use dohovir_domain::{Day, Eic, Month};

use super::hour::{Hour, Timing};
use crate::date;
use crate::options::HourLabel;
use crate::words::{fold, month_number};

/// What a column's values are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Across {
    Day(Day),
    DayNumber(u8),
    Month(Month),
    MonthNumber(u32),
    Site(Eic),
}

#[derive(Clone, Debug, Default)]
pub struct Hours {
    /// Each period's number and its column, in the order of the day.
    pub columns: Vec<(usize, usize)>,
    /// How many periods make an hour, if they are shorter: 2 or 4.
    pub parts: Option<usize>,
    /// The header has periods shorter than an hour, which do not run through a day.
    pub is_odd: bool,
}

pub fn hours(titles: &[String], edge: Option<HourLabel>) -> Hours {
    let bare = |title: &str| title.split([',', '(']).next().unwrap_or_default().trim().to_owned();
    let timings = each(titles, |title| Timing::parse(&bare(title)));
    if let Some(hours) = [2, 4].into_iter().find_map(|parts| parts_of_hours(&timings, parts, edge)) {
        return hours;
    }
    let mut columns = each(titles, |title| Hour::parse(&bare(title), edge).ok().map(Hour::number));
    // After 23:00, 00:00 is the day's end.
    if let [(1, _), .., (23, _), (midnight @ 0, _)] = columns.as_mut_slice() {
        *midnight = 24;
    }
    columns.sort_unstable();
    let mut distinct: Vec<usize> = columns.iter().map(|(hour, _)| *hour).collect();
    distinct.dedup();
    let ends = distinct.first().zip(distinct.last());
    let is_a_day =
        distinct.len() >= 23 && ends.is_some_and(|(first, last)| *first <= 1 && last - first + 1 == distinct.len());
    let halves = titles.iter().filter(|title| title.contains(":30")).count();
    let is_odd = halves >= 23 || is_a_day && distinct.len() >= 46;
    Hours { columns: if is_a_day { columns } else { Vec::new() }, parts: None, is_odd }
}

/// The periods of a day of 24 or 25 hours, each right after the one before.
fn parts_of_hours(timings: &[(Timing, usize)], parts: usize, edge: Option<HourLabel>) -> Option<Hours> {
    let step = 60 / parts;
    let is_at = |((timing, _), place): (&(Timing, usize), usize)| {
        timing.start(step, edge).is_some_and(|start| start.rem_euclid(1440) as usize == place * step % 1440)
    };
    let is_a_day = [24 * parts, 25 * parts].contains(&timings.len()) && timings.iter().zip(0..).all(is_at);
    let columns = || (1..).zip(timings).map(|(number, (_, column))| (number, *column)).collect();
    is_a_day.then(|| Hours { columns: columns(), parts: Some(parts), is_odd: false })
}

type Columns = Vec<(Across, usize)>;

fn each<T>(titles: &[String], read: impl Fn(&str) -> Option<T>) -> Vec<(T, usize)> {
    titles.iter().zip(0..).filter_map(|(title, column)| Some((read(title)?, column))).collect()
}

/// The columns, if there are enough and each is for the period after the one before. Values seldom run so.
fn run<T: Copy + PartialEq>(
    found: Vec<(T, usize)>,
    least: usize,
    next: fn(T) -> T,
    across: fn(T) -> Across,
) -> Option<Columns> {
    let is_run = found.len() >= least && found.is_sorted_by(|one, after| next(one.0) == after.0);
    is_run.then(|| found.into_iter().map(|(period, column)| (across(period), column)).collect())
}

/// All the days of a month.
pub fn days(titles: &[String]) -> Option<Columns> {
    let numbers = each(titles, |title| title.parse::<u8>().ok());
    let is_month = numbers.len() <= 31 && numbers.first().is_some_and(|(first, _)| *first == 1);
    let dates = || each(titles, |title| date::Candidates::of(title, None).any());
    run(numbers, 28, |number| number.wrapping_add(1), Across::DayNumber)
        .filter(|_| is_month)
        .or_else(|| run(dates(), 28, |day| day + 1, Across::Day))
}

pub fn months(titles: &[String]) -> Option<Columns> {
    // Excel turns a month into its first day.
    let first = |title: &str| date::Candidates::of(title, None).sure().filter(|day| day.day_of_month() == 1);
    let months = each(titles, |title| date::month(title).or_else(|| first(title).map(Day::month)));
    let names = || each(titles, |title| month_number(&fold(title)));
    run(months, 2, |month| month + 1, Across::Month)
        .or_else(|| run(names(), 2, |number| number + 1, Across::MonthNumber))
}

pub fn sites(titles: &[String]) -> Columns {
    each(titles, |title| title.split([' ', ',', '(', ')']).find_map(|word| word.parse().ok()).map(Across::Site))
}
