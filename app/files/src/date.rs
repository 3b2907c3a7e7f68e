//! Days and months as spreadsheets write them.

use chrono::{DateTime, NaiveTime, TimeDelta, Utc};
use dohovir_domain::{Day, Month};

use crate::options::DateOrder;
use crate::words::{fold, is, month_number, words};

/// Excel's number for 2000-01-01.
const FIRST_SERIAL: i32 = 36_526;

/// A date's day for each order under which it is one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates {
    day_first: Option<Day>,
    month_first: Option<Day>,
}

impl Candidates {
    /// `order` is what the operator said. Without it, a date with points has the day first.
    pub fn of(text: &str, order: Option<DateOrder>) -> Candidates {
        let sure = |day: Option<Day>| Candidates { day_first: day, month_first: day };
        let date = split_time(text).0.trim_end_matches(['р', 'p', '.', ' ']);
        if let Some(moment) = moment(text) {
            return sure(Some(Day::at(moment)).filter(|day| (Day::FIRST..=Day::LAST).contains(day)));
        }
        if date.contains(char::is_alphabetic) {
            return sure(with_month_name(split_time(text).0));
        }
        let mut parts = date.split(['-', '.', '/']).map(str::trim);
        match [parts.next(), parts.next(), parts.next(), parts.next()] {
            [Some(year), Some(month), Some(day), None] if year.len() == 4 => sure(day_of(year, month, day)),
            // `24-03-31` might have its year at either end.
            [Some(first), Some(second), Some(year), None] if year.len() == 4 || !date.contains('-') => {
                let may_swap = !date.contains('.') || order == Some(DateOrder::Mdy);
                let month_first = day_of(year, first, second).filter(|_| may_swap);
                Candidates { day_first: day_of(year, second, first), month_first }
            }
            [Some(digits), None, ..] if digits.len() == 8 && digits.is_ascii() => {
                sure(day_of(&digits[..4], &digits[4..6], &digits[6..]))
            }
            _ => sure(serial(date)),
        }
    }

    pub fn with(self, order: DateOrder) -> Option<Day> {
        match order {
            DateOrder::Dmy => self.day_first,
            DateOrder::Mdy => self.month_first,
        }
    }

    pub fn is_ambiguous(self) -> bool {
        self.day_first.zip(self.month_first).is_some_and(|(one, other)| one != other)
    }

    pub fn sure(self) -> Option<Day> {
        self.any().filter(|_| !self.is_ambiguous())
    }

    pub fn any(self) -> Option<Day> {
        self.day_first.or(self.month_first)
    }
}

fn whole(digits: &str) -> Option<u32> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok()).flatten()
}

fn year_of(digits: &str) -> Option<i32> {
    let year = i32::try_from(whole(digits)?).ok()?;
    Some(if digits.len() == 2 { 2000 + year } else { year })
}

fn day_of(year: &str, month: &str, day: &str) -> Option<Day> {
    Day::new(year_of(year)?, whole(month)?, whole(day)?)
}

fn serial(text: &str) -> Option<Day> {
    let (days, fraction) = text.split_once(['.', ',']).unwrap_or((text, "0"));
    let day = Day::FIRST + (i32::try_from(whole(days)?).ok()? - FIRST_SERIAL);
    let fits = fraction.bytes().all(|byte| byte.is_ascii_digit()) && (Day::FIRST..=Day::LAST).contains(&day);
    fits.then_some(day)
}

fn without_year_word(text: &str) -> Vec<String> {
    words(text).filter(|word| !is(word, "р|року|рік|г")).collect()
}

/// `31 березня 2024 р.`, `31-Mar-24`, `March 31, 2024`.
fn with_month_name(text: &str) -> Option<Day> {
    let [first, second, year] = <[String; 3]>::try_from(without_year_word(text)).ok()?;
    let (month, day) =
        month_number(&second).map(|month| (month, &first)).or_else(|| Some((month_number(&first)?, &second)))?;
    Day::new(year_of(&year)?, month, whole(day)?)
}

/// Parts a date from the time of day after it.
pub fn split_time(text: &str) -> (&str, &str) {
    let before_colon = text.split_once(':').map(|(before, _)| before);
    let date = before_colon.and_then(|before| before.rsplit_once([' ', 'T'])).map_or(text, |(date, _)| date);
    (date.trim_end_matches([' ', ',']), text.get(date.len() + 1..).unwrap_or_default())
}

/// A date with a time and an offset: `2024-03-31T03:00:00+02:00`, `2024-03-31 01:00Z`, `31.03.2024 01:00 UTC`.
pub fn moment(text: &str) -> Option<DateTime<Utc>> {
    let (date, zoned) = split_time(text);
    let (time, zone) = zoned.split_at(zoned.find(|sign: char| !sign.is_ascii_digit() && !":.".contains(sign))?);
    let zone = zone.trim().trim_matches(['(', ')']);
    let offset = zone.trim_start_matches("UTC").trim_start_matches("GMT").trim_start_matches('Z').replace(':', "");
    let minutes = match offset.split_at_checked(1) {
        None if !zone.is_empty() => 0,
        Some((sign @ ("+" | "-"), digits)) if digits.len() <= 4 => {
            let number = i64::from(whole(digits)?);
            (if digits.len() > 2 { number / 100 * 60 + number % 100 } else { number * 60 })
                * if sign == "+" { 1 } else { -1 }
        }
        _ => return None,
    };
    let time = ["%H:%M:%S%.f", "%H:%M"].iter().find_map(|form| NaiveTime::parse_from_str(time, form).ok())?;
    // `00:00-01:00` is a span, and no offset.
    let is_span = zone.starts_with('-') && !text.contains('T');
    let day = Candidates::of(date, None).sure().filter(|_| !is_span && minutes.abs() <= 14 * 60)?;
    Some(day.date().and_time(time).and_utc() - TimeDelta::minutes(minutes))
}

/// `2024-03`, `03.2024`, `202403`, `березень 2024`, or `Mar-24` as Excel shows a month.
pub fn month(text: &str) -> Option<Month> {
    match without_year_word(text).as_slice() {
        [digits] if digits.len() == 6 => Month::new(year_of(digits.get(..4)?)?, whole(digits.get(4..)?)?),
        [year, month] if year.len() == 4 && whole(year).is_some() => {
            Month::new(year_of(year)?, whole(month).or_else(|| month_number(month))?)
        }
        [month, year] => {
            Month::new(year_of(year)?, month_number(month).or_else(|| whole(month).filter(|_| year.len() == 4))?)
        }
        _ => None,
    }
}

/// The orders that some date of a file allows alone.
#[derive(Clone, Copy, Default)]
pub struct Orders {
    day_first: bool,
    month_first: bool,
}

impl Orders {
    pub fn see(&mut self, text: &str) {
        let candidates = Candidates::of(text, None);
        self.day_first |= candidates.day_first.is_some() && candidates.month_first.is_none();
        self.month_first |= candidates.day_first.is_none() && candidates.month_first.is_some();
    }

    /// The order that all the dates allow, if only one does.
    pub fn settle(self) -> Option<DateOrder> {
        (self.day_first != self.month_first).then_some(if self.day_first { DateOrder::Dmy } else { DateOrder::Mdy })
    }
}

/// The days and the months that a title or a file's name holds, such as `price_DAM_IDM_03.2024.xls`.
pub fn named_in(text: &str) -> (Vec<Day>, Vec<Month>) {
    let words: Vec<String> = words(text).collect();
    let (mut days, mut months) = (Vec::new(), Vec::new());
    let mut rest = words.as_slice();
    let number = |word: &str| whole(word).filter(|_| word.len() == 2);
    let month_of = |word: &str| number(word).or_else(|| month_number(word));
    let year = |word: &str| Some(word.trim_end_matches('P')).filter(|digits| digits.len() == 4).and_then(year_of);
    while let [first, after @ ..] = rest {
        let [second, third] = [0, 1].map(|index| after.get(index).map_or("", String::as_str));
        let day = (|| Day::new(year(third)?, month_of(second)?, whole(first)?))()
            .or_else(|| Day::new(year(first)?, number(second)?, number(third)?));
        let month =
            (|| Month::new(year(second)?, month_of(first)?))().or_else(|| Month::new(year(first)?, number(second)?));
        let taken = if let Some(day) = day {
            days.push(day);
            3
        } else if let Some(month) = month {
            months.push(month);
            2
        } else {
            days.extend(Some(first).filter(|word| word.len() == 8).and_then(|word| Candidates::of(word, None).any()));
            1
        };
        rest = rest.get(taken..).unwrap_or_default();
    }
    (days, months)
}

/// The years that stand by themselves, as in `на 2025 рік`, and not in a date.
pub fn years_in(text: &str) -> Vec<i32> {
    let pieces: Vec<&str> = ["", ""].into_iter().chain(text.split([' ', '_'])).collect();
    let year = |three: &[&str]| {
        let is_dated = whole(three[0]).is_some() && month_number(&fold(three[1])).is_some();
        let digits = three[2].trim_end_matches(|sign: char| !sign.is_ascii_digit());
        digits.parse().ok().filter(|year| (2000..2100).contains(year) && !is_dated && three[1] != "№")
    };
    pieces.windows(3).filter_map(year).collect()
}
