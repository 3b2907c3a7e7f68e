//! Penalty, interest and inflation on a debt that was paid late, as rows that a court can follow.

mod daily;
mod inflation;
mod rows;

pub use rows::{Charges, DayRow, DebtCharges, InflationRow};

use crate::inputs::Facts;
use crate::ledger::{Debt, Origin};
use crate::offer::{ChargesFrom, LateCharges};
use crate::stop::Stop;
use crate::time::{Day, Days};
use crate::units::Money;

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
    let from = debt.charged_through.map_or(from, |last| from.max(last + 1));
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
        debt: debt.id,
        invoice: None,
        document: None,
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
