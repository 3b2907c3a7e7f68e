//! The month's final invoice, and its corrections.

use super::{Drafter, payable, summed};
use crate::inputs::Reader;
use crate::rating::metered_volume;
use crate::{Energy, Invoice, InvoiceKind, Line, Money, Month, Standing, Stop};

impl Standing<'_> {
    /// The whole contract's volume by the latest readings, invoiced or not.
    pub(crate) fn metered_in(&self, month: Month) -> Result<Energy, Stop> {
        let mut reader = Reader::new(self.facts);
        self.supplied_in(month)
            .into_iter()
            .map(|(site, days)| metered_volume(&mut reader, &self.contract.id, site, days))
            .sum()
    }
}

impl Drafter<'_, '_> {
    pub(super) fn final_invoice(&mut self) -> Result<Option<Invoice>, Stop> {
        let job = self.standing.job(self.month)?;
        if job.sites.is_empty() {
            return Ok(None);
        }
        let bill = job.rate(&mut self.reader, &mut self.notebook)?;
        let due =
            self.deal.offer.final_invoice.final_due(self.standing.calendar(), self.month, self.standing.day, None);
        let advances: Money = self.issued(&[InvoiceKind::Advance]).iter().map(|advance| advance.total()).sum();
        let invoice = self.invoice(InvoiceKind::Final, bill.lines, (bill.vat_rate, bill.vat), due);
        Ok(Some(Invoice { payable: payable(due, invoice.total() - advances), usage: Some(bill.usage), ..invoice }))
    }

    /// The month worked out again, less what was billed for it. It has no lines if nothing differs.
    pub(super) fn correction(&mut self) -> Result<Invoice, Stop> {
        let bill = self.standing.job(self.month)?.rate(&mut self.reader, &mut self.notebook)?;
        let earlier = self.issued(&[InvoiceKind::Final, InvoiceKind::Correction]);
        let vat = bill.vat - earlier.iter().map(|invoice| invoice.vat).sum();
        let mut billed = summed(earlier);

        let mut lines = Vec::new();
        for line in bill.lines {
            let before = billed
                .iter()
                .position(|old| (old.site, &old.item) == (line.site, &line.item))
                .map(|at| billed.remove(at));
            let (kwh, amount) = before.map_or(Default::default(), |old| (old.kwh.unwrap_or_default(), old.amount));
            lines
                .push((line.amount, Line { kwh: line.kwh.map(|now| now - kwh), amount: line.amount - amount, ..line }));
        }
        lines.extend(billed.into_iter().map(|gone| (Money::ZERO, gone.negated())));
        lines.retain(|(_, line)| !line.amount.is_zero());
        for (now, Line { site, item, amount, .. }) in &lines {
            self.notebook.note(*site, item, &self.deal.offer.final_invoice.clause, || {
                say!(
                    "{now} UAH now − {before} UAH billed before = {amount} UAH",
                    "{now:#} грн тепер − {before:#} грн, виставлені раніше = {amount:#} грн",
                    before = *now - *amount
                )
            });
        }
        let lines = lines.into_iter().map(|(_, line)| line).collect();
        let invoice = self.invoice(InvoiceKind::Correction, lines, (bill.vat_rate, vat), self.due_after_receipt());
        Ok(Invoice { usage: Some(bill.usage), ..invoice })
    }
}
