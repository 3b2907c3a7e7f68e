//! Late charges as they are shown.

use std::ops::{Add, Sub};

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::{InvoiceNumber, Name};
use crate::invoice::items;
use crate::ledger::{DebtId, Step};
use crate::offer::Clause;
use crate::time::{Day, Month};
use crate::units::{Money, Percent};

/// All that has accrued on one debt.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct DebtCharges {
    #[serde(skip)]
    pub(crate) debt: DebtId,
    pub invoice: Option<InvoiceNumber>,
    /// The old number of a debt that was invoiced elsewhere.
    pub document: Option<String>,
    pub month: Month,
    /// The day after which the charges count it as overdue.
    pub due: Day,
    pub amount: Money,
    /// Each day on which it was paid or shrank.
    #[serde(skip)]
    pub steps: Vec<Step>,
    pub clause: Clause,
    #[serde(flatten)]
    pub charges: Charges,
    pub penalty_rows: Vec<DayRow>,
    pub interest_rows: Vec<DayRow>,
    pub inflation_rows: Vec<InflationRow>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Charges {
    pub penalty: Money,
    pub interest: Money,
    pub inflation: Money,
}

/// Days in a row with the same amount, rate and year.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct DayRow {
    pub from: Day,
    pub until: Day,
    pub days: i32,
    #[serde(rename = "unpaid")]
    pub principal: Money,
    pub rate: Percent,
    /// The days that `rate` is for: 365 or 366, or 1 for a rate a day.
    pub rate_days: i32,
    /// To four decimals, for reading. A debt's total is rounded once, from the exact values.
    pub charge: Decimal,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct InflationRow {
    pub month: Month,
    #[serde(rename = "unpaid")]
    pub principal: Money,
    pub index: Decimal,
    /// All loss through this month, to four decimals.
    pub loss: Decimal,
}

impl Charges {
    pub fn of(debts: &[DebtCharges]) -> Charges {
        let sum = |part: fn(&Charges) -> Money| debts.iter().map(|debt| part(&debt.charges)).sum();
        Charges { penalty: sum(|of| of.penalty), interest: sum(|of| of.interest), inflation: sum(|of| of.inflation) }
    }

    pub fn by_item(&self) -> [(Name, Money); 3] {
        [(items::PENALTY, self.penalty), (items::INTEREST, self.interest), (items::INFLATION, self.inflation)]
    }

    /// Item by item.
    pub(crate) fn combined(self, other: Charges, how: impl Fn(Money, Money) -> Money) -> Charges {
        Charges {
            penalty: how(self.penalty, other.penalty),
            interest: how(self.interest, other.interest),
            inflation: how(self.inflation, other.inflation),
        }
    }

    pub fn total(&self) -> Money {
        self.penalty + self.interest + self.inflation
    }
}

impl Add for Charges {
    type Output = Charges;
    fn add(self, other: Charges) -> Charges {
        self.combined(other, Money::add)
    }
}

impl Sub for Charges {
    type Output = Charges;
    fn sub(self, other: Charges) -> Charges {
        self.combined(other, Money::sub)
    }
}
