//! The kinds of invoice, and how each counts.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::parties::Account;
use crate::text::Text;
use crate::time::Month;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum InvoiceKind {
    Advance,
    Final,
    Correction,
    Fine,
    LateCharges,
}

/// How the ledger takes an invoice in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Posting {
    /// A debt for each payable part. The month's final invoice nets them.
    Instalments,
    /// Its total less the month's advances. After it, no money waits for the month.
    Closing,
    /// The month costs so much more, or less.
    Difference,
    /// A debt, or if it is negative, as good as a payment.
    Sanction,
}

impl InvoiceKind {
    pub fn account(self) -> Account {
        match self {
            InvoiceKind::Advance | InvoiceKind::Final | InvoiceKind::Correction => Account::Energy,
            InvoiceKind::Fine | InvoiceKind::LateCharges => Account::Sanctions,
        }
    }

    /// Whether an invoice of this kind takes in those of another kind for its month.
    pub fn nets(self, other: InvoiceKind) -> bool {
        (self.posting(), other.posting()) == (Posting::Closing, Posting::Instalments)
    }

    /// Whether its time to pay runs from its receipt, so that a recorded delivery can move it.
    pub fn is_due_from_receipt(self) -> bool {
        match self {
            InvoiceKind::Advance => false,
            InvoiceKind::Final | InvoiceKind::Correction | InvoiceKind::Fine | InvoiceKind::LateCharges => true,
        }
    }

    /// How a payment order for such an invoice begins.
    pub fn payment_words(self, month: Month) -> Text {
        match self {
            InvoiceKind::Advance => {
                say!("Prepayment for electricity for {month}", "Передоплата за електроенергію за {month:#} р.")
            }
            InvoiceKind::Final | InvoiceKind::Correction => {
                say!("Payment for electricity for {month}", "Оплата за електроенергію за {month:#} р.")
            }
            InvoiceKind::Fine => say!("Payment of a fine", "Сплата штрафу"),
            InvoiceKind::LateCharges => say!("Payment of late charges", "Сплата нарахувань за прострочення"),
        }
    }

    pub(crate) fn posting(self) -> Posting {
        match self {
            InvoiceKind::Advance => Posting::Instalments,
            InvoiceKind::Final => Posting::Closing,
            InvoiceKind::Correction => Posting::Difference,
            InvoiceKind::Fine | InvoiceKind::LateCharges => Posting::Sanction,
        }
    }
}

impl fmt::Display for InvoiceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            InvoiceKind::Advance => say!("advance", "аванс"),
            InvoiceKind::Final => say!("final", "остаточний розрахунок"),
            InvoiceKind::Correction => say!("correction", "коригування"),
            InvoiceKind::Fine => say!("fine", "штраф"),
            InvoiceKind::LateCharges => say!("late-charges", "нарахування за прострочення"),
        }
        .fmt(f)
    }
}
