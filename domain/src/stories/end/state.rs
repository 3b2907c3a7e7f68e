//! Who ends a contract, and why.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::text::Text;
use crate::time::Day;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TerminationNotice {
    pub noticed: Day,
    /// The first day without supply.
    pub(crate) from: Day,
    pub(crate) by: Party,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Party {
    Consumer,
    Supplier,
}

impl fmt::Display for Party {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Party::Consumer => say!("consumer", "споживач"),
            Party::Supplier => say!("supplier", "постачальник"),
        }
        .fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ending {
    Expired,
    NotProlonged,
    DistributionContractEnded,
    Terminated,
}

impl Ending {
    /// Who has to see to the end, or to avert it.
    pub fn party_to_act(self) -> Party {
        match self {
            Ending::DistributionContractEnded => Party::Consumer,
            Ending::Expired | Ending::NotProlonged | Ending::Terminated => Party::Supplier,
        }
    }

    /// The reason, as it is told before the end has come.
    pub fn ahead(self) -> Text {
        match self {
            Ending::Expired => say!("its term runs out", "спливає строк дії"),
            Ending::DistributionContractEnded => {
                say!("the distribution contract ends", "закінчується договір про розподіл")
            }
            Ending::NotProlonged => Text::of(self),
            Ending::Terminated => say!("notice of termination was given", "надано повідомлення про розірвання"),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Expired => say!("its term ran out", "сплив строк дії"),
            Ending::NotProlonged => say!("prolongation was refused", "відмова від пролонгації"),
            Ending::DistributionContractEnded => {
                say!("the distribution contract ended", "закінчився договір про розподіл")
            }
            Ending::Terminated => say!("it was terminated", "договір розірвано"),
        }
        .fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct End {
    pub last_day: Day,
    pub why: Ending,
    /// The day from which it was known.
    pub(crate) known: Day,
}
