//! A command's answer: one JSON value, or a page of words and aligned tables.

use std::fmt::Display;

use comfy_table::{CellAlignment, presets};
use dohovir_domain::{Day, Energy, Money};
use rust_decimal::Decimal;

use super::terminal::{Terminal, print};
use crate::failure::Failure;

pub enum Reply {
    Json(Vec<u8>),
    Page(Page),
    /// The command has written its own output.
    Written,
}

#[derive(Default)]
pub struct Page {
    blocks: Vec<Block>,
}

enum Block {
    Words(String),
    Table(Table),
}

/// With no headers, it is a list of named values.
#[derive(Default)]
pub struct Table {
    pub headers: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    Number(Decimal),
    Date(Day),
}

/// A line of a saved list.
pub enum Line {
    Header(Vec<Cell>),
    Row(Vec<Cell>),
    Caption(Vec<Cell>),
}

/// A table's row from values of any of the types that make a [`Cell`].
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::cli::reply::Cell::from($value)),*] };
}
pub(crate) use row;

/// A cell of anything that prints.
pub fn text(value: impl Display) -> Cell {
    Cell::Text(value.to_string())
}

macro_rules! cells_from {
    ($($type:ty => $cell:expr),* $(,)?) => {
        $(impl From<$type> for Cell {
            fn from(value: $type) -> Cell {
                ($cell)(value)
            }
        })*
    };
}

cells_from! {
    &str => text,
    &String => text,
    String => Cell::Text,
    Day => Cell::Date,
    Decimal => Cell::Number,
    Money => |money: Money| Cell::Number(money.hryvnias()),
    Energy => |energy: Energy| Cell::Number(energy.kwh()),
    usize => |count: usize| Cell::Number(count.into()),
    u64 => |count: u64| Cell::Number(count.into()),
    i32 => |count: i32| Cell::Number(count.into()),
    bool => |flag: bool| text(if flag { "yes" } else { "no" }),
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Cell {
        value.map_or(Cell::Empty, Into::into)
    }
}

impl Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Cell::Empty => Ok(()),
            Cell::Text(text) => text.fmt(f),
            Cell::Number(number) => number.fmt(f),
            Cell::Date(day) => day.fmt(f),
        }
    }
}

impl Page {
    /// A paragraph.
    pub fn say(&mut self, words: impl Display) -> &mut Page {
        self.blocks.push(Block::Words(words.to_string()));
        self
    }

    /// Lines with no gap between them.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl Display>) -> &mut Page {
        self.say(lines.into_iter().map(|line| line.to_string()).collect::<Vec<_>>().join("\n"))
    }

    /// Named values. One that is empty is left out.
    pub fn facts(&mut self, rows: impl IntoIterator<Item = Vec<Cell>>) -> &mut Page {
        let rows = rows.into_iter().filter(|row| row.last() != Some(&Cell::Empty));
        self.table::<&str>([], rows.map(|row| row.iter().map(text).collect()))
    }

    /// A table with no rows prints nothing.
    pub fn table<H: Display>(
        &mut self,
        headers: impl IntoIterator<Item = H>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> &mut Page {
        let headers = headers.into_iter().map(|header| header.to_string()).collect();
        self.blocks.push(Block::Table(Table { headers, rows: rows.into_iter().collect() }));
        self
    }

    /// Says so if nothing has been put on the page that would print.
    pub fn or_say(&mut self, words: impl Display) -> &mut Page {
        if self.blocks.iter().all(Block::is_empty) { self.say(words) } else { self }
    }

    pub fn next(&mut self, command: impl Display) -> &mut Page {
        self.say(format!("Next: dohovir {command}"))
    }

    /// One table stands alone, for a program to read. Several follow one another, with the words that go between.
    pub fn into_lines(self) -> Vec<Line> {
        let alone = self.blocks.iter().filter(|block| matches!(block, Block::Table(_))).count() == 1;
        let mut lines = Vec::new();
        for block in self.blocks.into_iter().filter(|block| alone || !block.is_empty()) {
            match block {
                Block::Words(words) if alone || words.starts_with("Next: ") => {}
                Block::Words(words) => lines.extend(words.lines().map(|line| Line::Caption(row![line]))),
                Block::Table(Table { headers, rows }) => {
                    lines.extend((!headers.is_empty()).then(|| Line::Header(headers.iter().map(text).collect())));
                    lines.extend(rows.into_iter().map(Line::Row));
                    lines.extend((!alone).then(|| Line::Caption(row![Cell::Empty, Cell::Empty])));
                }
            }
        }
        lines
    }

    fn render(&self) -> String {
        let block = |block: &Block| match block {
            Block::Words(words) => printable(words),
            Block::Table(table) => table.render(),
        };
        self.blocks.iter().filter(|block| !block.is_empty()).map(|one| block(one) + "\n").collect::<Vec<_>>().join("\n")
    }
}

impl Block {
    fn is_empty(&self) -> bool {
        match self {
            Block::Words(words) => words.is_empty(),
            Block::Table(table) => table.rows.is_empty(),
        }
    }
}

impl Table {
    fn render(&self) -> String {
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING);
        if !self.headers.is_empty() {
            table.set_header(self.headers.iter().map(|header| printable(header)));
        }
        table.add_rows(self.rows.iter().map(|row| row.iter().map(|cell| printable(&cell.to_string()))));
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((0, 2));
            if self.rows.iter().any(|row| matches!(row.get(index), Some(Cell::Number(_)))) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt()
    }
}

/// Names and purposes come from outside, and may hold a terminal's control codes.
pub fn printable(text: &str) -> String {
    text.replace(|sign: char| sign.is_control() && sign != '\n', " ")
}

impl Reply {
    pub fn print(self, terminal: &dyn Terminal) -> Result<(), Failure> {
        match self {
            Reply::Json(json) => print(terminal, &json).and_then(|()| print(terminal, b"\n")),
            Reply::Page(page) => print(terminal, page.render().as_bytes()),
            Reply::Written => Ok(()),
        }
    }
}
