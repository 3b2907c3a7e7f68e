//! Sanctions are billed as what has accrued, less what was charged or waived before.

use super::Drafter;
use crate::offer::Clause;
use crate::{Charges, Day, Invoice, InvoiceKind, Line, Money, Name, Stop, Text};

impl Drafter<'_, '_> {
    pub(super) fn claim(&mut self, through: Day, by_operator: bool) -> Result<Option<Invoice>, Stop> {
        let standing = self.standing;
        self.charges = standing.accrued(through, |rule| by_operator || !rule.on_demand)?;
        let (mut accrued, debts) = (Charges::of(&self.charges).by_item(), self.charges.len());
        let clause = &self.deal.offer.late_charges.clause;
        for (item, amount) in &accrued {
            self.notebook.note(None, item, clause, || {
                say!(
                    "accrued through {through} on {debts} debt(s), each rounded once: {amount} UAH",
                    "нараховано по {through:#} за боргами (кількість — {debts}), кожен округлено один раз: {amount:#} грн"
                )
            });
        }
        // A tick leaves what an operator demanded as it is, whatever has been paid or published since.
        if let Some((day, demanded)) = standing.contract.demanded.filter(|_| !by_operator) {
            for ((item, sum), (_, amount)) in
                accrued.iter_mut().zip(demanded.by_item()).filter(|(_, (_, amount))| amount.is_positive())
            {
                *sum += amount;
                self.notebook.note(None, item, clause, || {
                    say!(
                        "plus {amount} UAH on other debts, as an operator demanded on {day}",
                        "плюс {amount:#} грн за іншими боргами, згідно з вимогою від {day:#}"
                    )
                });
            }
        }
        let claimed = standing
            .contract
            .invoices_in_force()
            .map(|(_, invoice)| invoice)
            .filter(|invoice| invoice.kind == InvoiceKind::LateCharges);
        Ok(self.top_up(InvoiceKind::LateCharges, &accrued, claimed, clause))
    }

    /// The invoice that brings each item from what `earlier` charged to what is `due` now. A waived sum stays waived.
    pub(super) fn top_up<'i>(
        &mut self,
        kind: InvoiceKind,
        due: &[(Name, Money)],
        earlier: impl Iterator<Item = &'i Invoice> + Clone,
        clause: &Clause,
    ) -> Option<Invoice> {
        let mut lines = Vec::new();
        for (item, due) in due {
            let sum = |waivers: bool| -> Money {
                let invoices = earlier.clone().filter(|invoice| invoice.purpose.waives().is_some() == waivers);
                invoices
                    .flat_map(|invoice| &invoice.lines)
                    .filter(|line| line.item == *item)
                    .map(|line| line.amount)
                    .sum()
            };
            let (charged, waived) = (sum(false), -sum(true));
            let amount = (*due).max(waived) - charged;
            if amount.is_zero() {
                continue;
            }
            if !charged.is_zero() {
                self.notebook.note(None, item, clause, || {
                    let floor = match waived > *due {
                        true => say!(
                            ", but no less than the {waived} UAH waived,",
                            ", але не менше за списані {waived:#} грн,"
                        ),
                        false => Text::default(),
                    };
                    say!(
                        "{due} UAH now{floor} − {charged} UAH charged before = {amount} UAH",
                        "{due:#} грн тепер{floor:#} − {charged:#} грн, нараховані раніше = {amount:#} грн"
                    )
                });
            }
            lines.push(Line { site: None, item: item.clone(), kwh: None, amount });
        }
        (!lines.is_empty()).then(|| self.invoice(kind, lines, Default::default(), self.due_after_receipt()))
    }
}
