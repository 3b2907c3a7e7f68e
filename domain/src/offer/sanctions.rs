//! Late charges, fines and warnings.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::clause::Clause;
use super::defaults::{number, whole, yes};
use crate::ids::Name;
use crate::units::Percent;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct LateCharges {
    pub(crate) clause: Clause,
    /// If set, the penalty is this much a day, and the multiple of the NBU rate is its cap.
    pub(crate) penalty_a_day: Option<Percent>,
    #[serde(default = "number::<2>")]
    pub(crate) nbu_multiple: u8,
    #[serde(default)]
    pub(crate) payment_day_counts: bool,
    #[serde(default)]
    pub six_month_limit: bool,
    #[serde(default = "three_percent")]
    pub(crate) annual_interest: Percent,
    #[serde(default = "yes")]
    pub(crate) inflation: bool,
    /// A debt that is paid within so many days after its due date bears nothing.
    #[serde(default)]
    pub grace_days: u8,
    #[serde(default)]
    pub(crate) charges_from: ChargesFrom,
    /// Only an operator claims them.
    #[serde(default)]
    pub(crate) on_demand: bool,
    #[serde(default)]
    pub(crate) advances_due: AdvancesDue,
}

fn three_percent() -> Percent {
    Percent::new(3.into())
}

impl LateCharges {
    /// Twice the NBU rate, 3% and inflation: what the law gives where a contract only points to it.
    pub fn statutory() -> LateCharges {
        LateCharges {
            clause: Clause::new("Civil Code, 549 and 625"),
            penalty_a_day: None,
            nbu_multiple: 2,
            payment_day_counts: false,
            six_month_limit: false,
            annual_interest: three_percent(),
            inflation: true,
            grace_days: 0,
            charges_from: ChargesFrom::DueDate,
            on_demand: false,
            advances_due: AdvancesDue::OwnDate,
        }
    }
}

/// Where the charges start on a debt that outlasts its grace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ChargesFrom {
    #[default]
    DueDate,
    EndOfGrace,
}

/// When an unpaid instalment counts as due, for late charges or for a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AdvancesDue {
    #[default]
    OwnDate,
    /// Once it is debt for consumed energy: on the due date of its month's final invoice.
    WithFinal,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OverConsumption {
    pub(crate) clause: Clause,
    pub(crate) tolerance: Percent,
    /// Of the value of the excess.
    #[serde(default = "whole")]
    pub(crate) share: Percent,
    #[serde(default)]
    pub(crate) base: ExcessBase,
    #[serde(default)]
    pub(crate) with_vat: bool,
    /// Only if an operator imposes it.
    #[serde(default)]
    pub(crate) on_demand: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ExcessBase {
    #[default]
    OverDeclared,
    OverTolerance,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NoConsumption {
    pub(crate) clause: Clause,
    /// Of the planned or declared volume's value at the month's `series`.
    pub(crate) share: Percent,
    pub(crate) series: Name,
    #[serde(default)]
    pub(crate) with_vat: bool,
    /// Items that are not billed in such a month.
    #[serde(default)]
    pub(crate) replaces: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Termination {
    pub(crate) clause: Clause,
    /// A consumer's shorter notice costs the fine.
    #[serde(default = "number::<21>")]
    pub(crate) notice_days: u8,
    pub(crate) fine: Option<TerminationFine>,
    #[serde(default)]
    pub(crate) with_vat: bool,
    /// Energy credit can be set off against the fine.
    #[serde(default)]
    pub set_off: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TerminationFine {
    /// The notice month's declared volume at its advance price.
    DeclaredVolume,
    /// The bill for the month before the last one.
    LastBill,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Warnings {
    pub clause: Clause,
    #[serde(default = "number::<10>")]
    pub(crate) working_days: u8,
    pub(crate) advances_due: AdvancesDue,
}
