//! Rows of CSV. Banks leave bare quotes in unquoted fields, so a quote counts only if it is closed as RFC 4180 says.

use std::ops::ControlFlow;

use encoding_rs::Encoding;

use super::row::{Content, Row, Visit};
use crate::encoding::Decoded;
use crate::{FileError, Input, limits};

pub const DELIMITERS: [u8; 4] = *b",;\t|";

/// Text of several lines with this many delimiters is rows between two stray quotes, and not one field.
const DELIMITERS_OF_A_ROW: usize = 10;

pub fn scan(input: &Input, encoding: &'static Encoding, delimiter: u8, visit: &mut Visit) -> Result<(), FileError> {
    let mut text = Decoded::new(input, encoding);
    let mut row = Row::default();
    while text.advance()? {
        row.start(text.line());
        let length = split(text.ahead(), delimiter, &mut row);
        if length > limits::ROW_BYTES || row.width() > limits::COLUMNS {
            return Err(input.place().at_row(row.number).error(limits::row_too_long()));
        }
        text.consume(length)?;
        if !row.is_empty() && visit(&row, text.offset())? == ControlFlow::Break(()) {
            break;
        }
    }
    Ok(())
}

/// Fills `row` from the start of `text`, and gives the bytes that it took.
fn split(text: &str, delimiter: u8, row: &mut Row) -> usize {
    let mut rest = text;
    loop {
        let after = if let Some((field, after)) = quoted(rest, delimiter) {
            row.push(&field.replace("\"\"", "\""), Content::Text);
            after
        } else {
            let end = memchr::memchr2(delimiter, b'\n', rest.as_bytes()).unwrap_or(rest.len());
            let (field, after) = rest.split_at(end);
            row.push(field, Content::Text);
            after
        };
        rest = after.get(1..).unwrap_or_default();
        if after.as_bytes().first() != Some(&delimiter) || row.width() > limits::COLUMNS {
            return text.len() - rest.len();
        }
    }
}

/// The inside of the quoted field that `text` starts with, and what follows it.
fn quoted(text: &str, delimiter: u8) -> Option<(&str, &str)> {
    let inside = text.trim_start_matches(' ').strip_prefix('"')?;
    let mut end = 0;
    loop {
        end += inside.get(end..)?.find('"')?;
        if !inside.get(end..)?.starts_with("\"\"") {
            break;
        }
        end += 2;
    }
    let (field, after) = (inside.get(..end)?, inside.get(end + 1..)?.trim_start_matches(' '));
    let closed = after.bytes().next().is_none_or(|next| next == delimiter || next == b'\n');
    let holds_rows =
        || field.contains('\n') && field.bytes().filter(|byte| *byte == delimiter).count() >= DELIMITERS_OF_A_ROW;
    (closed && !holds_rows()).then_some((field, after))
}
