//! Late charges by the debt that bore them, so that a waiver lowers the charges of no other debt.

use std::collections::BTreeMap;

use crate::charges::{Charges, DebtCharges};
use crate::contract::standing::Standing;
use crate::invoice::{DebtShare, Invoice};
use crate::ledger::DebtId;
use crate::offer::LateCharges;
use crate::stop::Stop;
use crate::time::Month;

pub(super) type Shares = BTreeMap<(DebtId, Month), Charges>;

/// The parts of these invoices, summed for each debt. A waiver's are negative.
pub(super) fn shares_of<'i>(invoices: impl Iterator<Item = &'i Invoice>) -> Shares {
    let mut shares = Shares::new();
    for share in invoices.flat_map(|invoice| &invoice.by_debt) {
        let sum = shares.entry((share.debt, share.month)).or_default();
        *sum = *sum + share.charges;
    }
    shares
}

pub(super) fn listed(shares: impl IntoIterator<Item = ((DebtId, Month), Charges)>) -> Vec<DebtShare> {
    let shares = shares.into_iter().filter(|(_, charges)| *charges != Charges::default());
    shares.map(|((debt, month), charges)| DebtShare { debt, month, charges }).collect()
}

pub(super) fn sum(shares: &Shares) -> Charges {
    shares.values().fold(Charges::default(), |sum, charges| sum + *charges)
}

/// What all claims together must come to on each chosen debt: what has accrued, but no less than was waived on it.
pub(super) fn due_by_debt(
    standing: &Standing<'_>,
    accrued: &[DebtCharges],
    chosen: impl Fn(&LateCharges) -> bool,
) -> Result<Shares, Stop> {
    let mut due: Shares = accrued.iter().map(|one| ((one.debt, one.month), one.charges)).collect();
    let invoices = || standing.contract.invoices_in_force().map(|(_, invoice)| invoice);
    let waivers = shares_of(invoices().filter(|invoice| invoice.purpose.waives().is_some()));
    for key @ (_, month) in shares_of(invoices()).into_keys() {
        if chosen(&standing.deal_in(month)?.offer.late_charges) {
            let (due, waiver) = (due.entry(key).or_default(), waivers.get(&key).copied().unwrap_or_default());
            *due = due.combined(waiver, |accrued, waiver| accrued.max(-waiver));
        }
    }
    Ok(due)
}
