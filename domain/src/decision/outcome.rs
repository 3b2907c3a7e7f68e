//! What a decision gives.

use schemars::JsonSchema;
use serde::Serialize;

use crate::contract::event::{ContractEvent, Happened};
use crate::contract::state::Contract;
use crate::ids::{ContractId, InvoiceNumber};
use crate::invoice::Invoice;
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

/// Why an invoice that could be issued is kept for an operator to look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum ReviewFlag {
    Held,
    /// Its kWh a day differ too much from the month before's.
    Volume,
    /// So does its mean price.
    Price,
    Zero,
    Correction,
}

/// An invoice that waits for an input, or for an operator.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Blocked {
    pub contract: ContractId,
    /// None if the month has its final invoice, so that only a correction or a sanction waits for an input.
    pub month: Option<Month>,
    pub invoice: Text,
    pub reason: Text,
    /// Left out if it waits for an input.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<ReviewFlag>,
    /// The invoice that waits for an operator, without its number.
    #[serde(skip)]
    pub draft: Option<Box<Invoice>>,
}
