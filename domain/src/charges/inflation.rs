//! Inflation losses, by the Supreme Court's chain method.

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use rust_decimal::Decimal;

use super::InflationRow;
use crate::inputs::{Facts, names, note_use};
use crate::ledger::Debt;
use crate::stop::Stop;
use crate::time::{Day, Days};
use crate::units::{Money, Overflow};

/// A month counts for an amount that was overdue at the end of so many of its days.
const LEAST_DAYS: i32 = 16;

pub(super) fn loss(
    debt: &Debt,
    delay: Days,
    through: Day,
    facts: &dyn Facts,
) -> Result<(Money, Vec<InflationRow>), Stop> {
    let series = facts.catalog().series.get(&names::CPI);
    // Each month adds three digits to the exact loss, so no fixed width holds it.
    let mut loss = BigRational::zero();
    let mut rows = Vec::new();
    for month in delay.from.month().through(delay.until.month()).filter(|month| month.last_day() <= through) {
        // A debt only ever falls, so the largest amount that lasts that long is the one on the last such day.
        let day = delay.from.max(month.first_day()) + (LEAST_DAYS - 1);
        let principal = debt.open_after(day);
        if day > month.last_day() || principal.is_zero() {
            continue;
        }
        note_use(facts, &names::CPI, month.last_day());
        if let Some(index) = series.and_then(|series| series.in_month(month)) {
            let rise = fraction(index - Decimal::ONE_HUNDRED) / fraction(Decimal::ONE_HUNDRED);
            loss = &loss + (fraction(principal.hryvnias()) + &loss) * rise;
            let shown = Decimal::try_from_i128_with_scale(rounded(&loss, 4)?, 4).map_err(|_| Overflow)?;
            rows.push(InflationRow { month, principal, index, loss: shown });
        }
    }
    Ok((Money::from_kopecks(rounded(&loss, 2)?.max(0)).ok_or(Overflow)?, rows))
}

fn fraction(value: Decimal) -> BigRational {
    BigRational::new(value.mantissa().into(), 10_i128.pow(value.scale()).into())
}

/// In units of 10^-`decimals`, half away from zero.
fn rounded(value: &BigRational, decimals: u32) -> Result<i128, Overflow> {
    (value / fraction(Decimal::new(1, decimals))).round().to_integer().to_i128().ok_or(Overflow)
}
