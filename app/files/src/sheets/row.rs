//! A row of cells. Every table's text comes in here, and is cleaned here.

use std::borrow::Cow;
use std::ops::ControlFlow;

use crate::words::clean;
use crate::{FileError, Input, limits};

/// Takes a row that is not empty, and how many of the file's bytes have been read.
pub type Visit<'v> = dyn FnMut(&Row, u64) -> Result<ControlFlow<()>, FileError> + 'v;

/// One row of a text file or a sheet.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// From 1, as an editor or a spreadsheet counts.
    pub number: u64,
    /// Its workbook counts days from 1904, and not from 1900.
    pub counts_from_1904: bool,
    text: String,
    /// Where each cell's text ends.
    cells: Vec<(usize, Content)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Text,
    /// Written with a point, so that it can be read in one way only.
    Number,
    /// A formula whose result the workbook does not hold.
    Uncalculated,
}

/// Rows that are kept in memory, within the limits for all of a file's sheets.
#[derive(Default)]
pub struct Held {
    rows: Vec<Row>,
    cells: usize,
    bytes: usize,
}

impl Held {
    pub fn add(&mut self, input: &Input, row: &Row) -> Result<(), FileError> {
        // A row takes as much memory as some four cells.
        (self.cells, self.bytes) = (self.cells + row.width().max(4), self.bytes + row.bytes());
        if row.width() > limits::COLUMNS || row.bytes() > limits::ROW_BYTES {
            return Err(input.place().at_row(row.number).error(limits::row_too_long()));
        }
        if self.cells > limits::HELD_CELLS || self.bytes > 2 * limits::HELD_BYTES as usize {
            return Err(input.place().error(limits::too_many_cells()));
        }
        self.rows.extend((!row.is_empty()).then(|| row.clone()));
        Ok(())
    }

    pub fn take(&mut self) -> Vec<Row> {
        std::mem::take(&mut self.rows)
    }
}

impl Row {
    pub fn start(&mut self, number: u64) {
        self.number = number;
        self.text.clear();
        self.cells.clear();
    }

    pub fn push(&mut self, text: &str, content: Content) {
        self.text.push_str(&clean(text));
        self.cells.push((self.text.len(), content));
    }

    /// Adds empty cells, until it is so wide.
    pub fn skip_to(&mut self, width: usize) {
        (self.width()..width).for_each(|_| self.push("", Content::Text));
    }

    /// The row with the `extra` cells after `column` made part of it again.
    pub fn rejoined(&self, column: usize, extra: usize, delimiter: char) -> Row {
        let mut row = Row { number: self.number, ..Row::default() };
        let pieces: Vec<&str> = (column..=column + extra).map(|piece| self.raw(piece)).collect();
        (0..column).for_each(|before| row.push(self.raw(before), Content::Text));
        row.push(pieces.join(&delimiter.to_string()).trim_end().trim_end_matches(delimiter), Content::Text);
        (column + extra + 1..self.width()).for_each(|after| row.push(self.raw(after), Content::Text));
        row
    }

    /// How many cells it has, the empty ones too.
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn raw(&self, column: usize) -> &str {
        let start = column.checked_sub(1).and_then(|before| self.cells.get(before)).map_or(0, |cell| cell.0);
        self.cells.get(column).and_then(|cell| self.text.get(start..cell.0)).unwrap_or_default()
    }

    /// A cell without its padding, or the marks with which Excel is told to keep digits as text.
    pub fn cell(&self, column: usize) -> &str {
        let raw = self.raw(column);
        if matches!(raw.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'9', .., b'0'..=b'9' | b'A'..=b'Z']) {
            return raw;
        }
        let text = raw.trim();
        match text.as_bytes() {
            [b'=', b'"', .., b'"'] => text.get(2..text.len() - 1).unwrap_or(text),
            [b'\'', b'0'..=b'9', ..] => text.trim_matches('\''),
            _ => text,
        }
    }

    /// A cell that may hold a date, with a serial number as a workbook from 1900 would have it.
    pub fn dated(&self, column: usize) -> Cow<'_, str> {
        const DAYS_FROM_1900_TO_1904: u32 = 1462;
        let text = self.cell(column);
        let days = text.split(['.', ',']).next().filter(|days| self.counts_from_1904 && days.len() == 5);
        let serial = days.and_then(|days| days.parse::<u32>().ok());
        serial.map_or(text.into(), |serial| (serial + DAYS_FROM_1900_TO_1904).to_string().into())
    }

    pub fn is_number(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.1 == Content::Number)
    }

    pub fn is_uncalculated(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.1 == Content::Uncalculated)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.filled().next().is_none()
    }
}
