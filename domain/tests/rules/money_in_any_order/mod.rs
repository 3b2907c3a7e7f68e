//! The money stays right when a later event moves a due date, a payment or an invoice.

mod advances;
mod cancelling;
mod fines;
mod opening;
mod reversals;
mod review;
mod warnings;
mod write_offs;

use crate::harness::*;

fn cancel(invoice: InvoiceIndex) -> Action {
    Action::CancelInvoice { invoice, reason: "a slip".into() }
}

/// The totals of a month's advances, in order.
fn advances(world: &World, month: &str) -> Vec<String> {
    let all = world.contract.invoices.iter().filter(|one| (one.kind, one.month) == (Advance, the(month)));
    all.map(|one| one.total().to_string()).collect()
}
