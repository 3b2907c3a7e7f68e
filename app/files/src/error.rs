use std::fmt;
use std::sync::Arc;

use dohovir_domain::offer::Mistake;
use dohovir_domain::{Invalid, Text, say};
use serde_json::{Value, json};

use crate::words::clean;

/// Where in a file something stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: Arc<str>,
    /// From 1, as an editor or a spreadsheet counts.
    pub row: Option<u64>,
    /// A column's header, or a key.
    pub column: Option<Box<str>>,
    /// A TOML file has lines and keys, where a table has rows and columns.
    pub keyed: bool,
}

impl Place {
    pub fn at_row(&self, row: u64) -> Place {
        Place { row: Some(row), column: None, ..self.clone() }
    }

    pub fn in_column(self, column: impl Into<Box<str>>) -> Place {
        Place { column: Some(column.into()), ..self }
    }

    pub fn error(self, cause: Text) -> FileError {
        FileError {
            place: self,
            cause: Text { en: printable(&cause.en), uk: printable(&cause.uk) },
            more: Box::default(),
        }
    }

    /// One error with all the mistakes of a TOML file.
    pub fn mistakes(&self, mistakes: Vec<Mistake>) -> FileError {
        let mut errors = mistakes.into_iter().map(|Mistake { line, key, cause, .. }| {
            let (row, column) = (line.map(|line| line as u64), (!key.is_empty()).then(|| key.into()));
            Place { row, column, keyed: true, ..self.clone() }.error(cause)
        });
        let first = errors.next().unwrap_or_else(|| self.clone().error(Text::default()));
        FileError { more: errors.collect(), ..first }
    }

    pub(super) fn invalid(self, invalid: Invalid) -> FileError {
        self.error(invalid.0)
    }

    pub(super) fn note(self, remark: Text) -> Text {
        Text::of(self.error(remark))
    }
}

/// A message quotes the file, which may hold a page of text in one cell, or a terminal's control codes.
fn printable(message: &str) -> String {
    const END: usize = 300;
    let signs: Vec<char> = clean(message).replace('\n', " ").chars().collect();
    match signs.len() > 2 * END {
        true => signs.iter().take(END).chain(&['…']).chain(signs.iter().skip(signs.len() - END)).collect(),
        false => signs.into_iter().collect(),
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(row) = self.row {
            let word = if self.keyed { "line" } else { "row" };
            say!(", {word} {row}", ", рядок {row}").fmt(f)?;
        }
        if let Some(column) = self.column.as_deref().map(printable) {
            let word = if self.keyed { say!("key", "ключ") } else { say!("column", "стовпець") };
            say!(", {word} `{column}`", ", {word:#} «{column}»").fmt(f)?;
        }
        Ok(())
    }
}

/// Why a file is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    pub place: Place,
    pub cause: Text,
    /// The file's later mistakes, if its reader goes on past the first.
    pub more: Box<[FileError]>,
}

impl FileError {
    /// Adds the place of the first mistake, and the list of them all, to a JSON error.
    pub fn add_to(&self, error: &mut Value) {
        let Place { file, row, column, .. } = &self.place;
        let one = |FileError { place, cause, .. }: &FileError| json!({ "row": place.row, "column": place.column, "message": cause });
        (error["file"], error["row"], error["column"]) = (json!(file), json!(row), json!(column));
        error["mistakes"] = [self].into_iter().chain(&self.more).map(one).collect();
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FileError { place, cause, more } = self;
        say!("{place}: {cause}", "{place:#}: {cause:#}").fmt(f)?;
        more.iter().try_for_each(|next| say!("\n{next}", "\n{next:#}").fmt(f))
    }
}

impl std::error::Error for FileError {}

/// What a file holds, with what the operator should know of how it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Read<T> {
    pub value: T,
    pub notes: Vec<Text>,
}
