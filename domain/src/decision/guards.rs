//! Refusals that many stories share.

use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::invoice::InvoiceKind;
use crate::parties::Account;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::Money;

pub(crate) fn require_positive(amount: Money) -> Result<(), Stop> {
    if !amount.is_positive() {
        refuse!(
            "not-positive",
            "An amount must be above zero, and {amount} is not.",
            "Сума має бути більшою за нуль, а не {amount:#}."
        );
    }
    Ok(())
}

pub(crate) fn require_running(standing: &Standing<'_>) -> Result<(), Stop> {
    if !standing.is_running() {
        refuse!(
            "not-running",
            "{id} is {status} on {day}, so this no longer applies to it.",
            "На {day:#} договір {id} — {status:#}, тож ця дія до нього вже не застосовна.",
            id = standing.contract.id,
            status = standing.status(),
            day = standing.day
        );
    }
    Ok(())
}

/// The supplier's acts are never back-dated.
pub(crate) fn require_latest(standing: &Standing<'_>) -> Result<(), Stop> {
    if standing.day < standing.contract.latest_act {
        Err(later_act(standing, standing.contract.latest_act))
    } else {
        Ok(())
    }
}

/// Refuses a change of the days from `from` on if something later was done without it.
pub(crate) fn require_nothing_rests_on(standing: &Standing<'_>, from: Day) -> Result<(), Stop> {
    let Contract { recorded, engagements, termination, declined, rejected, .. } = &standing.contract;
    let priced = standing
        .contract
        .invoices_in_force()
        .map(|(_, invoice)| invoice)
        .filter(|invoice| invoice.kind.account() == Account::Energy && invoice.month.last_day() >= from);
    if let Some(invoice) = priced.clone().find(|invoice| invoice.kind == InvoiceKind::Final) {
        refuse!(
            "later-act",
            "{month} has its final invoice, {number}. The first day that can still change is {open}.",
            "За {month:#} уже виставлено остаточний рахунок {number}. Перший день, який ще можна змінити, — {open:#}.",
            month = invoice.month,
            number = invoice.number,
            open = priced
                .filter(|invoice| invoice.kind == InvoiceKind::Final)
                .fold(from, |open, invoice| open.max(invoice.month.last_day() + 1))
        );
    }
    let calendar_facts = [recorded.renewed, recorded.ended.map(|last_day| last_day + 1)].into_iter().flatten();
    let notices = [
        engagements.iter().map(|one| one.noticed).max(),
        termination.map(|notice| notice.noticed),
        *declined,
        *rejected,
    ];
    let later = (priced.map(|invoice| invoice.issued).chain(notices.into_iter().flatten()))
        .chain(calendar_facts.filter(|day| *day >= from))
        .max();
    later.filter(|later| *later > standing.day).map_or(Ok(()), |later| Err(later_act(standing, later)))
}

pub(crate) fn later_act(standing: &Standing<'_>, later: Day) -> Stop {
    let (id, day, done) = (&standing.contract.id, standing.day, done_on(standing, later));
    let message = say!(
        "This cannot be dated {day}, before {done} of {later} on {id}, which took no account of it. The first day allowed is {later}.",
        "Цю дію не можна датувати {day:#}: за договором {id} є пізніша подія, що її не враховує, — {done:#} від {later:#}. Перший можливий день — {later:#}."
    );
    Stop::Refused { code: "later-act", message }
}

fn done_on(standing: &Standing<'_>, day: Day) -> Text {
    let Contract { invoices, warnings, disconnections, engagements, termination, declined, recorded, .. } =
        &standing.contract;
    if let Some(invoice) = invoices.iter().rfind(|invoice| invoice.issued == day) {
        return say!("the invoice {number}", "рахунок {number}", number = invoice.number);
    }
    let acts = [
        (disconnections.iter().any(|(from, _)| *from == day), say!("the disconnection", "відключення")),
        (
            disconnections.iter().any(|(_, until)| *until == Some(day)),
            say!("the reconnection", "відновлення постачання"),
        ),
        (warnings.iter().any(|warning| warning.issued == day), say!("the warning", "попередження")),
        (
            warnings.iter().any(|warning| warning.closed.as_ref().is_some_and(|(closed, _)| *closed == day)),
            say!("the closing of the warning", "закриття попередження"),
        ),
        (
            termination.is_some_and(|notice| notice.noticed == day),
            say!("the notice of termination", "повідомлення про розірвання"),
        ),
        (*declined == Some(day), say!("the refusal to prolong", "відмова від пролонгації")),
        (standing.contract.rejected == Some(day), say!("the rejection", "відхилення заяви")),
        (engagements.iter().skip(1).any(|one| one.noticed == day), say!("the change of terms", "зміна умов")),
        (recorded.renewed == Some(day), say!("the prolongation", "пролонгація")),
        (recorded.ended == Some(day - 1), say!("the end of supply", "припинення постачання")),
    ];
    let done = acts.into_iter().find_map(|(on_that_day, act)| on_that_day.then_some(act));
    done.unwrap_or_else(|| say!("the supplier's act", "дія постачальника"))
}
