use std::fmt;
use std::ops::{Add, Range, Sub};
use std::str::FromStr;

use chrono::{Datelike, NaiveDate};

use super::{Day, Days, YEARS};
use crate::text::Invalid;

const UKRAINIAN_NAMES: [&str; 12] = [
    "січень",
    "лютий",
    "березень",
    "квітень",
    "травень",
    "червень",
    "липень",
    "серпень",
    "вересень",
    "жовтень",
    "листопад",
    "грудень",
];

/// A calendar month, which is the billing period.
///
/// ```
/// use dohovir_domain::Month;
///
/// let february: Month = "2024-02".parse()?;
/// assert_eq!(february.day(31).to_string(), "2024-02-29");
/// assert_eq!(format!("{:#}", february - 2), "грудень 2023");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Month(i32);

serde_as_text!(Month, i32);
schema_as_text!(Month, "A calendar month: `2024-03`.", pattern = r"^[0-9]{4}-[0-9]{2}$");

impl Month {
    pub fn new(year: i32, number: u32) -> Option<Month> {
        (YEARS.contains(&year) && (1..=12).contains(&number)).then(|| Month(year * 12 + number as i32 - 1))
    }

    fn of_date(date: NaiveDate) -> Month {
        Month(date.year() * 12 + date.month0() as i32)
    }

    pub fn year(self) -> i32 {
        self.0.div_euclid(12)
    }

    /// 1 to 12.
    pub fn number(self) -> u32 {
        self.0.rem_euclid(12) as u32 + 1
    }

    pub fn first_day(self) -> Day {
        Day::of_date(NaiveDate::from_ymd_opt(self.year(), self.number(), 1).unwrap_or_default())
    }

    pub fn last_day(self) -> Day {
        (self + 1).first_day() - 1
    }

    /// That day of the month, or its last day if the month is shorter.
    pub fn day(self, number: u8) -> Day {
        (self.first_day() + (i32::from(number.max(1)) - 1)).min(self.last_day())
    }

    pub fn days(self) -> Days {
        Days { from: self.first_day(), until: self.last_day() }
    }

    /// This month and those after it, through `last`.
    pub fn through(self, last: Month) -> impl DoubleEndedIterator<Item = Month> + Clone {
        (self.0..=last.0).map(Month)
    }

    /// How many hours the month has in Kyiv.
    pub fn hours(self) -> usize {
        self.first_day().hours_until((self + 1).first_day())
    }

    /// Where the hours of `days` stand among the month's hours, counted from 0.
    pub fn hour_range(self, days: Days) -> Range<usize> {
        let first = self.first_day();
        days.overlap(self.days()).map_or(0..0, |days| first.hours_until(days.from)..first.hours_until(days.until + 1))
    }

    /// Each hour of the month in turn, as its day and its number in that day, from 1.
    pub fn each_hour(self) -> impl Iterator<Item = (Day, usize)> {
        self.days().iter().flat_map(|day| (1..=day.hours()).map(move |hour| (day, hour)))
    }
}

impl Day {
    pub fn month(self) -> Month {
        Month::of_date(self.date())
    }

    pub(crate) fn last_of_year(self) -> Day {
        (self.month() + (12 - self.month().number() as i32)).last_day()
    }
}

impl Add<i32> for Month {
    type Output = Month;
    fn add(self, months: i32) -> Month {
        Month(self.0.saturating_add(months))
    }
}

impl Sub<i32> for Month {
    type Output = Month;
    fn sub(self, months: i32) -> Month {
        Month(self.0.saturating_sub(months))
    }
}

impl fmt::Display for Month {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            write!(f, "{} {}", UKRAINIAN_NAMES[self.number() as usize - 1], self.year())
        } else {
            write!(f, "{}-{:02}", self.year(), self.number())
        }
    }
}

impl FromStr for Month {
    type Err = Invalid;

    /// Reads `2024-03` or `03.2024`.
    fn from_str(text: &str) -> Result<Month, Invalid> {
        let parts =
            text.trim().split_once('-').or_else(|| text.trim().split_once('.').map(|(month, year)| (year, month)));
        parts.and_then(|(year, month)| Month::new(year.parse().ok()?, month.parse().ok()?)).ok_or_else(|| {
            Invalid(say!(
                "`{text}` is not a month of the years 2000 to 2099; write it as 2024-03",
                "«{text}» не є місяцем з 2000 до 2099 року; запишіть його як 03.2024"
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_months_hours_follow_the_clock_changes() {
        let hours = ["2024-02", "2024-03", "10.2024"].map(|text| text.parse::<Month>().unwrap().hours());
        assert_eq!(hours, [29 * 24, 31 * 24 - 1, 31 * 24 + 1]);
    }

    #[test]
    fn days_after_the_autumn_change_start_an_hour_later_in_the_month() {
        let october: Month = "2024-10".parse().unwrap();
        assert_eq!(october.hour_range(Days { from: october.day(28), until: Day::LAST }), 27 * 24 + 1..745);
        assert_eq!(october.each_hour().nth(26 * 24 + 24), Some((october.day(27), 25)));
    }
}
