//! Penalty, interest and inflation on a debt that was paid late, as rows that a court can follow.

mod daily;
mod inflation;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::invoice::items;
use crate::offer::{ChargesFrom, Clause, LateCharges};
use crate::{Day, Days, Debt, Facts, InvoiceNumber, Money, Month, Name, Origin, Percent, Step, Stop};

/// All that has accrued on one debt.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct DebtCharges {
    pub invoice: Option<InvoiceNumber>,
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

    pub fn total(&self) -> Money {
        self.penalty + self.interest + self.inflation
    }
}

/// The charges on a debt of which nothing was paid through the day.
pub fn charges_on_unpaid(
    amount: Money,
    due: Day,
    through: Day,
    rule: &LateCharges,
    facts: &dyn Facts,
) -> Result<Option<DebtCharges>, Stop> {
    accrue(&Debt::new(Origin::Supposed, due.month(), due, due, amount), rule, through, facts)
}

/// Nothing, if the debt has borne no charge through the day.
pub(crate) fn accrue(
    debt: &Debt,
    rule: &LateCharges,
    through: Day,
    facts: &dyn Facts,
) -> Result<Option<DebtCharges>, Stop> {
    let Some(due) = debt.due_as(rule.advances_due) else { return Ok(None) };
    let grace_end = due + i32::from(rule.grace_days);
    if through <= due || through < grace_end || debt.open_after(grace_end).is_zero() {
        return Ok(None);
    }
    let from = if rule.charges_from == ChargesFrom::EndOfGrace { grace_end + 1 } else { due + 1 };
    let settled = debt.steps.iter().find(|step| step.open.is_zero()).map_or(through, |step| step.day);
    let delay = Days { from, until: through.min(settled) };
    if delay.count() == 0 {
        return Ok(None);
    }

    let (penalty, penalty_rows) = daily::penalty(debt, rule, due, delay, facts)?;
    let (interest, interest_rows) = daily::interest(debt, rule, delay)?;
    let (inflation, inflation_rows) =
        if rule.inflation { inflation::loss(debt, delay, through, facts)? } else { Default::default() };
    let borne = !(penalty_rows.is_empty() && interest_rows.is_empty() && inflation_rows.is_empty());
    Ok(borne.then(|| DebtCharges {
        invoice: None,
        month: debt.month,
        due,
        amount: debt.original,
        steps: debt.steps.iter().copied().filter(|step| step.day <= through).collect(),
        clause: rule.clause.clone(),
        charges: Charges { penalty, interest, inflation },
        penalty_rows,
        interest_rows,
        inflation_rows,
    }))
}
