//! A decision is the same however it is come by: again, from its events, abridged, or by the audit.

use std::mem::discriminant;

use dohovir_domain::audit::{Recorded, first_breach};
use dohovir_domain::*;

use super::change::{Change, File};
use crate::story::{Fault, Verdict};

/// Before anything is recorded. `abridged` counts the decisions that a shorter state made too.
pub fn hold(
    file: &mut File,
    facts: &dyn Facts,
    asked: (Day, &Action),
    decided: &Result<Decision, Stop>,
    abridged: &mut usize,
) -> Result<(), Fault> {
    Fault::unless("an abridged state decides the same", abridged_agrees(file, facts, asked, decided, abridged))?;
    Fault::unless("a decision comes to its end", ends(asked.1, decided))?;
    let Ok(decision) = decided else { return Ok(()) };
    Fault::unless("a tick that is passed over has no work", idle_tick_has_no_work(file, asked, decision))?;
    Fault::unless("the state is the sum of its events", events_give_state(file, facts, decision))?;
    Fault::unless("the audit accepts what was decided", audit_accepts(file, facts, decision))?;
    Fault::unless("the audit refuses an event that stands twice", audit_refuses_a_double(file, facts, decision))
}

fn ends(action: &Action, decided: &Result<Decision, Stop>) -> Verdict {
    let cannot_be_refused = matches!(action, Action::Tick { .. } | Action::FollowNewVersions)
        || matches!(action, Action::RecordPayment { amount, .. } if amount.is_positive());
    match decided {
        Err(stop) if cannot_be_refused || matches!(stop, Stop::Unreadable(_)) => Err(stop.to_string().into()),
        _ => Ok(()),
    }
}

/// As a store does it: from the state that was abridged earlier, and the events since.
fn abridged_agrees(
    file: &mut File,
    facts: &dyn Facts,
    (day, action): (Day, &Action),
    whole: &Result<Decision, Stop>,
    count: &mut usize,
) -> Verdict {
    if file.contract.invoices.len() < 2 {
        return Ok(());
    }
    let (held, abridged) = match file.abridged.take().filter(|(held, _)| file.log.len() < held + 8) {
        Some(recent) => recent,
        None => (file.log.len(), Abridged::new(&file.contract, facts)?),
    };
    let Some(mut contract) = abridged.clone().open(facts)? else { return Ok(()) };
    file.log[held..].iter().for_each(|event| contract.evolve(event.clone()));
    file.abridged = Some((held, abridged));
    let is_shorter = contract.invoices.len() < file.contract.invoices.len();
    let gist = |decision: &Decision| (decision.events.clone(), decision.blocked.clone(), decision.next_work);
    match contract.clone().decide_abridged(day, action, facts).transpose() {
        None => {
            ensure!(matches!(contract.decide(day, action, facts), Err(Stop::Unreadable(_))), "it is taken for whole")
        }
        Some(decided) => {
            let (short, whole) = (decided.as_ref().map(gist), whole.as_ref().map(gist));
            ensure!(short == whole, "it gives {short:?}, and the whole one {whole:?}");
            *count += usize::from(is_shorter);
        }
    }
    Ok(())
}

fn idle_tick_has_no_work(file: &File, (day, action): (Day, &Action), decision: &Decision) -> Verdict {
    if matches!(action, Action::Tick { .. }) && file.idle.is_some_and(|idle| idle.contains(day)) {
        ensure!(
            decision.events.is_empty() && decision.blocked.is_empty(),
            "{:?} {:?}",
            decision.events,
            decision.blocked
        );
    }
    Ok(())
}

/// Each event, and the state, is read back from JSON. Each invoice is explained on the contract of just before it.
fn events_give_state(file: &File, facts: &dyn Facts, decision: &Decision) -> Verdict {
    let mut contract = file.contract.clone();
    for event in &decision.events {
        if let Happened::InvoiceIssued(invoice) = &event.happened {
            let before = Standing::new(contract.clone(), facts, invoice.issued)?;
            let again = before.rework_under(invoice.rules, invoice.month, &invoice.purpose)?.invoice;
            ensure!(again.as_ref() == Some(&**invoice), "{invoice:?} is explained as {again:?}");
        }
        contract.evolve(serde_json::from_str(&serde_json::to_string(event)?)?);
    }
    ensure!(contract == decision.contract, "they differ after {:?}", decision.events);
    if decision.events.len() > 2 {
        ensure!(contract == serde_json::from_str(&serde_json::to_string(&contract)?)?, "the state changes in JSON");
    }
    Ok(())
}

fn numbered(decision: &Decision) -> Vec<ContractEvent> {
    let mut numbered = decision.clone();
    numbered.number_invoices(|day| InvoiceNumber::new(day.year() as u16, 1));
    numbered.events
}

/// Tried on a contract's first event of each type, but for money, which can well move twice alike.
fn audit_refuses_a_double(file: &File, facts: &dyn Facts, decision: &Decision) -> Verdict {
    use Happened::{InvoiceIssued, OpeningItemSet, RefundRequested, Reversed};
    for (at, ContractEvent { happened, .. }) in decision.events.iter().enumerate() {
        let is_first = !file.log.iter().any(|earlier| discriminant(&earlier.happened) == discriminant(happened));
        let can_repeat = match happened {
            InvoiceIssued(invoice) => matches!(invoice.purpose, Purpose::Waiver { .. }),
            OpeningItemSet { .. } | Reversed { .. } => false,
            other => other.moves_money() || matches!(other, RefundRequested { .. }),
        };
        if is_first && !can_repeat {
            let mut events = numbered(decision);
            events.insert(at, events[at].clone());
            let forged = Recorded { before: &file.contract, events: &events, facts, ends_the_log: false };
            ensure!(first_breach(forged).is_some(), "it passes {happened:?}");
        }
    }
    Ok(())
}

fn audit_accepts(file: &File, facts: &dyn Facts, decision: &Decision) -> Verdict {
    if decision.events.is_empty() {
        return Ok(());
    }
    let events = &numbered(decision);
    let Some(breach) = first_breach(Recorded { before: &file.contract, events, facts, ends_the_log: false }) else {
        return Ok(());
    };
    let types: Vec<_> = events.iter().map(|event| (event.day, event.happened.type_name())).collect();
    Err(format!("{breach:?} in {types:?}").into())
}

pub(super) fn repeated_tick_records_nothing(change: &Change<'_>) -> Verdict {
    if matches!(change.action, Action::Tick { .. }) && !change.events.is_empty() {
        let again = change.file.contract.clone().decide(change.day, change.action, change.facts)?.events;
        ensure!(again.is_empty(), "{again:?}");
    }
    Ok(())
}
