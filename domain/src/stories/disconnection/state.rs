//! The warnings that were issued.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ledger::DebtId;
use crate::time::Day;
use crate::units::Money;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Warning {
    pub issued: Day,
    pub disconnect_from: Day,
    /// Each with what was open of it.
    pub debts: Vec<(DebtId, Money)>,
    pub(crate) closed: Option<(Day, WarningEnd)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningEnd {
    DebtsGone,
    Disconnected,
    ContractEnded,
    Withdrawn { reason: String },
}
