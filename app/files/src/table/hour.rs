//! The labels of hours: `1`, `01:00`, `00:00-01:00`, `Год1`.

use dohovir_domain::{Invalid, Text, say};

use crate::options::HourLabel;
use crate::words::{fold, is};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hour {
    /// The hour's place in its day, from 1.
    Numbered(usize),
    /// What the clock shows at the hour's end, which on two days a year is not its place.
    Ending(usize),
}

impl Hour {
    pub fn parse(text: &str, edge: Option<HourLabel>) -> Result<Hour, Invalid> {
        let not_an_hour = || {
            Invalid(say!(
                "`{text}` is not an hour; write 1, 01:00 or 00:00-01:00",
                "«{text}» не є годиною; запишіть 1, 01:00 або 00:00-01:00"
            ))
        };
        let shift = usize::from(edge == Some(HourLabel::Start));
        if let Ok(number) = text.parse::<u8>() {
            return Ok(Hour::Numbered(usize::from(number) + shift));
        }
        let is_digit = |sign: char| sign.is_ascii_digit();
        let label = text.trim_matches(|sign| !is_digit(sign));
        let (before, after) = text.split_once(label).ok_or_else(not_an_hour)?;
        let is_word = |word: &str| word.is_empty() || is(&fold(word), "год|година|г|h|hr|hour|he|час|ч");
        let half = Some(fold(after)).filter(|word| is(word, "am|pm")).map(|word| if word == "AM" { 0 } else { 12 });
        if !is_word(before) || !(is_word(after) || half.is_some()) || before.starts_with(['-', '−']) {
            return Err(not_an_hour());
        }
        if let Some((from, until)) = label.split_once(['-', '–', '—']) {
            let (from, until) = minutes(from).zip(minutes(until)).ok_or_else(not_an_hour)?;
            // Where the clock changes, 02:00-04:00 and 03:00-03:00 are each one hour.
            let at_change = matches!((from, until), (120 | 180, 180 | 240 | 300));
            return match (until + 1440 - from % 1440) % 1440 {
                _ if from % 60 != 0 => Err(Invalid(finer_than_hours(text))),
                length if at_change || length == 59 || length == 60 => Ok(Hour::Ending(from / 60 + 1)),
                1..59 => Err(Invalid(finer_than_hours(text))),
                _ => Err(not_an_hour()),
            };
        }
        match minutes(label).ok_or_else(not_an_hour)? {
            time if time % 60 != 0 => Err(Invalid(finer_than_hours(text))),
            time if label.contains(':') => {
                Ok(Hour::Ending(half.map_or(time / 60, |half| time / 60 % 12 + half) + shift))
            }
            time if half.is_none() => Ok(Hour::Numbered(time / 60 + shift)),
            _ => Err(not_an_hour()),
        }
    }

    pub fn number(self) -> usize {
        match self {
            Hour::Numbered(number) | Hour::Ending(number) => number,
        }
    }
}

/// The label of a period of any length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// Its place in its day.
    Numbered(usize),
    /// A time of day, in minutes.
    At(usize),
    /// A span, by its start.
    From(usize),
}

impl Timing {
    pub fn parse(text: &str) -> Option<Timing> {
        match text.split_once(['-', '–', '—']) {
            Some((from, until)) if from.contains(':') => minutes(until).and(minutes(from)).map(Timing::From),
            None if text.contains(':') => minutes(text).map(Timing::At),
            _ => text.parse::<u8>().ok().map(|number| Timing::Numbered(number.into())),
        }
    }

    /// The minute of the day at which a period of `step` minutes starts. A label of 0 for an end gives one below zero.
    pub fn start(self, step: usize, edge: Option<HourLabel>) -> Option<isize> {
        let back = if edge == Some(HourLabel::Start) { 0 } else { step };
        let (minute, back) = match self {
            Timing::Numbered(number) => (number * step, back),
            Timing::At(minute) => (minute, back),
            Timing::From(minute) => (minute, 0),
        };
        minute.is_multiple_of(step).then_some(minute as isize - back as isize)
    }
}

/// The minutes since midnight of `1`, `1.0`, `01:00` or `01:00:00`.
fn minutes(time: &str) -> Option<usize> {
    let mut parts = time.trim().split([':', '.', ',']).map(|part| part.parse::<u8>().ok().map(usize::from));
    let (hour, minute) = (parts.next()??, parts.next().unwrap_or(Some(0))?);
    (minute < 60 && parts.all(|second| second == Some(0))).then_some(hour * 60 + minute)
}

pub fn finer_than_hours(sign: &str) -> Text {
    say!(
        "the file has 15-minute, half-hour or other short periods (`{sign}`). Only volumes are summed to hours, and only if their periods run evenly through the day; export it by the hour, or add --hour-label start if periods are named by their starts",
        "у файлі 15-хвилинні, півгодинні чи інші короткі періоди («{sign}»). У години підсумовують лише обсяги, і лише якщо періоди рівномірно вкривають добу; вивантажте погодинні дані або додайте --hour-label start, якщо періоди названо за їхнім початком"
    )
}
