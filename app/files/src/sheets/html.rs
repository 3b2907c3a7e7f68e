//! The tables of an HTML page, which many programs save under the name of an Excel file.

use encoding_rs::Encoding;
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::row::{Content, Held, Row};
use crate::encoding::Decoded;
use crate::format::Format;
use crate::words::one_line;
use crate::{FileError, Input, limits, xml};

/// The rows of all its tables. Each paragraph outside them is a row of one cell, and so a title or a caption.
pub fn rows(input: &Input, encoding: &'static Encoding) -> Result<Vec<Row>, FileError> {
    input.at_most(limits::HELD_BYTES)?;
    let text = Decoded::new(input, encoding).whole()?;
    // The tokenizer holds a tag whole, with all its attributes.
    if text.split('<').any(|run| run.len() > limits::XML_RUN_BYTES) {
        return Err(input.place().error(limits::row_too_long()));
    }
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut page = Page::new(input);
    for Ok(token) in Tokenizer::new_with_emitter(text.as_str(), emitter) {
        match token {
            Token::StartTag(tag) => page.open(&tag)?,
            Token::EndTag(tag) => page.close(&tag.name)?,
            Token::String(text) if !page.is_in_code => page.text.push_str(&String::from_utf8_lossy(&text)),
            _ => {}
        }
        if page.text.len() + page.row.bytes() > limits::XML_RUN_BYTES || page.row.width() > limits::COLUMNS {
            return Err(input.place().at_row(page.row.number).error(limits::row_too_long()));
        }
    }
    match (page.has_table, page.depth) {
        (false, _) => Err(Format::Html(encoding).unexpected(input)),
        (true, 0) => page.end_row().map(|()| page.held.take()),
        (true, _) => Err(input.place().error(xml::cut_short())),
    }
}

struct Page<'a> {
    input: &'a Input,
    held: Held,
    row: Row,
    text: String,
    /// How many columns and rows the open cell spans.
    cell: Option<(usize, u64)>,
    /// For each column, the last row that a cell from above covers.
    covered: Vec<u64>,
    depth: usize,
    has_table: bool,
    is_in_code: bool,
}

impl<'a> Page<'a> {
    fn new(input: &'a Input) -> Page<'a> {
        let (mut row, held, text, covered) = (Row::default(), Held::default(), String::new(), Vec::new());
        row.start(1);
        Page { input, held, row, text, cell: None, covered, depth: 0, has_table: false, is_in_code: false }
    }

    fn open(&mut self, tag: &StartTag<()>) -> Result<(), FileError> {
        let span = |name: &[u8]| {
            let (_, value) = tag.attributes.iter().find(|(key, _)| key.as_slice() == name)?;
            str::from_utf8(value).ok()?.trim().parse::<u16>().ok().filter(|count| *count > 0)
        };
        match tag.name.as_slice() {
            b"table" if self.depth == limits::XML_DEPTH => return Err(self.input.place().error(limits::too_deep())),
            b"table" => {
                self.end_row()?;
                (self.depth, self.has_table) = (self.depth + 1, true);
            }
            b"td" | b"th" => {
                self.end_cell();
                self.cell = Some((span(b"colspan").unwrap_or(1).into(), span(b"rowspan").unwrap_or(1).into()));
            }
            b"script" | b"style" | b"xml" => self.is_in_code = true,
            name => self.part(name)?,
        }
        Ok(())
    }

    fn close(&mut self, name: &[u8]) -> Result<(), FileError> {
        match name {
            b"table" => {
                self.end_row()?;
                self.covered.clear();
                self.depth = self.depth.saturating_sub(1);
            }
            b"td" | b"th" => self.end_cell(),
            // A row that cells from above cover wholly still counts.
            b"tr" if self.row.width() == 0 && self.cell.is_none() => self.row.start(self.row.number + 1),
            b"script" | b"style" | b"xml" => self.is_in_code = false,
            name => self.part(name)?,
        }
        Ok(())
    }

    /// A tag that parts one text from the next.
    fn part(&mut self, name: &[u8]) -> Result<(), FileError> {
        match name {
            b"tr" => return self.end_row(),
            b"br" | b"p" | b"div" | b"title" | b"caption" | b"li" | [b'h', b'1'..=b'6'] => match self.cell {
                Some(_) => self.text.push(' '),
                None => return self.end_row(),
            },
            _ => {}
        }
        Ok(())
    }

    fn end_cell(&mut self) {
        let text = one_line(&std::mem::take(&mut self.text));
        let Some((columns, rows)) = self.cell.take().or((!text.is_empty()).then_some((1, 1))) else { return };
        let is_covered = |column: &usize| self.covered.get(*column).is_some_and(|last| *last >= self.row.number);
        let first = (self.row.width()..).find(|column| !is_covered(column)).unwrap_or_default();
        let end = (first + columns).min(limits::COLUMNS).max(first + 1);
        self.row.skip_to(first);
        self.row.push(&text, Content::Text);
        self.row.skip_to(end);
        self.covered.resize(self.covered.len().max(end), 0);
        self.covered.iter_mut().take(end).skip(first).for_each(|last| *last = self.row.number + rows - 1);
    }

    fn end_row(&mut self) -> Result<(), FileError> {
        self.end_cell();
        if self.row.width() > 0 {
            self.held.add(self.input, &self.row)?;
            self.row.start(self.row.number + 1);
        }
        Ok(())
    }
}
