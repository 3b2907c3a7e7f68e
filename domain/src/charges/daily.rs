//! The charges that run by the day.

use rust_decimal::Decimal;

use super::DayRow;
use crate::inputs::{Facts, dated_runs, names};
use crate::ledger::Debt;
use crate::offer::LateCharges;
use crate::stop::Stop;
use crate::time::{Day, Days};
use crate::units::{Exact, Money, Percent};

/// A day's principal, its rate, and the days that the rate is for.
type DayTerms = (Money, Percent, i32);

pub(super) fn interest(debt: &Debt, rule: &LateCharges, delay: Days) -> Result<(Money, Vec<DayRow>), Stop> {
    sum_runs(debt, delay, Vec::new(), |day| (debt.open_after(day), rule.annual_interest, day.days_in_year()))
}

pub(super) fn penalty(
    debt: &Debt,
    rule: &LateCharges,
    due: Day,
    mut delay: Days,
    facts: &dyn Facts,
) -> Result<(Money, Vec<DayRow>), Stop> {
    let settings = &facts.catalog().settings;
    if rule.six_month_limit || settings.six_month_limit {
        // A period in months ends on the same day of its last month (Civil Code, 254).
        delay.until = delay.until.min((due.month() + 6).day(due.day_of_month() as u8));
    }
    let rates = dated_runs(facts, &names::NBU_RATE, delay)?;
    let suspensions = settings.suspensions.iter().flat_map(|period| [period.from, period.until + 1]);
    let changes = rates.iter().map(|(days, _)| days.from).chain(suspensions).collect();
    sum_runs(debt, delay, changes, |day| {
        let paid = if rule.payment_day_counts { debt.paid_on(day) } else { Money::ZERO };
        let principal = if settings.suspended(day) { Money::ZERO } else { debt.open_after(day) + paid };
        let nbu = rates.iter().find(|(days, _)| days.contains(day)).map_or(Decimal::ZERO, |(_, rate)| *rate);
        let (cap, year) = (nbu * Decimal::from(rule.nbu_multiple), day.days_in_year());
        match rule.penalty_a_day.filter(|daily| daily.value() * Decimal::from(year) < cap) {
            Some(daily) => (principal, daily, 1),
            None => (principal, Percent::new(cap), year),
        }
    })
}

/// Sums a charge whose terms change only with the debt, the year, or on the days of `changes`.
fn sum_runs(
    debt: &Debt,
    delay: Days,
    mut changes: Vec<Day>,
    terms: impl Fn(Day) -> DayTerms,
) -> Result<(Money, Vec<DayRow>), Stop> {
    changes.extend(debt.steps.iter().flat_map(|step| [step.day, step.day + 1]));
    changes.sort_unstable();
    let mut runs: Vec<(Days, DayTerms)> = Vec::new();
    let mut from = delay.from;
    while from <= delay.until {
        let next_change = changes.get(changes.partition_point(|day| *day <= from)).map_or(Day::LAST, |day| *day - 1);
        let (until, terms) = (next_change.min(from.last_of_year()).min(delay.until).max(from), terms(from));
        match runs.last_mut() {
            Some((days, same)) if *same == terms && days.until.year() == from.year() => days.until = until,
            _ => runs.push((Days { from, until }, terms)),
        }
        from = until + 1;
    }

    let (mut total, mut rows) = (Exact::ZERO, Vec::new());
    for (run, (principal, rate, rate_days)) in runs {
        if principal.is_positive() && rate > Percent::default() {
            let (days, charge) = (run.count(), Exact::from(principal) * rate * run.count() / rate_days);
            total = total + charge;
            rows.push(DayRow {
                from: run.from,
                until: run.until,
                days,
                principal,
                rate,
                rate_days,
                charge: charge.round(4)?,
            });
        }
    }
    Ok((total.to_money()?, rows))
}
