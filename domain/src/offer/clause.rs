//! The place in an offer's text that a rule comes from.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Held as the file has it. A bare number is written as `§ 7` or `п. 7`, so that it is not taken for a figure.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Clause(String);

const BETWEEN: &str = "; ";

impl Clause {
    /// For what no clause provides.
    pub(crate) const NONE: &Clause = &Clause(String::new());

    pub(crate) fn new(place: &str) -> Clause {
        Clause(place.into())
    }

    /// Several as one, with no blanks and none twice in a row.
    pub fn join<'a>(clauses: impl Iterator<Item = &'a Clause>) -> Clause {
        let mut places: Vec<&str> = clauses.map(|clause| &*clause.0).filter(|place| !place.is_empty()).collect();
        places.dedup();
        Clause(places.join(BETWEEN))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if f.alternate() { "п. " } else { "§ " };
        for (index, place) in self.0.split(BETWEEN).enumerate() {
            let gap = if index > 0 { BETWEEN } else { "" };
            let sign = if place.starts_with(|first: char| first.is_ascii_digit()) { sign } else { "" };
            write!(f, "{gap}{sign}{place}")?;
        }
        Ok(())
    }
}
