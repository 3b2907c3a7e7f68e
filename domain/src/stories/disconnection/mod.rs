//! A debtor is warned, perhaps disconnected, and reconnected once the debt is paid.

mod events;
mod ground;
mod permission;
pub(crate) mod state;

pub(crate) use self::events::{
    Disconnected, MeteredWhileDisconnected, Reconnected, WarningClosed, WarningDelivered, WarningIssued,
};
use self::ground::ground_lost;
use self::permission::{no_warning, require_open};
use self::state::WarningEnd;
use crate::contract::event::Happened;
use crate::contract::settled::Halt;
use crate::contract::standing::{Standing, Status};
use crate::decision::deciding::Deciding;
use crate::decision::guards::{later_act, require_latest};
use crate::inputs::{Reader, names, note_use};
use crate::parties::Group;
use crate::rating::metered_volume;
use crate::stop::Stop;
use crate::time::{Day, Days, Month};
use crate::units::{Energy, Money};

pub(crate) fn warn(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let last_closed = deciding.contract.warnings.last().map(|warning| &warning.closed);
    let settled = last_closed.is_none_or(|closed| match closed {
        // A repeat of the day's tick must not undo the operator's withdrawal.
        Some((day, WarningEnd::Withdrawn { .. })) => *day < deciding.day,
        Some((
            day,
            WarningEnd::DebtsGone
            | WarningEnd::NothingOverdue
            | WarningEnd::SumPaid
            | WarningEnd::Disconnected
            | WarningEnd::ContractEnded,
        )) => *day <= deciding.day,
        None => false,
    });
    if !settled
        || deciding.status() != Status::Active
        || deciding.is_disconnected()
        || deciding.contract.consumer.protected
    {
        return Ok(());
    }
    let debts: Vec<_> = deciding.warnable_debts()?.iter().map(|debt| (debt.id, debt.open)).collect();
    if debts.is_empty() {
        return Ok(());
    }
    let disconnect_from =
        deciding.calendar().first_working_day_noticed(deciding.day, deciding.offer()?.warnings.working_days);
    note_use(deciding.facts, &names::CALENDAR, disconnect_from);
    deciding.record(Happened::WarningIssued { disconnect_from, debts })
}

/// Closes the open warning, on the day when it lost its ground or the contract ended.
pub(crate) fn close_warning(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let Some(warning) = deciding.contract.warnings.last().filter(|warning| warning.closed.is_none()) else {
        return Ok(());
    };
    let ended = deciding
        .timeline
        .voided()
        .or(deciding.timeline.end.map(|end| end.last_day + 1))
        .filter(|day| *day <= deciding.day);
    let ends = [ground_lost(deciding, warning), ended.map(|day| (day, WarningEnd::ContractEnded))];
    match ends.into_iter().flatten().min_by_key(|(day, _)| *day) {
        Some((day, why)) => deciding.record_on(day.max(warning.issued), Happened::WarningClosed { why }),
        None => Ok(()),
    }
}

pub(crate) fn withdraw_warning(deciding: &mut Deciding<'_>, reason: String) -> Result<(), Halt> {
    require_warning(deciding)?;
    deciding.record(Happened::WarningClosed { why: WarningEnd::Withdrawn { reason } })
}

/// The earliest receipt holds. It can be dated back past later acts, since it only lengthens or confirms the notice.
pub(crate) fn record_warning_delivery(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let (day, latest) = (deciding.day, deciding.contract.warnings.last());
    if latest.is_some_and(|warning| warning.delivered == Some(day)) {
        return Ok(());
    }
    let Some(warning) = latest.filter(|warning| warning.closed.is_none()) else {
        return Err(no_warning(deciding)?.into());
    };
    if day < warning.issued {
        refuse!(
            "before-issue",
            "The warning cannot have been delivered on {day}. The first day allowed is {issued}, when it was issued.",
            "Попередження не могли вручити {day:#}. Перший можливий день — {issued:#}, коли його видано.",
            issued = warning.issued
        );
    }
    require_open(deciding)?;
    if warning.delivered.is_some_and(|earlier| earlier < day) {
        return Ok(());
    }
    deciding.record(Happened::WarningDelivered {})
}

pub(crate) fn disconnect(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    if !deciding.contract.consumer.protected {
        require_warning(deciding)?;
    }
    deciding.may_disconnect()?;
    deciding.record(Happened::WarningClosed { why: WarningEnd::Disconnected })?;
    deciding.record(Happened::Disconnected {})
}

pub(crate) fn reconnect(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let (id, day) = (&deciding.contract.id, deciding.day);
    if !deciding.is_disconnected() {
        refuse!(
            "not-disconnected",
            "{id} is not disconnected on {day}.",
            "На {day:#} об’єкти за договором {id} не відключено."
        );
    }
    if let Some(later) =
        deciding.contract.disconnections.last().map(|(from, until)| until.unwrap_or(*from)).filter(|later| *later > day)
    {
        return Err(later_act(deciding, later).into());
    }
    let debt: Money = deciding.warnable_debts()?.iter().map(|debt| debt.open).sum();
    if debt.is_positive() {
        refuse!(
            "debt-left",
            "{id} cannot be reconnected on {day} ({clause}). It can once {debt} UAH of overdue energy debt is paid.",
            "Договір {id}: відновити постачання {day:#} неможливо ({clause:#}). Спершу треба сплатити {debt:#} грн простроченого боргу за енергію.",
            clause = deciding.offer()?.warnings.clause
        );
    }
    deciding.record(Happened::Reconnected {})
}

/// Counts whole days of disconnection only. A monthly meter shows nothing unless they are all its days.
pub(crate) fn flag_use_while_disconnected(deciding: &mut Deciding<'_>, month: Month) -> Result<(), Halt> {
    let mut kwh = Energy::ZERO;
    for (from, until) in &deciding.contract.disconnections {
        let off = Days { from: *from + 1, until: until.map_or(Day::LAST, |until| until - 1) };
        for (site, supplied) in deciding.supplied_in(month) {
            if let Some(days) = supplied.overlap(off).filter(|days| site.group == Group::A || *days == supplied) {
                kwh += metered_volume(&mut Reader::new(deciding.facts), &deciding.contract.id, site, days)?;
            }
        }
    }
    let flagged = deciding.contract.months.get(&month).and_then(|record| record.metered_while_disconnected);
    if kwh == flagged.unwrap_or_default() {
        return Ok(());
    }
    deciding.facts.tell(say!(
        "{id} used {kwh} kWh in {month} while disconnected. It is billed; have the grid operator check the sites.",
        "За договором {id} за {month:#} під час відключення спожито {kwh:#} кВт·год. Обсяг включено до рахунка; зверніться до оператора системи для перевірки.",
        id = deciding.contract.id
    ));
    deciding.record(Happened::MeteredWhileDisconnected { month, kwh })
}

/// An open warning, with nothing done since that took no account of the day.
fn require_warning(standing: &Standing<'_>) -> Result<(), Stop> {
    let warning = require_open(standing)?;
    if let Some((closed, _)) = warning.closed {
        refuse!(
            "later-act",
            "The warning of {issued} was closed on {closed}, so nothing can be done on it for an earlier day. If debt is overdue, a tick warns anew.",
            "Попередження від {issued:#} закрито {closed:#}, тож за ним уже нічого не можна записати ранішою датою. Якщо є прострочений борг, буде видано нове попередження.",
            issued = warning.issued
        );
    }
    require_latest(standing)
}
