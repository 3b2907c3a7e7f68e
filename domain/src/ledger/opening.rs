//! What was open on a contract in the books that it moved from.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::parties::Account;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Money;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OpeningKind {
    /// An old invoice for a month before the first one that is billed here.
    Debt,
    /// An instalment that was invoiced elsewhere for a month that is billed here.
    Advance,
    /// An overpayment.
    #[default]
    Credit,
}

impl fmt::Display for OpeningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            OpeningKind::Debt => say!("debt", "борг"),
            OpeningKind::Advance => say!("advance", "аванс"),
            OpeningKind::Credit => say!("credit", "переплата"),
        }
        .fmt(f)
    }
}

/// Amounts include VAT. A debt and an advance need a month and a due date.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct OpeningItem {
    pub kind: OpeningKind,
    pub account: Account,
    pub month: Option<Month>,
    /// Its number in the old books; it may be empty.
    pub document: String,
    pub due: Option<Day>,
    /// Zero removes the item.
    pub amount: Money,
    pub paid: Money,
    /// The last day for which late charges were claimed elsewhere.
    pub charged_through: Option<Day>,
}

impl OpeningItem {
    /// Two items with one key are the same item, and the later replaces the earlier.
    pub fn key(&self) -> (OpeningKind, Account, &str, Option<Day>) {
        (self.kind, self.account, &self.document, self.due)
    }

    /// What is left to pay of a debt or an advance, or the amount of a credit.
    pub fn unpaid(&self) -> Money {
        self.amount - self.paid
    }

    /// What it is, under its old number.
    pub fn words(&self) -> Text {
        let document = Some(&self.document).filter(|number| !number.is_empty());
        let number = document.map(|number| say!(" {number}", " № {number}")).unwrap_or_default();
        let month = self.month.map(|month| say!(", {month}", " за {month:#}")).unwrap_or_default();
        match self.kind {
            OpeningKind::Debt => say!("opening debt{number}{month}", "початковий борг за рахунком{number:#}{month:#}"),
            OpeningKind::Advance => {
                say!("opening advance{number}{month}", "аванс за раніше виставленим рахунком{number:#}{month:#}")
            }
            OpeningKind::Credit => say!("opening credit{number}", "початкова переплата{number:#}"),
        }
    }
}
