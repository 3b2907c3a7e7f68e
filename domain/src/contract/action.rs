use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::{Contract, ContractEvent, Happened, Party};
use crate::{
    Account, Application, Consumer, ContractId, Day, Eic, Energy, InvoiceIndex, InvoiceNumber, Money, Month, Name,
    Price, Site, Text,
};

/// What somebody asks of a contract. A `site` of `None` is the contract's only one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    Accept(Box<Application>),
    Reject {
        reason: String,
    },
    Switch {
        offer: Name,
        terms: BTreeMap<Name, Price>,
    },
    /// New prices for the offer's blanks, from a month on.
    AgreeTerms {
        terms: BTreeMap<Name, Price>,
        from: Month,
    },
    /// Binds the contract to the versions of its offers that have been published since.
    FollowNewVersions,
    DeclineRenewal {
        by: Party,
    },
    Terminate {
        from: Day,
        by: Party,
        reason: Option<String>,
    },
    ChangeConsumer(Box<Consumer>),
    ChangeDistributionContract {
        until: Option<Day>,
    },
    AddSite {
        site: Box<Site>,
        from: Day,
    },
    ChangeSite(Box<Site>),
    RemoveSite {
        site: Eic,
        from: Day,
    },
    RestoreSite {
        site: Option<Eic>,
    },

    DeclareVolume {
        month: Month,
        site: Option<Eic>,
        kwh: Energy,
    },
    CorrectVolume {
        month: Month,
        site: Option<Eic>,
        kwh: Energy,
    },
    /// A site's hourly plan has changed, and now sums to `kwh`.
    Plan {
        month: Month,
        site: Eic,
        kwh: Energy,
        whole_month: bool,
        first_changed: Option<Day>,
    },

    /// `first_of_month`: no tick of this month has been past the contract yet.
    Tick {
        first_of_month: bool,
    },
    RecordDelivery {
        invoice: InvoiceIndex,
    },
    /// The consumer has looked at an invoice. That is its delivery, unless it would put off a due date that has passed.
    RecordOpening {
        invoice: InvoiceIndex,
    },
    ImposeFine {
        month: Month,
    },
    ClaimLateCharges,
    /// All that is left of the invoice, unless an amount is given.
    Waive {
        invoice: InvoiceIndex,
        amount: Option<Money>,
        reason: String,
    },

    RecordPayment {
        amount: Money,
        account: Account,
        month: Option<Month>,
        reference: Option<String>,
    },
    Compensate {
        amount: Money,
        reason: String,
    },
    /// All free credit, unless an amount is given.
    RequestRefund {
        amount: Option<Money>,
        account: Account,
    },
    Refund {
        amount: Money,
        account: Account,
    },
    SetOff {
        amount: Option<Money>,
    },
    Reverse {
        movement: usize,
        reason: String,
    },

    WithdrawWarning {
        reason: String,
    },
    Disconnect,
    Reconnect,
}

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
