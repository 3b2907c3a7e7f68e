//! One block of an offer, in words.

use schemars::JsonSchema;
use serde::Serialize;

use crate::offer::clause::Clause;
use crate::text::Text;

/// One block of an offer, with the clause that it comes from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Provision {
    /// As in the file: `late_charges`, `price.margin`.
    pub block: String,
    pub topic: Text,
    pub clause: Clause,
    pub text: Text,
}

impl Provision {
    pub(super) fn new(block: &str, topic: Text, clause: &Clause, text: Text) -> Provision {
        Provision { block: block.into(), topic, clause: clause.clone(), text }
    }
}
