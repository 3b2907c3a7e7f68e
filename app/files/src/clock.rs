//! The clock that a file's hours are by, and their places in Kyiv's days.

use chrono::{DateTime, NaiveTime, TimeDelta, TimeZone, Utc};
use chrono_tz::Europe::{Berlin, Kyiv};
use dohovir_domain::{Day, Invalid, Text, say};

use crate::options;
use crate::vocabulary::units::{ABROAD, CENTRAL_EUROPE, HOME, KYIV, MADE, OTHER_CLOCKS, TIME, UTC, ZONE_LABELS};
use crate::words::{fold, is, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    Kyiv,
    /// It follows summer time.
    CentralEurope,
    /// So many hours ahead of UTC all year.
    Fixed(i8),
}

impl From<options::TimeZone> for Clock {
    fn from(flag: options::TimeZone) -> Clock {
        match flag {
            options::TimeZone::Kyiv => Clock::Kyiv,
            options::TimeZone::Cet => Clock::CentralEurope,
            options::TimeZone::Utc => Clock::Fixed(0),
        }
    }
}

impl Clock {
    /// The clock that a text names. One after a time of day, as in `складено о 10:00 UTC`, may be only that time's.
    pub fn named_in(text: &str) -> Result<Option<Clock>, Invalid> {
        let (mut named, mut after_time) = (Vec::new(), false);
        for piece in text.split([' ', '_', '(', ')', '[', ']', ',', ';']).filter(|piece| !piece.is_empty()) {
            let is_of_a_time = std::mem::replace(&mut after_time, piece.contains(':') && !piece.ends_with(':'));
            let is_offset = piece.starts_with('+') && piece.len() == 6 && piece.find(':') == Some(3);
            if is_offset && !is_of_a_time && named.is_empty() {
                named.extend(offsets(&format!("utc{piece}")).into_iter().map(Clock::Fixed));
            }
            for word in words(piece) {
                match word {
                    _ if is_of_a_time && words(text).any(|word| is(&word, MADE)) => {}
                    _ if is_of_a_time && (is(&word, UTC) || is(&word, CENTRAL_EUROPE)) => return Err(unclear(text)),
                    _ if is(&word, UTC) => named.extend(offsets(text).into_iter().map(Clock::Fixed)),
                    _ if is(&word, CENTRAL_EUROPE) => named.push(Clock::CentralEurope),
                    _ if is(&word, "eet|eest") => named.push(Clock::Kyiv),
                    _ if is(&word, OTHER_CLOCKS) => return Err(unclear(text)),
                    _ => {}
                }
            }
        }
        named.dedup();
        let says_kyiv = || words(text).any(|word| is(&word, KYIV));
        // An offset beside a zone's name is that zone's in one season.
        let all_within = |zone: Clock, winter: i8| {
            named.iter().all(|one| [zone, Clock::Fixed(winter), Clock::Fixed(winter + 1)].contains(one))
        };
        match named[..] {
            [] if names_unknown_zone(text) => Err(unclear(text)),
            [] => Ok(None),
            _ if all_within(Clock::Kyiv, 2) && (named.len() > 1 || says_kyiv()) => Ok(Some(Clock::Kyiv)),
            _ if all_within(Clock::CentralEurope, 1) && named.contains(&Clock::CentralEurope) => {
                Ok(Some(Clock::CentralEurope))
            }
            [only] if only != Clock::Fixed(i8::MAX) => Ok(Some(only)),
            _ => Err(unclear(text)),
        }
    }

    /// The moment at which a day starts by this clock.
    pub fn midnight(self, day: Day) -> DateTime<Utc> {
        let local = day.date().and_time(NaiveTime::MIN);
        let zoned = match self {
            Clock::Kyiv => Kyiv.from_local_datetime(&local).earliest(),
            Clock::CentralEurope => Berlin.from_local_datetime(&local).earliest(),
            Clock::Fixed(hours) => return local.and_utc() - TimeDelta::hours(hours.into()),
        };
        zoned.map_or(local.and_utc(), |moment| moment.to_utc())
    }

    pub fn hours(self, day: Day) -> usize {
        // Kyiv and Central Europe change their clocks at the same moment.
        if matches!(self, Clock::Fixed(_)) { 24 } else { day.hours() }
    }

    /// Kyiv's day and hour for the hour at this place, from 1, of a day by this clock.
    pub fn in_kyiv(self, day: Day, hour: usize) -> Result<(Day, usize), Invalid> {
        if self == Clock::Kyiv {
            return Ok((day, hour));
        }
        let (day, minutes) = place_of(self.midnight(day) + TimeDelta::hours(hour as i64 - 1))?;
        Ok((day, minutes / 60 + 1))
    }

    pub fn name(self) -> Text {
        match self {
            Clock::Kyiv => say!("Kyiv's clock", "київський час"),
            Clock::CentralEurope => say!("CET, converted to Kyiv's", "CET, переведено в київський час"),
            Clock::Fixed(0) => say!("UTC, converted to Kyiv's", "UTC, переведено в київський час"),
            Clock::Fixed(hours) => {
                say!("UTC{hours:+}, converted to Kyiv's", "UTC{hours:+}, переведено в київський час")
            }
        }
    }
}

/// `Europe/Berlin`, `за московським часом`, or anything but Kyiv after `Часовий пояс`.
fn names_unknown_zone(text: &str) -> bool {
    let all: Vec<String> = words(text).collect();
    let is_abroad =
        |pair: &[String]| pair.iter().any(|word| is(word, TIME)) && pair.iter().any(|word| is(word, ABROAD));
    let is_home = || all.iter().any(|word| is(word, KYIV) || is(word, HOME));
    let is_labelled = || {
        let joined = all.concat();
        ZONE_LABELS.split('|').any(|label| joined.split_once(&fold(label)).is_some_and(|(_, after)| !after.is_empty()))
    };
    let is_listed = |piece: &str| piece.contains('/') && piece.parse::<chrono_tz::Tz>().is_ok();
    let has_listed = || text.split([' ', '(', ')', '[', ']', ',', ';', ':']).any(is_listed);
    all.windows(2).any(is_abroad) || (has_listed() || is_labelled()) && !is_home()
}

/// Kyiv's day of a moment, and the minutes that have passed in it.
pub fn place_of(moment: DateTime<Utc>) -> Result<(Day, usize), Invalid> {
    let day = Some(Day::at(moment)).filter(|day| (Day::FIRST..=Day::LAST).contains(day));
    let minutes = |day: Day| usize::try_from((moment - Clock::Kyiv.midnight(day)).num_minutes()).ok();
    day.and_then(|day| Some((day, minutes(day)?))).ok_or_else(|| {
        Invalid(say!("the time is outside the years 2000 to 2099", "час виходить за межі 2000–2099 років"))
    })
}

/// The offsets that follow `UTC` or `GMT`, as in `UTC+2/+3`. With none it is 0, and one of no whole hours is `i8::MAX`.
fn offsets(text: &str) -> Vec<i8> {
    let text = text.to_lowercase().replace(['−', '–'], "-").replace(' ', "");
    let offset = |after: &str| {
        let digits = after.strip_prefix(['+', '-'])?;
        let digits = digits.split(|sign: char| !sign.is_ascii_digit() && sign != ':').next()?.replace(':', "");
        let (hours, minutes) =
            digits.split_at(digits.len().checked_sub(2).filter(|at| *at > 0).unwrap_or(digits.len()));
        let hours = hours.parse::<i8>().ok()?;
        let is_whole = hours <= 14 && fold(minutes).trim_matches('0').is_empty();
        // In a file's name, `UTC-02-2024` is followed by a date.
        Some(if is_whole && after.starts_with('+') || hours == 0 { hours } else { i8::MAX })
    };
    let marked = text.split("utc").skip(1).chain(text.split("gmt").skip(1));
    let alternatives = |after: &str| {
        let second = after.split_once('/').and_then(|(_, second)| offset(second));
        [offset(after).unwrap_or(0)].into_iter().chain(second)
    };
    let all: Vec<i8> = marked.flat_map(alternatives).collect();
    if all.is_empty() { vec![0] } else { all }
}

pub fn unclear(text: &str) -> Invalid {
    Invalid(say!(
        "`{text}` leaves it unclear which clock the hours are by; add --time-zone kyiv, cet or utc",
        "з «{text}» не зрозуміло, за яким часом указано години; додайте --time-zone kyiv, cet або utc"
    ))
}
