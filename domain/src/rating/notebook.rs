//! The steps of a calculation, in words.

use schemars::JsonSchema;
use serde::Serialize;

use crate::ids::{Eic, Name};
use crate::offer::Clause;
use crate::text::Text;

/// One step of an invoice's explanation: a formula with the numbers put in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Working {
    pub site: Option<Eic>,
    pub item: Name,
    pub clause: Clause,
    pub formula: Text,
}

/// Collects the workings of a calculation, or skips the cost of wording them.
#[derive(Default)]
pub(crate) struct Notebook(Option<Vec<Working>>);

impl Notebook {
    pub(crate) fn open() -> Notebook {
        Notebook(Some(Vec::new()))
    }

    pub(crate) fn note(&mut self, site: Option<Eic>, item: &Name, clause: &Clause, formula: impl FnOnce() -> Text) {
        if let Some(workings) = &mut self.0 {
            workings.push(Working { site, item: item.clone(), clause: clause.clone(), formula: formula() });
        }
    }

    pub(crate) fn close(self) -> Vec<Working> {
        self.0.unwrap_or_default()
    }
}
