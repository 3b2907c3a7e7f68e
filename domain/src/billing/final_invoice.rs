//! The month's final invoice, and its corrections.

use super::drafter::{Drafter, payable, summed};
use crate::invoice::{Invoice, InvoiceKind, Line};
use crate::stop::Stop;
use crate::units::Money;

pub(super) fn draft(drafter: &mut Drafter<'_, '_>) -> Result<Option<Invoice>, Stop> {
    let job = drafter.standing.job(drafter.month)?;
    if job.sites.is_empty() {
        return Ok(None);
    }
    let bill = job.rate(&mut drafter.reader, &mut drafter.notebook)?;
    let due = drafter.deal.offer.final_invoice.final_due(
        drafter.standing.calendar(),
        drafter.month,
        drafter.standing.day,
        None,
    );
    let advances: Money = drafter.issued(&[InvoiceKind::Advance]).iter().map(|advance| advance.total()).sum();
    let advances = advances + drafter.standing.contract.advanced_elsewhere(drafter.month);
    let invoice = drafter.invoice(InvoiceKind::Final, bill.lines, (bill.vat_rate, bill.vat), due);
    Ok(Some(Invoice { payable: payable(due, invoice.total() - advances), usage: Some(bill.usage), ..invoice }))
}

/// The month worked out again, less what was billed for it. It has no lines if nothing differs.
pub(super) fn correction(drafter: &mut Drafter<'_, '_>) -> Result<Invoice, Stop> {
    let bill = drafter.standing.job(drafter.month)?.rate(&mut drafter.reader, &mut drafter.notebook)?;
    let earlier = drafter.issued(&[InvoiceKind::Final, InvoiceKind::Correction]);
    let vat = bill.vat - earlier.iter().map(|invoice| invoice.vat).sum();
    let mut billed = summed(earlier);

    let mut lines = Vec::new();
    for line in bill.lines {
        let before =
            billed.iter().position(|old| (old.site, &old.item) == (line.site, &line.item)).map(|at| billed.remove(at));
        let (kwh, amount) = before.map_or(Default::default(), |old| (old.kwh.unwrap_or_default(), old.amount));
        lines.push((line.amount, Line { kwh: line.kwh.map(|now| now - kwh), amount: line.amount - amount, ..line }));
    }
    lines.extend(billed.into_iter().map(|gone| (Money::ZERO, gone.negated())));
    lines.retain(|(_, line)| !line.amount.is_zero());
    for (now, Line { site, item, amount, .. }) in &lines {
        drafter.notebook.note(*site, item, &drafter.deal.offer.final_invoice.clause, || {
            say!(
                "{now} UAH now − {before} UAH billed before = {amount} UAH",
                "{now:#} грн тепер − {before:#} грн, виставлені раніше = {amount:#} грн",
                before = *now - *amount
            )
        });
    }
    let lines = lines.into_iter().map(|(_, line)| line).collect();
    let invoice = drafter.invoice(InvoiceKind::Correction, lines, (bill.vat_rate, vat), drafter.due_after_receipt());
    Ok(Invoice { usage: Some(bill.usage), ..invoice })
}
