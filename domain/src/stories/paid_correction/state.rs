//! The corrections that wait for their money, and those that got it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::Eic;
use crate::invoice::InvoiceIndex;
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

/// A correction that was paid for, and took effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Corrected {
    pub(crate) request: Request,
    pub(crate) day: Day,
    /// None if the month had no advance to change.
    pub(crate) invoice: Option<InvoiceIndex>,
    /// Money of that day or before has been reversed since.
    pub(crate) in_doubt: bool,
}
