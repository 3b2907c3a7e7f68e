//! A contract's events in plain words.

use std::str::FromStr;

use dohovir_domain::{Contract, ContractEvent, ContractId, Day, Eic, Invalid, Month, Readings, Text, Theme, say};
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Topic {
    Contract,
    Volume,
    Reading,
    Invoice,
    Payment,
    Warning,
}

impl Topic {
    fn of(theme: Theme) -> Topic {
        match theme {
            Theme::Contract => Topic::Contract,
            Theme::Volume => Topic::Volume,
            Theme::Invoice => Topic::Invoice,
            Theme::Payment => Topic::Payment,
            Theme::Warning => Topic::Warning,
            // Another crate's enum needs this arm. Clippy refuses it as soon as a theme reaches it.
            _ => Topic::Contract,
        }
    }
}

impl FromStr for Topic {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Topic, Invalid> {
        Ok(match text {
            "contract" => Topic::Contract,
            "volume" => Topic::Volume,
            "reading" => Topic::Reading,
            "invoice" => Topic::Invoice,
            "payment" => Topic::Payment,
            "warning" => Topic::Warning,
            _ => {
                let kinds = "contract, volume, reading, invoice, payment, warning";
                return Err(Invalid(say!("the kinds are: {kinds}", "можливі види: {kinds}")));
            }
        })
    }
}

impl Told {
    /// `contract` is the state at any time after the event.
    pub fn of(contract: &Contract, ContractEvent { day, happened }: &ContractEvent) -> Told {
        let (kind, event, text) = (Topic::of(happened.theme()), happened.into(), happened.words(contract));
        Told { contract: contract.id.clone(), day: *day, kind, event, text }
    }

    /// A version of a site's readings, which is an event of the site's own stream.
    pub fn of_readings(contract: &Contract, day: Day, site: Eic, month: Month, readings: &Readings) -> Option<Told> {
        let text = readings.words(&contract.id, site, month)?;
        Some(Told { contract: contract.id.clone(), day, kind: Topic::Reading, event: "ReadingsRecorded", text })
    }
}
