//! One line of the plain hourly file, parsed eight bytes at a time.

use dohovir_domain::{Eic, HourlyEnergy, Month};

/// A line's first 24 bytes: `62Z0000000000001,2024-03`. They are checked once, and not in every line.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Key(u64, u64, u64);

impl Key {
    /// One of `count`, up to 65,536, over which keys spread evenly.
    #[inline]
    pub fn bucket(self, count: usize) -> usize {
        ((self.0 ^ self.1.rotate_left(20) ^ self.2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize % count
    }

    pub fn site(self) -> Option<Eic> {
        let bytes = [self.0, self.1].map(u64::to_le_bytes);
        let text = std::str::from_utf8(bytes.as_flattened()).ok()?;
        // The table reader takes a row that does not start with a digit for a remark or a total.
        text.parse().ok().filter(|site: &Eic| site.as_str() == text && bytes[0][0].is_ascii_digit())
    }

    pub fn month(self) -> Option<Month> {
        let [b',', y1, y2, y3, y4, b'-', m1, m2] = self.2.to_le_bytes() else { return None };
        let year = u32::from(two_digits(y1, y2)?) * 100 + u32::from(two_digits(y3, y4)?);
        Month::new(year as i32, two_digits(m1, m2)?.into())
    }
}

#[derive(Clone, Copy)]
pub struct PlainRow {
    pub key: Key,
    pub day: u8,
    pub hour: u8,
    pub wh: i32,
}

impl PlainRow {
    /// More than the longest line.
    pub const WINDOW: usize = 64;
    pub const SHORTEST: usize = 31;

    /// The row that `line` starts with, and its length with the line's end.
    #[inline(always)]
    pub fn parse(line: &[u8; PlainRow::WINDOW]) -> Option<(PlainRow, usize)> {
        let word = |at: usize| line.get(at..).and_then(<[u8]>::first_chunk).map(|bytes| u64::from_le_bytes(*bytes));
        let [b'-', d1, d2, b',', h1, h2, after, _] = word(24)?.to_le_bytes() else { return None };
        let is_long = h2 != b',';
        let [tens, ones, comma] = if is_long { [h1, h2, after] } else { [b'0', h1, h2] };

        let mut at = 30 + usize::from(is_long);
        let (whole, length) = leading_digits(word(at)?)?;
        let mut wh = whole * 1000;
        at += length;
        if *line.get(at)? == b'.' {
            let (fraction, length) = leading_digits(word(at + 1)?)?;
            wh += fraction * [100, 10, 1].get(length - 1)?;
            at += 1 + length;
        }
        at += usize::from(*line.get(at)? == b'\r');

        let key = Key(word(0)?, word(8)?, word(16)?);
        let row = PlainRow { key, day: two_digits(d1, d2)?, hour: two_digits(tens, ones)?, wh: wh as i32 };
        (comma == b',' && *line.get(at)? == b'\n' && wh <= HourlyEnergy::LIMIT_WH as u64).then_some((row, at + 1))
    }
}

#[inline]
fn two_digits(tens: u8, ones: u8) -> Option<u8> {
    (tens.is_ascii_digit() && ones.is_ascii_digit()).then(|| (tens - b'0') * 10 + (ones - b'0'))
}

/// The number that the low bytes of `word` spell, and how many digits it has: one to seven.
#[inline]
fn leading_digits(word: u64) -> Option<(u64, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let values = word ^ (EACH * b'0' as u64);
    // Adding 0x76 sets the top bit of each byte above 9. A carry spoils only bytes after the first such one.
    let others = (values.wrapping_add(EACH * 0x76) | values) & (EACH * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if !(1..=7).contains(&length) {
        return None;
    }
    // With zeros shifted in ahead, neighbours are joined into pairs, then fours, then all eight.
    let digits = values << (64 - 8 * length);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours & 0xffff) * 10_000 + (fours >> 32), length))
}
