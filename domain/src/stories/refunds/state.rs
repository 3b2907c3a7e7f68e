//! The refunds that are owed.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::parties::Account;
use crate::time::Day;
use crate::units::Money;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RefundRequest {
    pub amount: Money,
    pub account: Account,
    pub due: Day,
}
