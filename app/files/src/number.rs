//! Numbers as spreadsheets write them.

use dohovir_domain::{Invalid, Text, say};
use rust_decimal::Decimal;

use crate::options::DecimalMark;

/// A number's value for each decimal mark under which it is well formed.
#[derive(Clone, Copy, Debug)]
pub struct Candidates {
    point: Option<Decimal>,
    comma: Option<Decimal>,
}

impl Candidates {
    pub fn of(digits: &str) -> Candidates {
        Candidates::of_simple(digits)
            .unwrap_or_else(|| Candidates { point: read(digits, '.', ','), comma: read(digits, ',', '.') })
    }

    /// A short cut for digits with one mark between them, which nearly every number of a long file is.
    fn of_simple(text: &str) -> Option<Candidates> {
        let (mut mantissa, mut mark) = (0_i64, None);
        for (place, byte) in text.bytes().enumerate() {
            match byte {
                b'0'..=b'9' if place < 18 => mantissa = mantissa * 10 + i64::from(byte - b'0'),
                b'.' | b',' if mark.is_none() && place > 0 => mark = Some((place, byte)),
                _ => return None,
            }
        }
        let (whole, mark) = mark?;
        let decimals = text.len() - whole - 1;
        let as_decimal = Some(Decimal::new(mantissa, decimals as u32));
        let as_thousands = (decimals == 3 && whole <= 3 && !text.starts_with('0')).then(|| Decimal::from(mantissa));
        Some(match mark {
            b'.' => Candidates { point: as_decimal, comma: as_thousands },
            _ => Candidates { point: as_thousands, comma: as_decimal },
        })
    }

    pub fn with(self, mark: DecimalMark) -> Option<Decimal> {
        match mark {
            DecimalMark::Point => self.point,
            DecimalMark::Comma => self.comma,
        }
    }

    pub fn is_ambiguous(self) -> bool {
        self.point.zip(self.comma).is_some_and(|(point, comma)| point.scale() != comma.scale())
    }

    pub fn any(self) -> Option<Decimal> {
        self.point.or(self.comma)
    }
}

fn read(text: &str, mark: char, thousands: char) -> Option<Decimal> {
    let negative = text.strip_prefix(['-', '−', '–']).or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
    let unsigned = negative.or_else(|| text.strip_prefix('+')).unwrap_or(text).trim_start();
    let (unsigned, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i8>().ok()?),
        None => (unsigned, 0),
    };
    let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
    let is_gap =
        |sign: char| sign == thousands || matches!(sign, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’');
    // In `3 824,460` the space marks thousands, so the comma does not.
    if whole.contains(thousands) && whole.contains(|sign| sign != thousands && is_gap(sign)) {
        return None;
    }
    let mut groups = whole.split(is_gap);
    let first = groups.next()?;
    let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
    if !groups.all(|group| leads && group.len() == 3) || whole.len() + fraction.len() == 0 {
        return None;
    }
    let mut digits = whole.chars().filter(|sign| !is_gap(*sign)).chain(fraction.chars());
    let mantissa =
        digits.try_fold(0_i128, |sum, digit| sum.checked_mul(10)?.checked_add(digit.to_digit(10)?.into()))?;
    // `1,23E+07` is what Excel shows of a number whose last digits it has dropped.
    let scale = u32::try_from(fraction.len() as i64 - i64::from(exponent)).ok()?;
    Decimal::try_from_i128_with_scale(if negative.is_some() { -mantissa } else { mantissa }, scale).ok()
}

/// Parts a number from a unit that stands beside it: `12,5 грн`, `UAH 12.50`, `20%`.
pub fn split_unit(text: &str) -> (&str, &str) {
    if let Some(found) = ["₴", "UAH", "грн"].into_iter().find_map(|unit| Some((text.strip_prefix(unit)?.trim(), "UAH")))
    {
        return found;
    }
    let unit = text.rsplit(|sign: char| sign.is_ascii_digit()).next().unwrap_or_default();
    match unit.trim_start().starts_with(|sign: char| sign.is_alphabetic() || "%₴".contains(sign)) {
        true => (text.strip_suffix(unit).unwrap_or(text), unit.trim()),
        false => (text, ""),
    }
}

pub fn not_a_number(text: &str) -> Invalid {
    if text.len() > 20 && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',' | b'-')) {
        return Invalid(say!("`{text}` has too many digits", "у «{text}» забагато цифр"));
    }
    Invalid(say!("`{text}` is not a number", "«{text}» не є числом"))
}

pub fn ambiguous(text: &str) -> Text {
    say!(
        "`{text}` can be read in two ways, a thousand times apart, and the rest of the file does not settle it; say which is the decimal mark with --decimal comma or --decimal point",
        "«{text}» можна прочитати двояко, з різницею в тисячу разів, і решта файлу цього не прояснює; вкажіть десятковий знак: --decimal comma або --decimal point"
    )
}

/// What a file's other numbers show of its decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    decimal_point: bool,
    decimal_comma: bool,
    /// `1.234,5`
    points_in_thousands: bool,
    /// `1234` or `1 234`, which a file that puts commas in thousands would not have.
    thousands_without_commas: bool,
    /// `640`, which a file that gives three decimals to every number would not have.
    bare_wholes: bool,
    ambiguous_commas: usize,
    ambiguous_points: usize,
}

impl Marks {
    /// A day's worth of numbers that all have three digits after the mark is a format with three decimals.
    const HABIT: usize = 23;

    pub fn see(&mut self, digits: &str) {
        let candidates = Candidates::of(digits);
        let has_comma = digits.contains(',');
        match (candidates.point, candidates.comma) {
            _ if candidates.is_ambiguous() && has_comma => self.ambiguous_commas += 1,
            _ if candidates.is_ambiguous() => self.ambiguous_points += 1,
            (Some(value), comma) => {
                self.decimal_point |= comma.is_none();
                self.bare_wholes |= comma.is_some() && !value.is_zero();
                self.thousands_without_commas |= !has_comma && value.abs() >= Decimal::ONE_THOUSAND;
            }
            (None, Some(_)) => {
                self.decimal_comma = true;
                self.points_in_thousands |= digits.contains('.');
            }
            (None, None) => {}
        }
    }

    /// The decimal mark for a number such as `1,234` or `1.234`, if the file leaves no doubt.
    pub fn settle(self, digits: &str, semicolons: bool) -> Option<DecimalMark> {
        let is_habit = |own: usize, other: usize| own >= Marks::HABIT && other == 0 && !self.bare_wholes;
        let (commas, points) = (self.ambiguous_commas, self.ambiguous_points);
        match (digits.contains(','), self.decimal_point, self.decimal_comma) {
            (_, true, true) => None,
            (true, false, true) => Some(DecimalMark::Comma),
            (true, true, false) => (!self.thousands_without_commas).then_some(DecimalMark::Point),
            // Semicolons come from a locale with a decimal comma.
            (true, false, false) => (semicolons && is_habit(commas, points)).then_some(DecimalMark::Comma),
            (false, false, false) => (!semicolons || is_habit(points, commas)).then_some(DecimalMark::Point),
            // Among decimal commas a point is more often a slip of the hand than a mark of thousands.
            (false, false, true) => self.points_in_thousands.then_some(DecimalMark::Comma),
            (false, true, false) => Some(DecimalMark::Point),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::tests::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_short_cut_reads_as_the_full_rule_does(text in "[0-2]{0,4}[.,][0-9]{0,4}") {
            let Candidates { point, comma } = Candidates::of(&text);
            prop_assert_eq!((point, comma), (read(&text, '.', ','), read(&text, ',', '.')));
        }
    }
}
