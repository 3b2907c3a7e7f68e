//! The day's run for one contract: finals and corrections, fines, advances, claims, warnings.

use super::{advances, closing, disconnection, invoicing, paid_correction, refunds};
use crate::contract::settled::{Halt, Reach};
use crate::decision::deciding::Deciding;
use crate::invoice::Purpose;
use crate::parties::Account;
use crate::stop::Stop;
use crate::time::{Day, Month};

pub(crate) fn tick(deciding: &mut Deciding<'_>, first_of_month: bool) -> Result<(), Halt> {
    paid_correction::settle_corrections(deciding)?;
    let months: Vec<Month> = deciding.past_months().filter(|month| !deciding.contract.leaves_out(*month)).collect();
    for &month in &months {
        closing::close_month(deciding, month)?;
    }
    let settings = &deciding.facts.catalog().settings;
    for month in months {
        let last_day = || deciding.contract.basis(month).map(|(usage, _)| usage.days.until);
        let is_suspended = !settings.suspensions.is_empty() && last_day().is_some_and(|day| settings.suspended(day));
        invoicing::attempt(
            deciding,
            month,
            if is_suspended { &Purpose::VolumeFineSuspended } else { &Purpose::VolumeFine },
        )?;
    }
    let was_waiting = deciding.timeline.supply_from.is_none();
    fine_for_leaving(deciding)?;
    advances::issue_advances(deciding)?;
    // Credit can pay a first advance at once, and there was no fine while that was unpaid.
    if was_waiting && deciding.timeline.supply_from.is_some() {
        fine_for_leaving(deciding)?;
    }
    paid_correction::settle_corrections(deciding)?;
    if first_of_month
        || deciding.contract.held.is_some()
        || deciding.contract.claim_again_in == Some(deciding.day.month())
        || deciding.timeline.rejected.is_some()
    {
        let through =
            (deciding.day.month().first_day() - 1).max(deciding.contract.demanded.map_or(Day::FIRST, |(day, _)| day));
        invoicing::attempt(deciding, through.month(), &Purpose::Claim { through, by_operator: false })?;
    }
    disconnection::close_warning(deciding)?;
    disconnection::warn(deciding)
}

fn fine_for_leaving(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let noticed = deciding.contract.termination.map(|notice| notice.noticed);
    let Some(noticed) = noticed.filter(|day| *day <= deciding.day) else { return Ok(()) };
    let is_suspended = deciding.facts.catalog().settings.suspended(noticed);
    let purpose = if is_suspended { Purpose::TerminationFineSuspended } else { Purpose::TerminationFine };
    let is_issued = invoicing::attempt(deciding, noticed.month(), &purpose)?;
    if !is_issued || deciding.contract.invoices.last().is_some_and(|fine| fine.net.is_positive()) {
        return Ok(());
    }
    // A fine that is taken back takes no set-off.
    deciding.contract.require_covered(Reach::Anything)?;
    let fines = deciding.contract.invoices_in_force().filter(|(_, fine)| fine.purpose == Purpose::TerminationFine);
    let fines: Vec<_> = fines.map(|(index, _)| index).collect();
    fines.into_iter().try_for_each(|fine| refunds::undo_set_offs(deciding, fine, "штраф сторновано").map(drop))
}

/// The next day on which a tick can have work, if no event and no input comes first. It errs on the early side.
pub(crate) fn next_work(deciding: &Deciding<'_>) -> Result<Day, Stop> {
    let (day, month) = (deciding.day, deciding.day.month());
    if !deciding.blocked.is_empty() || deciding.contract.latest_day > day {
        return Ok(day);
    }
    let mut days = vec![(month + 1).first_day(), deciding.deal_in(month - 1)?.offer.final_invoice.first_day(month - 1)];
    days.extend(deciding.deal_in(month + 1)?.offer.advance.as_ref().map(|rule| rule.first_day(month + 1)));
    days.extend(deciding.timeline.supply_from);
    days.extend(deciding.timeline.end.map(|end| end.last_day + 1));
    days.push(deciding.timeline.term_end(day) + 1);
    days.extend(
        deciding.contract.months.values().flat_map(|record| &record.requests).map(|request| request.cut_off + 1),
    );
    days.extend(deciding.contract.warnings.last().and_then(|warning| Some(warning.closed.as_ref()?.0 + 1)));
    let delay = i32::from(deciding.facts.catalog().settings.least_warning_delay_days);
    for due in deciding.book(Account::Energy).open_debts().flat_map(|debt| [Some(debt.due), debt.final_due]).flatten() {
        days.extend([due + 1, due + delay]);
    }
    Ok(days.into_iter().filter(|next| *next > day).min().unwrap_or(day + 1))
}
