use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Account, Day, InvoiceIndex, Money, Month};

/// Money that came in or went out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Movement {
    pub day: Day,
    pub amount: Money,
    pub kind: MovementKind,
    /// It was entered by mistake, and counts as never made.
    pub reversed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MovementKind {
    Payment {
        account: Account,
        month: Option<Month>,
        reference: Option<String>,
    },
    /// For poor commercial service (the regulator's resolution 375): energy credit.
    Compensation {
        reason: String,
    },
    Refund {
        account: Account,
    },
    /// Energy credit pays a termination fine.
    SetOff {
        fine: InvoiceIndex,
    },
}

impl Movement {
    /// What it brought to an account; negative if it took money out.
    pub fn received(&self, on: Account) -> Money {
        match (&self.kind, on) {
            _ if self.reversed => Money::ZERO,
            (MovementKind::Payment { account, .. }, _) if *account == on => self.amount,
            (MovementKind::Refund { account }, _) if *account == on => -self.amount,
            (MovementKind::Compensation { .. }, Account::Energy) => self.amount,
            (MovementKind::SetOff { .. }, Account::Energy) => -self.amount,
            (MovementKind::SetOff { .. }, Account::Sanctions) => self.amount,
            _ => Money::ZERO,
        }
    }
}
