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

/// The minutes since midnight of `1`, `1.0`, `01:00` or `01:00:00`.
fn minutes(time: &str) -> Option<usize> {
    let mut parts = time.trim().split([':', '.', ',']).map(|part| part.parse::<u8>().ok().map(usize::from));
    let (hour, minute) = (parts.next()??, parts.next().unwrap_or(Some(0))?);
    (minute < 60 && parts.all(|second| second == Some(0))).then_some(hour * 60 + minute)
}

pub fn finer_than_hours(sign: &str) -> Text {
    say!(
        "the file has 15-minute or half-hour periods (`{sign}`), and billing is by the hour; export it by the hour",
        "у файлі 15-хвилинні або півгодинні періоди («{sign}»), а розрахунки погодинні; вивантажте погодинні дані"
    )
}
