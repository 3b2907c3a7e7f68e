//! What is wrong in a file, and where.

use crate::text::Text;

/// Something wrong in a TOML file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// From 1. None for what the file lacks altogether.
    pub line: Option<usize>,
    /// Such as `price.margin.rate`, with the items of a list counted from 1; empty for the line as a whole.
    pub key: String,
    pub cause: Text,
}

/// The keys that lead to a value. A list's place is a key too.
pub(in crate::offer) type Path = Vec<String>;

pub(super) fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
}
