use std::str::FromStr;

use schemars::JsonSchema;
use serde::Serialize;

use crate::text::Invalid;

/// What a line of the history is about.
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
