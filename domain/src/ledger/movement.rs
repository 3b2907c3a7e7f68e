use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::invoice::InvoiceIndex;
use crate::parties::Account;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Money;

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

impl MovementKind {
    /// The account that it comes to, or goes out of.
    pub fn account(&self) -> Account {
        match self {
            MovementKind::Payment { account, .. } | MovementKind::Refund { account } => *account,
            MovementKind::Compensation { .. } | MovementKind::SetOff { .. } => Account::Energy,
        }
    }

    /// The month that it is meant for.
    pub(crate) fn month(&self) -> Option<Month> {
        match self {
            MovementKind::Payment { month, .. } => *month,
            MovementKind::Compensation { .. } | MovementKind::Refund { .. } | MovementKind::SetOff { .. } => None,
        }
    }

    /// What it is, in a few words.
    pub fn words(&self) -> Text {
        match self {
            MovementKind::Payment { month, reference, .. } => {
                let month = month.map(|month| say!(" for {month}", " за {month:#}")).unwrap_or_default();
                let order = |text: &String| match text.starts_with(|first: char| first.is_ascii_digit()) {
                    true => say!(" ({text})", " (платіжна інструкція № {text})"),
                    false => format!(" ({text})").into(),
                };
                let reference = reference.as_ref().map(order).unwrap_or_default();
                say!("payment{month}{reference}", "оплата{month:#}{reference:#}")
            }
            MovementKind::Compensation { reason } => say!("compensation: {reason}", "компенсація: {reason}"),
            MovementKind::Refund { .. } => say!("refund", "повернення коштів"),
            MovementKind::SetOff { .. } => say!(
                "energy credit set off against the termination fine",
                "зарахування переплати в рахунок штрафу за розірвання"
            ),
        }
    }
}

impl Movement {
    /// What it counts for against the sum that a warning asks.
    pub(crate) fn towards_a_warning(&self) -> Money {
        match self.kind {
            MovementKind::Payment { month: None, .. } | MovementKind::Refund { .. } => self.received(Account::Energy),
            MovementKind::Payment { month: Some(_), .. }
            | MovementKind::Compensation { .. }
            | MovementKind::SetOff { .. } => Money::ZERO,
        }
    }

    /// What it brought to an account; negative if it took money out.
    pub fn received(&self, on: Account) -> Money {
        let (own, other) = match self.kind {
            MovementKind::Payment { .. } | MovementKind::Compensation { .. } => (self.amount, Money::ZERO),
            MovementKind::Refund { .. } => (-self.amount, Money::ZERO),
            MovementKind::SetOff { .. } => (-self.amount, self.amount),
        };
        if self.reversed {
            Money::ZERO
        } else if on == self.kind.account() {
            own
        } else {
            other
        }
    }
}
