//! What an audit finds.

use dohovir_domain::{ContractId, InvoiceNumber, Money, Month, Text};
use schemars::JsonSchema;
use serde::Serialize;

/// An event that today's rules could not have decided.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
pub struct BrokenRule {
    pub position: u64,
    /// None for an event outside any contract.
    pub contract: Option<ContractId>,
    pub message: String,
}

/// An invoice that a tick would issue, or that waits for something.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct DueInvoice {
    pub contract: ContractId,
    pub month: Option<Month>,
    pub invoice: Text,
    /// None while it waits.
    pub total: Option<Money>,
    pub waits_for: Option<Text>,
}

/// Something that is wrong with a contract as it stands, and that an operator must settle.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Unsettled {
    pub contract: ContractId,
    pub message: String,
}

#[derive(Default)]
pub(super) struct Findings {
    pub invoices: usize,
    pub under_older_rules: Vec<InvoiceNumber>,
    pub before_these_rules: Vec<BrokenRule>,
    pub unsettled: Vec<Unsettled>,
    pub due: Vec<DueInvoice>,
    /// The first in the log. It fails the audit.
    pub difference: Option<BrokenRule>,
}

impl Findings {
    pub fn differs(&mut self, broken: BrokenRule) {
        self.difference = self.difference.take().into_iter().chain([broken]).min();
    }

    pub fn add(&mut self, other: Findings) {
        self.invoices += other.invoices;
        self.under_older_rules.extend(other.under_older_rules);
        self.before_these_rules.extend(other.before_these_rules);
        self.unsettled.extend(other.unsettled);
        self.due.extend(other.due);
        other.difference.into_iter().for_each(|broken| self.differs(broken));
    }
}
