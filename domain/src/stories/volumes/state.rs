//! The volumes that are declared.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::Eic;
use crate::units::Energy;

/// A site's declared volume in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Declared {
    pub(crate) site: Eic,
    pub kwh: Energy,
    pub(crate) source: VolumeSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum VolumeSource {
    Figure,
    Plan,
    /// A plan that lacks some of the month's hours, which may be days without supply.
    PartPlan,
    /// Nothing was declared, so an earlier month's metered volume stands in.
    Deemed,
}
