//! What a reader expects of a table.

use crate::vocabulary::senses::Sense;

/// A column that a reader looks for.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub kind: Kind,
    /// Its headers without their units, best first, as `words::rank` takes them. The first is its name in the plain file.
    headers: &'static str,
    /// Among several that fit, the one that says such a thing is read.
    pub prefers: &'static [Sense],
    /// Numbers that are described so are not what it holds.
    pub refuses: &'static [Sense],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It starts with a digit in every row of data: a site, an hour.
    Code,
    /// A day or a month that every row of data has.
    Date,
    Number,
    Text,
}

impl Column {
    pub const fn new(kind: Kind, headers: &'static str) -> Column {
        Column { kind, headers, prefers: &[], refuses: &[] }
    }

    pub const fn preferring(self, prefers: &'static [Sense]) -> Column {
        Column { prefers, ..self }
    }

    pub const fn refusing(self, refuses: &'static [Sense]) -> Column {
        Column { refuses, ..self }
    }

    pub const fn headers(&self) -> &'static str {
        self.headers
    }

    pub fn name(&self) -> &'static str {
        self.headers.split('|').next().unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
pub struct Form {
    /// A header goes to the first of these that it fits. Values across are of the first that holds numbers.
    pub columns: &'static [&'static Column],
    /// The plain file's header, for messages.
    pub plain: &'static str,
    /// With hours across, the column that the first one is if it has no known header.
    pub across_from: Option<&'static Column>,
    /// If some sheets have this in their names, only they are read.
    pub sheet: Option<&'static str>,
    /// Its numbers are quantities, whose total is their sum, and not prices.
    pub adds_up: bool,
}
