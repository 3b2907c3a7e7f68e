//! Late charges are billed as what has accrued, less what was charged or waived before.

use super::drafter::Drafter;
use super::revision::Revision;
use super::shares::{self, Shares, due_by_debt, shares_of};
use crate::charges::Charges;
use crate::contract::standing::Standing;
use crate::invoice::{Invoice, InvoiceKind};
use crate::offer::LateCharges;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::Money;

pub(super) fn draft(drafter: &mut Drafter<'_, '_>, through: Day, by_operator: bool) -> Result<Option<Invoice>, Stop> {
    let (standing, chosen) = (drafter.standing, |rule: &LateCharges| by_operator || !rule.on_demand);
    let is_first_revision = drafter.revision == Revision::First;
    drafter.charges =
        if is_first_revision { standing.accrued(through, chosen) } else { standing.charges_owed(through, chosen) }?;
    let (accrued, debts) = (Charges::of(&drafter.charges), drafter.charges.len());
    note_each(
        drafter,
        accrued,
        |_| true,
        |amount| {
            say!(
                "accrued through {through} on {debts} debt(s), each rounded once: {amount} UAH",
                "нараховано по {through:#} за боргами (кількість — {debts}), кожен округлено один раз: {amount:#} грн"
            )
        },
    );

    let by_debt = if is_first_revision { Shares::new() } else { due_by_debt(standing, &drafter.charges, chosen)? };
    let mut due = if is_first_revision { accrued } else { shares::sum(&by_debt) };
    note_each(drafter, due - accrued, Money::is_positive, |amount| {
        say!(
            "plus {amount} UAH that was waived and is not taken back a second time",
            "плюс {amount:#} грн, які вже списано й повторно не сторнуються"
        )
    });
    if let Some((day, demanded)) = standing.contract.demanded.filter(|_| !by_operator) {
        // A tick leaves what an operator demanded as it is, whatever has been paid or published since, unless a debt
        // may never have been owed.
        let stands = is_first_revision || !may_have_void_debts(standing);
        let demanded = if stands { demanded } else { demanded.combined(due_on_demand(standing, day)?, Money::min) };
        due = due + demanded;
        note_each(drafter, demanded, Money::is_positive, |amount| {
            say!(
                "plus {amount} UAH on other debts, as an operator demanded on {day}",
                "плюс {amount:#} грн за іншими боргами, згідно з вимогою від {day:#}"
            )
        });
    }

    let invoices = standing.contract.invoices_in_force().map(|(_, invoice)| invoice);
    let claimed = invoices.filter(|invoice| invoice.kind == InvoiceKind::LateCharges);
    let clause = &drafter.deal.offer.late_charges.clause;
    Ok(drafter.top_up(InvoiceKind::LateCharges, &due.by_item(), claimed.clone(), clause).map(|claim| {
        let charged = shares_of(claimed.filter(|invoice| invoice.purpose.waives().is_none()));
        let more = by_debt.into_iter().map(|(debt, due)| (debt, due - charged.get(&debt).copied().unwrap_or_default()));
        Invoice { by_debt: shares::listed(more), ..claim }
    }))
}

/// What an operator's claim comes to on the debts that no tick claims on.
pub(crate) fn due_on_demand(standing: &Standing<'_>, through: Day) -> Result<Charges, Stop> {
    let on_demand = |rule: &LateCharges| rule.on_demand;
    Ok(shares::sum(&due_by_debt(standing, &standing.charges_owed(through, on_demand)?, on_demand)?))
}

fn may_have_void_debts(standing: &Standing<'_>) -> bool {
    standing.timeline.rejected.is_some()
        || !standing.contract.cancelled.is_empty()
        || !standing.contract.opening.is_empty()
}

fn note_each(
    drafter: &mut Drafter<'_, '_>,
    charges: Charges,
    is_told: fn(Money) -> bool,
    words: impl Fn(Money) -> Text,
) {
    for (item, amount) in charges.by_item().iter().filter(|(_, amount)| is_told(*amount)) {
        drafter.notebook.note(None, item, &drafter.deal.offer.late_charges.clause, || words(*amount));
    }
}
