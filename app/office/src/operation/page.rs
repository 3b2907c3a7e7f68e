//! An answer for a person: words and tables, which a terminal prints and `--out` saves.

use std::fmt::Display;

use chrono::{DateTime, Utc};
use chrono_tz::Europe::Kyiv;
use dohovir_domain::{Day, Energy, Money};
use rust_decimal::Decimal;

#[derive(Default)]
pub struct Page {
    blocks: Vec<Block>,
}

pub enum Block {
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
    DateTime<Utc> => |moment: DateTime<Utc>| text(moment.with_timezone(&Kyiv).format("%F %T")),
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
                Block::Words(words) => lines.extend(words.lines().map(|line| Line::Caption(vec![text(line)]))),
                Block::Table(Table { headers, rows }) => {
                    lines.extend((!headers.is_empty()).then(|| Line::Header(headers.iter().map(text).collect())));
                    lines.extend(rows.into_iter().map(Line::Row));
                    lines.extend((!alone).then(|| Line::Caption(vec![Cell::Empty; 2])));
                }
            }
        }
        lines
    }

    /// Those that have anything to print.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|block| !block.is_empty())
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
