use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::ContractId;
use crate::invoice::InvoiceIndex;
use crate::parties::Account;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Money;

/// Money that came in or went out, or a write-off.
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
    /// Free energy credit goes to another contract of the consumer.
    TransferOut {
        to: ContractId,
        reason: String,
    },
    TransferIn {
        from: ContractId,
        reason: String,
    },
    /// Overdue debt is ended with no money: that of `month`, if one is named.
    WriteOff {
        account: Account,
        month: Option<Month>,
        reason: String,
    },
}

impl MovementKind {
    /// The account that it comes to, or goes out of.
    pub fn account(&self) -> Account {
        match self {
            MovementKind::Payment { account, .. }
            | MovementKind::Refund { account }
            | MovementKind::WriteOff { account, .. } => *account,
            MovementKind::Compensation { .. }
            | MovementKind::SetOff { .. }
            | MovementKind::TransferOut { .. }
            | MovementKind::TransferIn { .. } => Account::Energy,
        }
    }

    /// The month that it is meant for.
    pub(crate) fn month(&self) -> Option<Month> {
        match self {
            MovementKind::Payment { month, .. } => *month,
            MovementKind::Compensation { .. }
            | MovementKind::Refund { .. }
            | MovementKind::SetOff { .. }
            | MovementKind::TransferOut { .. }
            | MovementKind::TransferIn { .. }
            | MovementKind::WriteOff { .. } => None,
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
            MovementKind::TransferOut { to, reason } => {
                say!("credit moved to {to}: {reason}", "переплату перенесено на договір {to}: {reason}")
            }
            MovementKind::TransferIn { from, reason } => {
                say!("credit moved from {from}: {reason}", "переплату перенесено з договору {from}: {reason}")
            }
            MovementKind::WriteOff { reason, .. } => say!("debt written off: {reason}", "списання боргу: {reason}"),
            MovementKind::Refund { .. } => say!("refund", "повернення коштів"),
            MovementKind::SetOff { .. } => say!(
                "energy credit set off against the termination fine",
                "зарахування переплати в рахунок штрафу за розірвання"
            ),
        }
    }
}

impl Movement {
    /// Whether it is of that day and kind, and not reversed.
    pub fn stands_as(&self, day: Day, kind: &MovementKind) -> bool {
        !self.reversed && self.day == day && self.kind == *kind
    }

    /// What it counts for against the sum that a warning asks.
    pub(crate) fn towards_a_warning(&self) -> Money {
        match self.kind {
            MovementKind::Payment { month: None, .. }
            | MovementKind::Refund { .. }
            | MovementKind::TransferOut { .. }
            | MovementKind::TransferIn { .. } => self.received(Account::Energy),
            MovementKind::WriteOff { .. }
            | MovementKind::Payment { month: Some(_), .. }
            | MovementKind::Compensation { .. }
            | MovementKind::SetOff { .. } => Money::ZERO,
        }
    }

    /// What it brought to an account; negative if it took money out.
    pub fn received(&self, on: Account) -> Money {
        let (own, other) = match self.kind {
            MovementKind::Payment { .. } | MovementKind::Compensation { .. } | MovementKind::TransferIn { .. } => {
                (self.amount, Money::ZERO)
            }
            MovementKind::WriteOff { .. } => (Money::ZERO, Money::ZERO),
            MovementKind::Refund { .. } | MovementKind::TransferOut { .. } => (-self.amount, Money::ZERO),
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
