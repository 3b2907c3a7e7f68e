//! What a decision gives.

use schemars::JsonSchema;
use serde::Serialize;

use crate::contract::event::{ContractEvent, Happened};
use crate::contract::state::Contract;
use crate::ids::{ContractId, InvoiceNumber};
use crate::text::Text;
use crate::time::{Day, Month};

/// What an action comes to. With no events, the wanted state already held.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decision {
    /// With the events applied.
    pub contract: Contract,
    pub events: Vec<ContractEvent>,
    /// What a tick could not issue.
    pub blocked: Vec<Blocked>,
    /// After a tick: the next day on which one can have work, if no event and no input comes first.
    pub next_work: Option<Day>,
}

impl Decision {
    /// Gives each new invoice its number. A store does so inside the commit, so that numbers have no gaps.
    pub fn number_invoices(&mut self, mut next: impl FnMut(Day) -> InvoiceNumber) {
        let mut issued: Vec<_> = (self.events.iter_mut())
            .filter_map(
                |event| if let Happened::InvoiceIssued(invoice) = &mut event.happened { Some(invoice) } else { None },
            )
            .collect();
        let earlier = self.contract.invoices.len().saturating_sub(issued.len());
        for (invoice, held) in issued.iter_mut().zip(self.contract.invoices.iter_mut().skip(earlier)) {
            invoice.number = next(invoice.issued);
            held.number = invoice.number;
        }
    }
}

/// An invoice that waits for an input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Blocked {
    pub contract: ContractId,
    /// None if the month has its final invoice, so that only a correction or a sanction waits.
    pub month: Option<Month>,
    pub invoice: Text,
    pub reason: Text,
}
