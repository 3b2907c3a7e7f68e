//! Where a state holds each invoice.

use serde::{Deserialize, Serialize};

use crate::invoice::InvoiceIndex;

/// An invoice's position in the list that a state holds. An abridged state leaves some out, so it is no
/// [`InvoiceIndex`], by which events and debts name an invoice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub(super) usize);

/// The invoices that a state kept when it was abridged. Those issued since follow them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Kept {
    /// In order.
    pub(crate) indexes: Vec<InvoiceIndex>,
    /// How many there were in all.
    pub(crate) issued: usize,
}

impl Kept {
    /// None if the invoice is left out.
    pub(super) fn slot_of(&self, index: InvoiceIndex) -> Option<Slot> {
        match index.checked_sub(self.issued) {
            Some(since) => Some(Slot(self.indexes.len().saturating_add(since))),
            None => self.indexes.binary_search(&index).ok().map(Slot),
        }
    }

    pub(super) fn index_at(&self, Slot(slot): Slot) -> InvoiceIndex {
        self.indexes.get(slot).copied().unwrap_or_else(|| slot - self.indexes.len() + self.issued)
    }
}
