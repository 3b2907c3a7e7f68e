//! A sanction is waived by a negative invoice of its own kind.

use std::collections::BTreeMap;

use super::drafter::{Drafter, summed};
use super::shares::{listed, shares_of};
use crate::charges::Charges;
use crate::contract::standing::Standing;
use crate::ids::Name;
use crate::invoice::items::{INFLATION, INTEREST, PENALTY};
use crate::invoice::{DebtShare, Invoice, InvoiceIndex, Line};
use crate::ledger::DebtId;
use crate::offer::Clause;
use crate::parties::Account;
use crate::stop::Stop;
use crate::time::Month;
use crate::units::Money;

/// What is left to waive of each of an invoice's items.
pub(crate) fn waivable(standing: &Standing<'_>, index: InvoiceIndex) -> Result<Vec<(Name, Money)>, Stop> {
    let (invoice, all) = (standing.invoice(index)?, standing.contract.invoices_in_force().map(|(_, invoice)| invoice));
    if invoice.kind.account() != Account::Sanctions
        || standing.contract.invoices_in_force().all(|(other, _)| other != index)
    {
        return Ok(Vec::new());
    }
    let waives_it = |other: &&Invoice| other.purpose.waives() == Some(index);
    // A later invoice may have taken some of it back already.
    let in_force = summed(all.clone().filter(|other| invoice.is_same_sanction(other)));
    let gone = debts_left(standing, index, invoice)
        .into_values()
        .fold(Charges::default(), |sum, (own, left)| sum + own - left);
    let left = summed(all.filter(waives_it).chain([invoice])).into_iter().map(|line| {
        let charged = in_force.iter().find(|sum| sum.item == line.item).map_or(Money::ZERO, |sum| sum.amount);
        let left = line.amount - of_item(gone.by_item(), &line.item);
        (line.item, left.min(charged))
    });
    Ok(left.filter(|(_, amount)| amount.is_positive()).collect())
}

fn of_item(amounts: impl IntoIterator<Item = (Name, Money)>, wanted: &Name) -> Money {
    amounts.into_iter().filter(|(item, _)| item == wanted).map(|(_, amount)| amount).sum()
}

/// For each debt of a claim: its part that is not waived, and how much of that no later claim has taken back.
fn debts_left(
    standing: &Standing<'_>,
    index: InvoiceIndex,
    claim: &Invoice,
) -> BTreeMap<(DebtId, Month), (Charges, Charges)> {
    let all = standing.contract.invoices_in_force().map(|(_, invoice)| invoice);
    let own = shares_of(all.clone().filter(|other| other.purpose.waives() == Some(index)).chain([claim]));
    let (standing_charged, none) = (shares_of(all), Charges::default());
    let left = own.into_iter().map(|(debt, own)| {
        let (own, charged) = (own.combined(none, Money::max), standing_charged.get(&debt).copied().unwrap_or_default());
        (debt, (own, own.combined(charged.combined(none, Money::max), Money::min)))
    });
    left.collect()
}

/// The waived lines, spread over the claim's debts in their order.
fn spread(standing: &Standing<'_>, index: InvoiceIndex, claim: &Invoice, lines: &[Line]) -> Vec<DebtShare> {
    let waived = |item: Name| -of_item(lines.iter().map(|line| (line.item.clone(), line.amount)), &item);
    let mut rest = Charges { penalty: waived(PENALTY), interest: waived(INTEREST), inflation: waived(INFLATION) };
    listed(debts_left(standing, index, claim).into_iter().map(|(debt, (_, left))| {
        let part = rest.combined(left, Money::min);
        rest = rest - part;
        (debt, Charges::default() - part)
    }))
}

/// A part of an invoice comes off its items in their order.
pub(super) fn draft(
    drafter: &mut Drafter<'_, '_>,
    index: InvoiceIndex,
    mut amount: Money,
) -> Result<Option<Invoice>, Stop> {
    let named = drafter.standing.invoice(index)?;
    let Invoice { number, kind, .. } = *named;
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
    let by_debt = spread(drafter.standing, index, named, &lines);
    Ok((!lines.is_empty())
        .then(|| Invoice { by_debt, ..drafter.invoice(kind, lines, Default::default(), drafter.standing.day) }))
}
