//! The fault of a long plain file, found without reading all that comes before it on one core.
//!
//! The table reader is shown the file from its first row that is not plain. Its refusal of that row stands only if no
//! other row could excuse it.

use std::ops::Range;

use foldhash::HashMap;
use rayon::prelude::*;

use super::gathered::Gathered;
use super::plain_row::{Key, PlainRow};
use super::{fast, table};
use crate::format::Format;
use crate::options::{DateOrder, DecimalMark};
use crate::{FileError, Input, Place, ReadOptions};

const CHUNKS_AT_ONCE: usize = 256;

pub fn find(input: &Input, options: &ReadOptions, chunk_bytes: usize) -> Option<FileError> {
    let start = fast::first_row(input, options).filter(|_| input.size() > chunk_bytes as u64)?;
    let (chunks, mut row) = ((input.size() - start).div_ceil(chunk_bytes as u64) as usize, 2);
    for first in (0..chunks).step_by(CHUNKS_AT_ONCE) {
        let batch = (first..chunks.min(first + CHUNKS_AT_ONCE)).into_par_iter();
        let scan = |bytes: &mut Vec<u8>, chunk: usize| {
            let offset = start - 1 + chunk as u64 * chunk_bytes as u64;
            let own = fast::load(input, offset, chunk_bytes, bytes)?;
            let (lines, odd) = plain_lines(bytes, own)?;
            Some((lines, odd.map(|at| offset + at as u64)))
        };
        for scanned in batch.map_init(Vec::new, scan).collect::<Vec<_>>() {
            let (lines, odd) = scanned?;
            row += lines;
            if let Some(offset) = odd {
                let error = refusal(input, options, offset)?;
                return Some(FileError { place: Place { row: Some(row), ..error.place }, ..error });
            }
        }
    }
    None
}

/// How many sound lines the range starts with, and where the line after them is, if that is in the range.
fn plain_lines(bytes: &[u8], Range { start: mut at, end }: Range<usize>) -> Option<(u64, Option<usize>)> {
    let (mut calendars, mut known, mut lines) = (HashMap::default(), None::<(Key, fast::DayStarts)>, 0);
    let mut has_its_hour = |row: &PlainRow| {
        if known.is_none_or(|(key, _)| key != row.key) {
            let month = row.key.site().and(row.key.month())?;
            known = Some((row.key, *calendars.entry(month).or_insert_with(|| fast::day_starts(month))));
        }
        let [first, next] = *known.as_ref()?.1.get(usize::from(row.day).checked_sub(1)?..)?.first_chunk()?;
        Some((1..=next - first).contains(&row.hour.into()))
    };
    while at < end {
        let window = bytes.get(at..)?.first_chunk()?;
        let row = PlainRow::parse(window).filter(|(row, _)| has_its_hour(row) == Some(true));
        let Some(length) = row.map(|(_, length)| length).or_else(|| fast::empty_line(window)) else {
            return Some((lines, Some(at)));
        };
        (at, lines) = (at + length, lines + 1);
    }
    Some((lines, None))
}

/// What the table reader says of the row at `offset`, whatever the rest of the file settles.
fn refusal(input: &Input, options: &ReadOptions, offset: u64) -> Option<FileError> {
    let mut rows = Vec::new();
    input.fill(offset, fast::CHUNK_BYTES, &mut rows).ok()?;
    let line = std::str::from_utf8(rows.split(|byte| b"\r\n".contains(byte)).next()?).ok()?;
    let has_keys =
        line.contains(',') && line.split(',').take(3).all(|cell| cell.starts_with(|sign: char| sign.is_ascii_digit()));
    // A total, a missing date, a quoted field, a time of day and an hour by the clock are read by the rows round them.
    if line.contains(['"', ':']) || !has_keys {
        return None;
    }
    let is_last_hour = line.split(',').nth(2).is_some_and(|hour| hour.starts_with("24"));
    let part = Input::from_bytes(input.name(), [fast::HEADER, b"\n", &rows].concat());
    let [one, other] = [DateOrder::Dmy, DateOrder::Mdy].map(|order| {
        let (date_order, decimal) = (options.date_order.or(Some(order)), Some(DecimalMark::Point));
        let options = &ReadOptions { date_order, decimal, ..options.clone() };
        table::read(&part, Format::of(&part, options).ok()?, options, &|_| (), &mut Gathered::default()).err()
    });
    let is_own =
        |Place { row, column, .. }: &Place| *row == Some(2) && !(is_last_hour && column.as_deref() == Some("hour"));
    one.filter(|error| is_own(&error.place) && other.as_ref() == Some(error))
}
