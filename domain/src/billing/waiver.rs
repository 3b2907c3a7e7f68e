//! A sanction is waived by a negative invoice of its own kind.

use super::drafter::{Drafter, summed};
use crate::contract::standing::Standing;
use crate::ids::Name;
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind, Line};
use crate::offer::Clause;
use crate::parties::Account;
use crate::stop::Stop;
use crate::units::Money;

/// What is left to waive of each of an invoice's items.
pub(crate) fn waivable(standing: &Standing<'_>, index: InvoiceIndex) -> Result<Vec<(Name, Money)>, Stop> {
    let (invoice, all) = (standing.invoice(index)?, standing.contract.invoices_in_force().map(|(_, invoice)| invoice));
    if invoice.kind.account() != Account::Sanctions {
        return Ok(Vec::new());
    }
    let waives_it = |other: &&Invoice| other.purpose.waives() == Some(index);
    let same_sanction = |other: &&Invoice| {
        other.kind == invoice.kind
            && match other.kind {
                // Each claim nets all earlier ones, whatever their months.
                InvoiceKind::LateCharges => true,
                InvoiceKind::Advance | InvoiceKind::Final | InvoiceKind::Correction | InvoiceKind::Fine => {
                    other.month == invoice.month
                }
            }
    };
    // A later invoice may have taken some of it back already.
    let in_force = summed(all.clone().filter(same_sanction));
    let left = summed(all.filter(waives_it).chain([invoice])).into_iter().map(|line| {
        let charged = in_force.iter().find(|sum| sum.item == line.item).map_or(Money::ZERO, |sum| sum.amount);
        (line.item, line.amount.min(charged))
    });
    Ok(left.filter(|(_, amount)| amount.is_positive()).collect())
}

/// A part of an invoice comes off its items in their order.
pub(super) fn draft(
    drafter: &mut Drafter<'_, '_>,
    index: InvoiceIndex,
    mut amount: Money,
) -> Result<Option<Invoice>, Stop> {
    let Invoice { number, kind, .. } = *drafter.standing.invoice(index)?;
    let mut lines = Vec::new();
    for (item, left) in waivable(drafter.standing, index)? {
        let waived = left.min(amount);
        amount -= waived;
        if waived.is_positive() {
            drafter.notebook.note(None, &item, Clause::NONE, || {
                say!(
                    "the supplier waives {waived} UAH of the {left} UAH left on the invoice {number}",
                    "постачальник списує {waived:#} грн із {left:#} грн, що залишилися за рахунком {number}"
                )
            });
            lines.push(Line { site: None, item, kwh: None, amount: -waived });
        }
    }
    Ok((!lines.is_empty()).then(|| drafter.invoice(kind, lines, Default::default(), drafter.standing.day)))
}
