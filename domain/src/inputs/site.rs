//! A site's own stream: its readings and plans, a block for each month.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{ContractId, Energy, HourlyEnergy, Month};

/// What a site's meter showed in one month.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Readings {
    Hourly(HourlyEnergy),
    /// A figure for each contract, since a site can change hands within a month.
    Monthly(Vec<(ContractId, Energy)>),
}

/// Each event holds the month's whole block, and replaces the one before.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "type", content = "data")]
#[non_exhaustive]
pub enum SiteEvent {
    ReadingsRecorded { month: Month, readings: Readings },
    PlanRecorded { month: Month, plan: HourlyEnergy },
}

impl SiteEvent {
    /// The block's volume, as if every missing hour were like the mean of the others. It is never billed.
    pub fn whole_month(&self) -> Energy {
        match self {
            SiteEvent::ReadingsRecorded { readings: Readings::Monthly(figures), .. } => {
                figures.iter().map(|(_, kwh)| *kwh).sum()
            }
            SiteEvent::ReadingsRecorded { readings: Readings::Hourly(hours), .. }
            | SiteEvent::PlanRecorded { plan: hours, .. } => {
                let all = hours.wh().len();
                let present = all - hours.missing(0..all).len();
                Energy::from_wh(hours.total(0..all).wh() / present.max(1) as i64 * all as i64)
            }
        }
    }
}
