//! A site's own stream: its readings and plans, a block for each month.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::hourly_energy::HourlyEnergy;
use crate::ids::{ContractId, Eic};
use crate::text::Text;
use crate::time::Month;
use crate::units::Energy;
use crate::versioned::{Upcast, Versioned};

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
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::IntoStaticStr)]
#[serde(tag = "type", content = "data")]
#[non_exhaustive]
pub enum SiteEvent {
    ReadingsRecorded {
        month: Month,
        readings: Readings,
    },
    PlanRecorded {
        month: Month,
        plan: HourlyEnergy,
    },
    /// Some or all of `readings` stand in for missing ones. `real` is the rest, by itself.
    ReadingsEstimated {
        month: Month,
        readings: Readings,
        real: Option<Readings>,
    },
}

impl Versioned for SiteEvent {
    const UPCASTS: &'static [Upcast] = &[];

    fn type_name(&self) -> &'static str {
        self.into()
    }
}

impl Readings {
    /// All that the block holds.
    pub fn total(&self) -> Energy {
        match self {
            Readings::Hourly(hours) => hours.total(0..hours.wh().len()),
            Readings::Monthly(figures) => figures.iter().map(|(_, kwh)| *kwh).sum(),
        }
    }

    /// These, and the earlier ones wherever these have none. A block of the other kind is replaced whole.
    pub fn over(self, earlier: Option<&Readings>) -> Readings {
        match (self, earlier) {
            (Readings::Hourly(mut hours), Some(Readings::Hourly(earlier))) => {
                hours.fill_from(earlier);
                Readings::Hourly(hours)
            }
            (Readings::Monthly(given), Some(Readings::Monthly(earlier))) => {
                let mut figures = earlier.clone();
                for (id, kwh) in given {
                    match figures.iter_mut().find(|(other, _)| *other == id) {
                        Some((_, held)) => *held = kwh,
                        None => figures.push((id, kwh)),
                    }
                }
                Readings::Monthly(figures)
            }
            (given, _) => given,
        }
    }

    /// The history's sentence on them; none if they have no figure for the contract.
    pub fn words(&self, contract: &ContractId, site: Eic, month: Month) -> Option<Text> {
        let kwh = match self {
            Readings::Hourly(hours) => hours.total(0..month.hours()),
            Readings::Monthly(figures) => figures.iter().find(|(id, _)| id == contract)?.1,
        };
        Some(say!("Readings of {site} for {month}: {kwh} kWh.", "Покази об’єкта {site} за {month:#}: {kwh:#} кВт·год."))
    }
}

impl SiteEvent {
    pub fn month(&self) -> Month {
        match self {
            SiteEvent::ReadingsRecorded { month, .. }
            | SiteEvent::ReadingsEstimated { month, .. }
            | SiteEvent::PlanRecorded { month, .. } => *month,
        }
    }

    /// The block's volume, as if every missing hour were like the mean of the others. It is never billed.
    pub fn whole_month(&self) -> Energy {
        match self {
            SiteEvent::ReadingsRecorded { readings: Readings::Monthly(figures), .. }
            | SiteEvent::ReadingsEstimated { readings: Readings::Monthly(figures), .. } => {
                figures.iter().map(|(_, kwh)| *kwh).sum()
            }
            SiteEvent::ReadingsRecorded { readings: Readings::Hourly(hours), .. }
            | SiteEvent::ReadingsEstimated { readings: Readings::Hourly(hours), .. }
            | SiteEvent::PlanRecorded { plan: hours, .. } => {
                let all = hours.wh().len();
                let present = all - hours.missing(0..all).len();
                Energy::from_wh(hours.total(0..all).wh() / present.max(1) as i64 * all as i64)
            }
        }
    }
}
