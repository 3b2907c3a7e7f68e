//! The offers and prices that a contract has been on.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::ids::Name;
use crate::time::{Day, Month};
use crate::units::Price;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Engagement {
    pub(crate) noticed: Day,
    pub from: Day,
    pub offer: Name,
    pub(crate) version: u32,
    pub(crate) terms: BTreeMap<Name, Price>,
    /// Those of them that were agreed for this very day on. The others go on from the engagement before.
    pub(crate) own_terms: Vec<Name>,
    pub(crate) signed: Month,
    /// Its term runs as if supply began on `from`.
    pub switch: bool,
}

impl Engagement {
    /// A contract's first, on a version of an offer.
    pub(crate) fn joining(
        noticed: Day,
        (offer, version): (Name, u32),
        terms: BTreeMap<Name, Price>,
        signed: Month,
    ) -> Engagement {
        let own_terms = terms.keys().cloned().collect();
        Engagement { noticed, from: Day::FIRST, offer, version, terms, own_terms, signed, switch: false }
    }

    /// Whether a price that was agreed for an earlier month goes on into this one.
    pub(crate) fn inherits(&self, term: &Name) -> bool {
        !self.switch && !self.own_terms.contains(term)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NewVersion {
    pub published: Day,
    pub from: Day,
    pub offer: Name,
    pub version: u32,
}
