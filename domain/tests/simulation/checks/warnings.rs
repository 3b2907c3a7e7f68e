//! Warnings and disconnections, by the events themselves.

use dohovir_domain::*;

use super::change::Change;
use crate::story::Verdict;

/// The latest warning among the events, if none of them closes it.
struct Open<'a> {
    issued: Day,
    debts: &'a [(DebtId, Money)],
    since: &'a [ContractEvent],
    /// How many movements of money came before it.
    earlier_movements: usize,
}

fn open_warning(log: &[ContractEvent]) -> Option<Open<'_>> {
    let at = log.iter().rposition(|event| matches!(event.happened, Happened::WarningIssued { .. }))?;
    let (Happened::WarningIssued { debts, .. }, since) = (&log[at].happened, &log[at..]) else { return None };
    if since.iter().any(|event| matches!(event.happened, Happened::WarningClosed { .. })) {
        return None;
    }
    let earlier_movements = Contract::as_of(log[..at].to_vec(), Day::LAST).movements.len();
    Some(Open { issued: log[at].day, debts, since, earlier_movements })
}

impl Open<'_> {
    fn has_ground(&self, standing: &Standing<'_>) -> Verdict {
        let (day, named) = (standing.day, |debt: &&Debt| self.debts.iter().any(|(id, _)| *id == debt.id));
        let is_owed = standing.book(Account::Energy).debts().iter().filter(named).any(|debt| debt.is_overdue(day));
        ensure!(is_owed, "nothing that the warning of {} names is overdue on {day}", self.issued);
        let counts = |one: &&Movement| {
            use MovementKind::{Payment, Refund, SetOff, TransferOut};
            (self.issued..=day).contains(&one.day)
                && matches!(one.kind, Payment { month: None, .. } | Refund { .. } | SetOff { .. } | TransferOut { .. })
        };
        let since = standing.contract.movements[self.earlier_movements..].iter().filter(counts);
        let paid: Money = since.map(|one| one.received(Account::Energy)).sum();
        let asked: Money = self.debts.iter().map(|(_, amount)| *amount).sum();
        ensure!(paid < asked, "the warning of {} asks {asked}, and {paid} has come", self.issued);
        Ok(())
    }
}

pub(super) fn open_warning_has_ground(change: &Change<'_>) -> Verdict {
    let is_up_to_date = !change.events.is_empty() || change.is_full_tick();
    let day = if change.is_full_tick() { change.day } else { change.after.contract.latest_day };
    match open_warning(&change.file.log).filter(|_| is_up_to_date) {
        Some(warning) => warning.has_ground(&change.on(&change.after.contract, day)?),
        None => Ok(()),
    }
}

pub(super) fn disconnection_has_ground_and_notice(change: &Change<'_>) -> Verdict {
    if !change.has(|event| matches!(event, Happened::Disconnected {})) {
        return Ok(());
    }
    let (day, standing) = (change.day, change.on(&change.before.contract, change.day)?);
    let warning = open_warning(change.earlier()).ok_or("there is no open warning")?;
    warning.has_ground(&standing)?;
    ensure!(
        !change.facts.held_payments.contains(&standing.contract.consumer.code),
        "a payment of the consumer's is held"
    );

    let deliveries = warning.since.iter().filter(|event| matches!(event.happened, Happened::WarningDelivered {}));
    let recorded = change.facts.warnings_recorded[&(standing.contract.id.clone(), warning.issued)];
    let from =
        deliveries.map(|event| event.day).min().unwrap_or(if recorded <= day { recorded } else { warning.issued });
    let is_worked = |day: &Day| standing.calendar().working_days_after(*day - 1, 1) == *day;
    let given = (Days { from, until: day - 1 }).iter().filter(is_worked).count();
    let owed = serde_json::to_value(&standing.deal_on(warning.issued)?.offer.warnings)?["working_days"].as_u64();
    ensure!(
        owed.is_some_and(|owed| given as u64 >= owed),
        "the notice from {from} has {given} working days of {owed:?}"
    );
    Ok(())
}
