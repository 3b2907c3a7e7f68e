use std::ops::ControlFlow;

use crate::FileError;

/// Takes a row that is not empty, and how many of the file's bytes have been read.
pub type Visit<'v> = dyn FnMut(&Row, u64) -> Result<ControlFlow<()>, FileError> + 'v;

/// One row of a text file or a sheet.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// From 1, as an editor or a spreadsheet counts.
    pub number: u64,
    text: String,
    /// Where each cell's text ends, and whether a workbook holds it as a number.
    cells: Vec<(usize, bool)>,
}

impl Row {
    pub fn start(&mut self, number: u64) {
        self.number = number;
        self.text.clear();
        self.cells.clear();
    }

    pub fn push(&mut self, text: &str, is_number: bool) {
        self.text.push_str(text);
        self.cells.push((self.text.len(), is_number));
    }

    /// The row with the `extra` cells after `column` made part of it again.
    pub fn rejoined(&self, column: usize, extra: usize, delimiter: char) -> Row {
        let mut row = Row { number: self.number, ..Row::default() };
        let pieces: Vec<&str> = (column..=column + extra).map(|piece| self.raw(piece)).collect();
        (0..column).for_each(|before| row.push(self.raw(before), false));
        row.push(pieces.join(&delimiter.to_string()).trim_end().trim_end_matches(delimiter), false);
        (column + extra + 1..self.width()).for_each(|after| row.push(self.raw(after), false));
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
        let unseen = |sign: char| sign.is_whitespace() || matches!(sign, '\u{200b}'..='\u{200f}' | '\u{feff}');
        let text = raw.trim_matches(unseen);
        match text.as_bytes() {
            [b'=', b'"', .., b'"'] => text.get(2..text.len() - 1).unwrap_or(text),
            [b'\'', b'0'..=b'9', ..] => text.trim_matches('\''),
            _ => text,
        }
    }

    /// A workbook's number is written with a point, and can be read in one way only.
    pub fn is_number(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.1)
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
