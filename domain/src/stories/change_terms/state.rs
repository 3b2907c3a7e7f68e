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
    pub(crate) signed: Month,
    /// Its term runs as if supply began on `from`.
    pub switch: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NewVersion {
    pub published: Day,
    pub from: Day,
    pub offer: Name,
    pub version: u32,
}
