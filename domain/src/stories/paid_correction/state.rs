//! The corrections that wait for their money.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::Eic;
use crate::time::Day;
use crate::units::Energy;

/// A volume correction that has not been paid for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Request {
    pub site: Eic,
    pub kwh: Energy,
    pub(crate) day: Day,
    pub cut_off: Day,
    /// A payment that is recorded late can still bring it into effect.
    pub lapsed: bool,
}
