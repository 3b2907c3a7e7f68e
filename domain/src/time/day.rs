use std::fmt;
use std::ops::{Add, Sub};
use std::str::FromStr;

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, TimeDelta, TimeZone, Timelike, Utc};
use chrono_tz::Europe::Kyiv;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::YEARS;
use crate::text::{Invalid, Text};

/// A calendar day in Kyiv.
///
/// ```
/// use dohovir_domain::Day;
///
/// let clocks_go_forward: Day = "31.03.2024".parse()?;
/// assert_eq!(clocks_go_forward.hours(), 23);
/// assert_eq!((clocks_go_forward + 1).to_string(), "2024-04-01");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Day(i32);

serde_as_text!(Day, i32);
schema_as_text!(Day, "A calendar day in Kyiv: `2024-03-31`.", pattern = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$");

impl Day {
    /// 2000-01-01: no input is earlier.
    pub const FIRST: Day = Day(730_120);
    /// 2099-12-31: no input is later.
    pub const LAST: Day = Day(766_644);

    pub fn new(year: i32, month: u32, day: u32) -> Option<Day> {
        NaiveDate::from_ymd_opt(year, month, day).filter(|_| YEARS.contains(&year)).map(Day::of_date)
    }

    /// The day in Kyiv at that moment.
    pub fn at(moment: DateTime<Utc>) -> Day {
        Day::of_date(moment.with_timezone(&Kyiv).date_naive())
    }

    pub(super) fn of_date(date: NaiveDate) -> Day {
        Day(date.num_days_from_ce())
    }

    pub fn date(self) -> NaiveDate {
        NaiveDate::from_num_days_from_ce_opt(self.0).unwrap_or_default()
    }

    pub fn year(self) -> i32 {
        self.date().year()
    }

    /// 365 or 366.
    pub(crate) fn days_in_year(self) -> i32 {
        365 + i32::from(self.date().leap_year())
    }

    /// 1 to 31.
    pub fn day_of_month(self) -> u32 {
        self.date().day()
    }

    /// 23, 24 or 25.
    pub fn hours(self) -> usize {
        self.hours_until(self + 1)
    }

    /// The hour on Kyiv's clocks, 0 to 23, at which the day's `hour`th hour begins. Hours count from 1.
    pub fn clock_hour(self, hour: usize) -> u32 {
        (self.midnight() + TimeDelta::hours(hour.clamp(1, 25) as i64 - 1)).with_timezone(&Kyiv).hour()
    }

    pub(super) fn hours_until(self, later: Day) -> usize {
        usize::try_from((later.midnight() - self.midnight()).num_hours()).unwrap_or(0)
    }

    fn midnight(self) -> DateTime<Utc> {
        let local = self.date().and_time(NaiveTime::MIN);
        Kyiv.from_local_datetime(&local).earliest().map_or(local.and_utc(), |moment| moment.to_utc())
    }
}

impl Default for Day {
    fn default() -> Self {
        Day::FIRST
    }
}

impl Add<i32> for Day {
    type Output = Day;
    fn add(self, days: i32) -> Day {
        Day(self.0.saturating_add(days))
    }
}

impl Sub<i32> for Day {
    type Output = Day;
    fn sub(self, days: i32) -> Day {
        Day(self.0.saturating_sub(days))
    }
}

impl Sub for Day {
    type Output = i32;
    fn sub(self, earlier: Day) -> i32 {
        self.0.saturating_sub(earlier.0)
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let date = self.date();
        let (year, month, day) = (date.year(), date.month(), date.day());
        if f.alternate() { write!(f, "{day:02}.{month:02}.{year}") } else { write!(f, "{year}-{month:02}-{day:02}") }
    }
}

impl FromStr for Day {
    type Err = Invalid;

    /// Reads `2024-03-31` or `31.03.2024`.
    fn from_str(text: &str) -> Result<Day, Invalid> {
        let parse = |separator: char| {
            let mut parts = text.trim().split(separator);
            let (first, month, last) = (parts.next()?, parts.next()?, parts.next()?);
            let (year, day) = if separator == '-' { (first, last) } else { (last, first) };
            Day::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).filter(|_| parts.next().is_none())
        };
        parse('-').or_else(|| parse('.')).ok_or_else(|| {
            Invalid(say!(
                "`{text}` is not a date of the years 2000 to 2099; write it as 2024-03-31",
                "«{text}» не є датою з 2000 до 2099 року; запишіть її як 31.03.2024"
            ))
        })
    }
}

/// A run of days, both ends included. It is empty if `until` is before `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Days {
    pub from: Day,
    pub until: Day,
}

impl Days {
    pub(crate) const ALL: Days = Days { from: Day::FIRST, until: Day::LAST };

    pub fn count(self) -> i32 {
        (self.until - self.from + 1).max(0)
    }

    pub fn contains(self, day: Day) -> bool {
        self.from <= day && day <= self.until
    }

    /// The days in both runs, if there are any.
    pub fn overlap(self, other: Days) -> Option<Days> {
        Some(Days { from: self.from.max(other.from), until: self.until.min(other.until) })
            .filter(|days| days.count() > 0)
    }

    /// From the first day of either run to the last.
    pub(crate) fn span(self, other: Days) -> Days {
        Days { from: self.from.min(other.from), until: self.until.max(other.until) }
    }

    /// The runs that are left when the others are taken out, in order.
    pub(crate) fn without(self, others: impl IntoIterator<Item = Days>) -> Vec<Days> {
        others.into_iter().fold(vec![self], |left, other| {
            let around = |run: Days| match run.overlap(other) {
                Some(gone) => [
                    (run.from < gone.from).then(|| Days { until: gone.from - 1, ..run }),
                    (gone.until < run.until).then(|| Days { from: gone.until + 1, ..run }),
                ],
                None => [Some(run), None],
            };
            left.into_iter().flat_map(around).flatten().collect()
        })
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Day> + Clone {
        (self.from.0..=self.until.0).map(Day)
    }
}

impl From<Day> for Days {
    fn from(day: Day) -> Days {
        Days { from: day, until: day }
    }
}

impl fmt::Display for Days {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Days { from, until } = self;
        if from == until { Text::of(from) } else { say!("{from} to {until}", "{from:#} – {until:#}") }.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn day(text: &str) -> Day {
        text.parse().unwrap()
    }

    #[test]
    fn the_bounds_are_the_centurys_ends() {
        assert_eq!((Day::FIRST, Day::LAST), (day("2000-01-01"), day("31.12.2099")));
        for text in ["1999-12-31", "2100-01-01", "2023-02-29", "2024-1", "2024-01-01-01", "today"] {
            assert!(text.parse::<Day>().is_err(), "{text}");
        }
    }

    #[test]
    fn clock_change_days_have_23_and_25_hours() {
        assert_eq!(["2024-03-30", "2024-03-31", "2024-10-27"].map(|text| day(text).hours()), [24, 23, 25]);
        assert_eq!([3, 4].map(|hour| day("2024-03-31").clock_hour(hour)), [2, 4]);
        assert_eq!([4, 5, 6, 25].map(|hour| day("2024-10-27").clock_hour(hour)), [3, 3, 4, 23]);
    }

    #[test]
    fn half_past_midnight_in_kyiv_is_kyivs_day_though_utc_is_a_day_behind() {
        assert_eq!(Day::at("2024-05-31T21:30:00Z".parse().unwrap()), day("2024-06-01"));
        assert_eq!(Day::at("2024-01-31T21:30:00Z".parse().unwrap()), day("2024-01-31"));
    }
}
