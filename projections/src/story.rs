//! A contract's events in plain words.

use dohovir_domain::{Contract, ContractEvent, ContractId, Day, Eic, Month, Readings, Text, Topic};
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Told {
    pub contract: ContractId,
    #[serde(rename = "date")]
    pub day: Day,
    pub kind: Topic,
    /// The event's type in the log.
    pub event: &'static str,
    pub text: Text,
}

impl Told {
    /// `contract` is the state at any time after the event.
    pub fn of(contract: &Contract, ContractEvent { day, happened }: &ContractEvent) -> Told {
        let (kind, event, text) = (happened.topic(), happened.into(), happened.words(contract));
        Told { contract: contract.id.clone(), day: *day, kind, event, text }
    }

    /// A version of a site's readings, which is an event of the site's own stream.
    pub fn of_readings(contract: &Contract, day: Day, site: Eic, month: Month, readings: &Readings) -> Option<Told> {
        let text = readings.words(&contract.id, site, month)?;
        Some(Told { contract: contract.id.clone(), day, kind: Topic::Reading, event: "ReadingsRecorded", text })
    }
}
