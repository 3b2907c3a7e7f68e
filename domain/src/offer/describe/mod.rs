//! An offer's terms in plain words.

/// The phrases that are there, with semicolons between.
macro_rules! phrases {
    ($($phrase:expr),+ $(,)?) => {
        Text::join(&[$(Option::<Text>::from($phrase)),+].into_iter().flatten().collect::<Vec<_>>(), "; ")
    };
}

mod changes;
mod life;
mod payment;
mod price;
mod sanctions;
mod words;

use schemars::JsonSchema;
use serde::Serialize;

pub use self::changes::Change;
use super::{Clause, Offer};
use crate::Text;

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
    fn new(block: &str, topic: Text, clause: &Clause, text: Text) -> Provision {
        Provision { block: block.into(), topic, clause: clause.clone(), text }
    }
}

impl Offer {
    pub fn provisions(&self) -> Vec<Provision> {
        let parts =
            [life::provisions(self), price::provisions(self), payment::provisions(self), sanctions::provisions(self)];
        parts.into_iter().flatten().collect()
    }
}
