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
    /// The earliest receipt that is recorded.
    #[serde(default)]
    pub delivered: Option<Day>,
    /// How many movements of money the contract had when it was issued.
    #[serde(default)]
    pub(crate) earlier_movements: usize,
    pub(crate) closed: Option<(Day, WarningEnd)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningEnd {
    DebtsGone,
    Disconnected,
    ContractEnded,
    Withdrawn {
        reason: String,
    },
    /// A due date has moved.
    NothingOverdue,
    /// The sum that it named has come, though it paid other debts too.
    SumPaid,
}
