//! A site's own stream: its readings and plans, a block for each month.

use serde::{Deserialize, Serialize};

use crate::{ContractId, Energy, HourlyEnergy, Month};

/// What a site's meter showed in one month.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Readings {
    Hourly(HourlyEnergy),
    /// A figure for each contract, since a site can change hands within a month.
    Monthly(Vec<(ContractId, Energy)>),
}

/// Each event holds the month's whole block, and replaces the one before.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data")]
#[non_exhaustive]
pub enum SiteEvent {
    ReadingsRecorded { month: Month, readings: Readings },
    PlanRecorded { month: Month, plan: HourlyEnergy },
}
