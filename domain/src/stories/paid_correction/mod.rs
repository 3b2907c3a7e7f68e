//! A volume correction takes effect on the first day when it is paid for, and lapses if that day never comes.

mod events;
pub(crate) mod state;

pub(crate) use self::events::{
    VolumeCorrected, VolumeCorrectionLapsed, VolumeCorrectionRequested, VolumeCorrectionUndone,
    VolumeCorrectionWithdrawn,
};
use self::state::{Corrected, Request};
use super::invoicing;
use crate::billing;
use crate::contract::event::Happened;
use crate::contract::settled::Halt;
use crate::contract::standing::Standing;
use crate::decision::deciding::Deciding;
use crate::ids::Eic;
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind, Purpose};
use crate::parties::Account;
use crate::stop::Stop;
use crate::time::{Day, Month};
use crate::units::Money;

pub(crate) fn settle_corrections(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let today = deciding.day;
    let taken_back = undo_unpaid(deciding)?;
    while let Some((day, month, request)) = first_paid_for(deciding)? {
        deciding.standing.move_to(day)?;
        invoicing::issue(deciding, month, &Purpose::VolumeCorrection { site: request.site, kwh: request.kwh })?;
        deciding.record(Happened::VolumeCorrected { month, site: request.site, kwh: request.kwh })?;
        deciding.standing.move_to(today)?;
    }
    for (day, month, purpose) in taken_back.into_iter().rev() {
        deciding.standing.move_to(day)?;
        invoicing::issue(deciding, month, &purpose)?;
        deciding.standing.move_to(today)?;
    }
    for (month, request) in open_requests(deciding) {
        if !request.lapsed && request.cut_off < today {
            deciding.record_on(request.cut_off + 1, Happened::VolumeCorrectionLapsed { month, site: request.site })?;
        }
    }
    Ok(())
}

/// A reversed payment was never made, so neither was a correction that it paid for. The month's later ones were
/// priced on top of that one, so they are decided again too.
///
/// An invoice that took such a correction back goes with it. Those are given, latest first, to be issued again on their days.
fn undo_unpaid(deciding: &mut Deciding<'_>) -> Result<Vec<(Day, Month, Purpose)>, Halt> {
    let mut taken_back = Vec::new();
    while let Some((month, Corrected { request, invoice, .. })) = latest_to_undo(deciding)? {
        for index in invoice.map(|index| with_what_took_it_back(deciding, index, request.site)).unwrap_or_default() {
            let Invoice { issued, ref purpose, .. } = *deciding.invoice(index)?;
            taken_back.extend((Some(index) != invoice).then(|| (issued, month, purpose.clone())));
            let reason = "оплату коригування обсягу сторновано".into();
            invoicing::issue(deciding, month, &Purpose::Cancellation { invoice: index, reason })?;
        }
        undo_latest(deciding, month, request.site)?;
    }
    Ok(taken_back)
}

/// A correction's invoice and those that take it back, latest first. None of them if the month's advance has been issued
/// afresh since: they cancel out, and cannot be worked out again from under that one.
fn with_what_took_it_back(standing: &Standing<'_>, index: InvoiceIndex, site: Eic) -> Vec<InvoiceIndex> {
    let month = standing.contract.invoice_at(index).map(|invoice| invoice.month);
    let later = standing.contract.invoices_in_force().filter(|(at, other)| *at > index && Some(other.month) == month);
    if later.clone().any(|(_, other)| other.purpose == Purpose::Advance) {
        return Vec::new();
    }
    let takes_it_back = [Purpose::AdvanceTakenBack, Purpose::SiteAdvanceTakenBack { site }];
    later.rev().filter(|(_, other)| takes_it_back.contains(&other.purpose)).map(|(at, _)| at).chain([index]).collect()
}

fn latest_to_undo(standing: &Standing<'_>) -> Result<Option<(Month, Corrected)>, Halt> {
    for (&month, record) in &standing.contract.months {
        for one in record.corrected.iter().filter(|one| one.in_doubt && one.day <= standing.day) {
            let invoices = standing.contract.invoices_in_force().filter(|(index, _)| Some(*index) <= one.invoice);
            let counts = |invoice: &&Invoice| {
                (invoice.month, invoice.kind) == (month, InvoiceKind::Advance) && invoice.issued <= one.day
            };
            let needed: Money = invoices.map(|(_, invoice)| invoice).filter(counts).map(Invoice::total).sum();
            if standing.ledger_through(one.day)?.book(Account::Energy).money_for(month)
                < needed + standing.contract.advanced_elsewhere(month)
            {
                return Ok(record.corrected.last().map(|last| (month, *last)));
            }
        }
    }
    Ok(None)
}

/// The site's latest correction is a request again, from the day on which it took effect.
pub(super) fn undo_latest(deciding: &mut Deciding<'_>, month: Month, site: Eic) -> Result<(), Halt> {
    let corrected = deciding.contract.months.get(&month).into_iter().flat_map(|record| &record.corrected);
    let day = corrected.rev().find(|one| one.request.site == site).map(|one| one.day);
    day.map_or(Ok(()), |day| deciding.record_on(day, Happened::VolumeCorrectionUndone { month, site }))
}

fn open_requests(standing: &Standing<'_>) -> Vec<(Month, Request)> {
    let months = standing.contract.months.iter();
    months.flat_map(|(month, record)| record.requests.iter().map(|request| (*month, *request))).collect()
}

/// Of the requests that are paid for by their cut-off, the one that was so first.
fn first_paid_for(deciding: &Deciding<'_>) -> Result<Option<(Day, Month, Request)>, Halt> {
    let mut paid_for = Vec::new();
    for (month, request) in open_requests(deciding) {
        // Only money dated by the cut-off can revive a lapsed request.
        let in_reach = !request.lapsed || deciding.events.iter().any(|event| event.day <= request.cut_off);
        let has_left = !deciding.contract.lists_site_in(request.site, month);
        if !in_reach || has_left || deciding.timeline.no_supply_from(month).is_some() {
            continue;
        }

        let money_days = (deciding.contract.movements.iter().map(|movement| movement.day))
            .chain(deciding.contract.invoices_in_force().map(|(_, invoice)| invoice.issued));
        let mut days: Vec<Day> = money_days.filter(|day| *day > request.day).chain([request.day]).collect();
        days.retain(|day| *day <= request.cut_off.min(deciding.day));
        days.sort_unstable();
        days.dedup();
        for day in days {
            let needed = match corrected_advance(deciding, month, &request, day) {
                // A price that was withdrawn since the request must not stop a payment.
                Err(Stop::Blocked(_)) => break,
                needed => needed?,
            };
            if deciding.ledger_through(day)?.book(Account::Energy).money_for(month) >= needed {
                paid_for.push((day, month, request));
                break;
            }
        }
    }
    Ok(paid_for.into_iter().min_by_key(|(day, _, request)| (*day, request.day)))
}

/// What the month's money must reach on a day for a requested correction to take effect.
fn corrected_advance(standing: &Standing<'_>, month: Month, request: &Request, day: Day) -> Result<Money, Stop> {
    let change = billing::draft(standing, month, &Purpose::VolumeCorrection { site: request.site, kwh: request.kwh })?;
    let advances = standing
        .contract
        .invoices_of(month)
        .filter(|invoice| invoice.kind == InvoiceKind::Advance && invoice.issued <= day);
    Ok(advances.chain(&change).map(|invoice| invoice.total()).sum::<Money>()
        + standing.contract.advanced_elsewhere(month))
}

impl Standing<'_> {
    /// What is still to be paid for a requested correction to take effect.
    pub fn correction_shortfall(&self, month: Month, request: &Request) -> Result<Money, Stop> {
        Ok(corrected_advance(self, month, request, self.day)? - self.book(Account::Energy).money_for(month))
    }
}
