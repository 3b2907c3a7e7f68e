//! A wrong invoice is cancelled by its negative twin, and counts as never issued.

use super::{invoicing, paid_correction, refunds};
use crate::contract::event::Happened;
use crate::contract::settled::Halt;
use crate::contract::standing::Standing;
use crate::decision::deciding::Deciding;
use crate::decision::guards::require_latest;
use crate::ids::Name;
use crate::invoice::{Invoice, InvoiceIndex, Purpose};
use crate::parties::Account;
use crate::stop::Stop;
use crate::units::Money;

/// The next tick issues it afresh, if it is still owed.
pub(crate) fn cancel(deciding: &mut Deciding<'_>, index: InvoiceIndex, reason: String) -> Result<(), Halt> {
    if deciding.contract.is_cancelled(index) {
        return Ok(());
    }
    require_latest(deciding)?;
    require_nothing_built_on(deciding, index)?;
    let Invoice { month, ref purpose, .. } = *deciding.invoice(index)?;
    let corrected_site = if let Purpose::VolumeCorrection { site, .. } = *purpose { Some(site) } else { None };
    invoicing::issue(deciding, month, &Purpose::Cancellation { invoice: index, reason: reason.clone() })?;
    refunds::undo_set_offs(deciding, index, &reason)?;
    if let Some(site) = corrected_site {
        paid_correction::undo_latest(deciding, month, site)?;
        // Left pending, it would be paid for at once, and invoiced again.
        deciding.record(Happened::VolumeCorrectionWithdrawn { month, site })?;
    }
    Ok(())
}

fn require_nothing_built_on(standing: &Standing<'_>, index: InvoiceIndex) -> Result<(), Stop> {
    let invoice = standing.invoice(index)?;
    let number = invoice.number;
    if let Some(cancelled) = invoice.purpose.cancels() {
        refuse!(
            "cancels-another",
            "The invoice {number} cancels {cancelled}, and cannot be cancelled itself. If that one was right, the next `tick` issues it afresh.",
            "Рахунок {number} анулює рахунок {cancelled}, тож сам анульований бути не може. Якщо той рахунок був правильним, його буде виставлено заново.",
            cancelled = standing.contract.number_of(cancelled)
        );
    }
    let all = standing.contract.invoices_in_force();
    let mut later = all.clone().filter(|(other, _)| *other > index).map(|(_, other)| other);
    let first_to_go = match invoice.kind.account() {
        Account::Energy => later.rfind(|other| other.month == invoice.month && other.kind.account() == Account::Energy),
        Account::Sanctions => {
            let others = all.filter(|(at, other)| *at != index && invoice.is_same_sanction(other));
            let lines = others.flat_map(|(_, other)| &other.lines);
            // What took it back would be credit that nobody has paid.
            let is_overdrawn = |item: &Name| {
                lines.clone().filter(|line| line.item == *item).map(|line| line.amount).sum::<Money>() < Money::ZERO
            };
            let took_it_back = |other: &Invoice| {
                invoice.is_same_sanction(other)
                    && other.lines.iter().any(|line| line.amount < Money::ZERO && is_overdrawn(&line.item))
            };
            later.rfind(|other| other.purpose.waives() == Some(index) || took_it_back(other))
        }
    };
    if let Some(later) = first_to_go {
        refuse!(
            "later-invoice",
            "The invoice {number} cannot be cancelled while {later} ({purpose}) stands, which builds on it. First run `invoice cancel {later} --reason TEXT`.",
            "Рахунок {number} не можна анулювати, доки чинний рахунок {later} ({purpose:#}), складений з його урахуванням. Спершу анулюйте той.",
            purpose = later.purpose.words(),
            later = later.number
        );
    }
    Ok(())
}
