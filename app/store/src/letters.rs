//! What the log keeps of e-mail.

use std::fmt;

use dohovir_domain::{ContractId, Day, InvoiceNumber, Name};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// One of the letters that a contract's consumer is owed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Letter {
    Invoice(InvoiceNumber),
    /// Of that day.
    Warning(Day),
    /// An offer, and its new version.
    Terms(Name, u32),
    /// Of what is due on that day.
    Reminder(Day),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    /// A sender has taken it in hand, so that no other does.
    Sending,
    /// The server has accepted it.
    Sent,
    /// To a file, for want of a server.
    Written,
    /// The server could not be used at all.
    Unreached,
    /// The server asked for this letter to be tried later.
    Deferred,
    /// Trying again as it is would not help.
    Refused,
}

/// A step in the sending of a letter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Posting {
    pub contract: ContractId,
    pub letter: Letter,
    /// The consumer's e-mail at the time.
    pub to: String,
    pub fate: Fate,
    /// The server's answer, the cause of a failure, or the file.
    pub detail: String,
    /// Each one's name and SHA-256.
    pub attachments: Vec<(String, String)>,
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Letter::Invoice(number) => write!(f, "invoice {number}"),
            Letter::Warning(day) => write!(f, "warning {day}"),
            Letter::Terms(offer, version) => write!(f, "terms {offer} {version}"),
            Letter::Reminder(due) => write!(f, "reminder {due}"),
        }
    }
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
