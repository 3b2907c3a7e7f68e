use std::fmt;
use std::sync::Arc;

use dohovir_domain::{Invalid, Text, say};

/// Where in a file something stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: Arc<str>,
    /// From 1, as an editor or a spreadsheet counts.
    pub row: Option<u64>,
    /// A column's header, or a key.
    pub column: Option<String>,
}

impl Place {
    pub fn at_row(&self, row: u64) -> Place {
        Place { file: self.file.clone(), row: Some(row), column: None }
    }

    pub fn in_column(self, column: impl Into<String>) -> Place {
        Place { column: Some(column.into()), ..self }
    }

    pub fn error(self, cause: Text) -> FileError {
        FileError { place: self, cause: Text { en: printable(&cause.en), uk: printable(&cause.uk) } }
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
    let signs: Vec<char> = message.chars().map(|sign| if sign.is_control() { ' ' } else { sign }).collect();
    match signs.len() > 2 * END {
        true => signs.iter().take(END).chain(&['…']).chain(signs.iter().skip(signs.len() - END)).collect(),
        false => signs.into_iter().collect(),
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(row) = self.row {
            say!(", row {row}", ", рядок {row}").fmt(f)?;
        }
        if let Some(column) = self.column.as_deref().map(printable) {
            say!(", column `{column}`", ", стовпець «{column}»").fmt(f)?;
        }
        Ok(())
    }
}

/// Why a file is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    pub place: Place,
    pub cause: Text,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FileError { place, cause } = self;
        say!("{place}: {cause}", "{place:#}: {cause:#}").fmt(f)
    }
}

impl std::error::Error for FileError {}

/// What a file holds, with what the operator should know of how it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Read<T> {
    pub value: T,
    pub notes: Vec<Text>,
}
