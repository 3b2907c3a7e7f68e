//! Sanctions are billed as what has accrued, less what was charged or waived before.

use super::drafter::Drafter;
use crate::charges::Charges;
use crate::invoice::{Invoice, InvoiceKind};
use crate::stop::Stop;
use crate::time::Day;

pub(super) fn draft(drafter: &mut Drafter<'_, '_>, through: Day, by_operator: bool) -> Result<Option<Invoice>, Stop> {
    let standing = drafter.standing;
    drafter.charges = standing.accrued(through, |rule| by_operator || !rule.on_demand)?;
    let (mut accrued, debts) = (Charges::of(&drafter.charges).by_item(), drafter.charges.len());
    let clause = &drafter.deal.offer.late_charges.clause;
    for (item, amount) in &accrued {
        drafter.notebook.note(None, item, clause, || {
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
            drafter.notebook.note(None, item, clause, || {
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
    Ok(drafter.top_up(InvoiceKind::LateCharges, &accrued, claimed, clause))
}
