//! Headers that give a column to each day, month or site.

use dohovir_domain::{Day, Eic, Month};

use super::date;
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
