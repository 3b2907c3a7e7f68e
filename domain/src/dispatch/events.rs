//! Each event to its story.

use std::collections::BTreeMap;

use crate::contract::event::{ContractEvent, Happened};
use crate::contract::settled::Halt;
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::story_event::{Moves, StoryEvent, fold_in};
use crate::ids::Name;
use crate::ledger::Movement;
use crate::parties::{Application, Circumstances, Consumer, Site};
use crate::stories::{
    acceptance, agree_prices, calendar_facts, change_terms, closing, delivery, details, disconnection, end, holding,
    invoicing, mending, opening, paid_correction, payments, reconsidered, refunds, review, sanctions, site_details,
    sites, switch_offer, transfer, volumes, withdrawal, write_off,
};
use crate::text::Text;
use crate::time::Day;
use crate::units::Price;

/// What an event states of the consumer, its sites and its prices, for a store to index or an office to check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Particulars<'e> {
    /// Set if the event is the contract's acceptance.
    pub application: Option<&'e Application>,
    pub consumer: Option<&'e Consumer>,
    /// The prices for the offer's blanks.
    pub terms: Option<&'e BTreeMap<Name, Price>>,
    /// Those that join the contract by it.
    pub new_sites: &'e [Site],
    pub changed_sites: &'e [Site],
}

impl Happened {
    pub(crate) fn in_story<T>(&self, then: impl FnOnce(&dyn StoryEvent) -> T) -> T {
        match *self {
            Happened::Accepted { ref application, version } => {
                then(&acceptance::Accepted { application, version, circumstances: &Circumstances::default() })
            }
            Happened::AcceptedWith { ref application, version, ref circumstances } => {
                then(&acceptance::Accepted { application, version, circumstances })
            }
            Happened::ConsumerMended { ref consumer, ref reason } => {
                then(&mending::ConsumerMended { consumer, reason })
            }
            Happened::DateMended { signed } => then(&mending::DateMended { signed }),
            Happened::NoticeWithdrawn { notice, ref reason } => then(&withdrawal::NoticeWithdrawn { notice, reason }),
            Happened::Rejected { ref reason } => then(&acceptance::Rejected { reason }),
            Happened::SupplyStarted {} => then(&calendar_facts::SupplyStarted),
            Happened::Lapsed {} => then(&calendar_facts::Lapsed),
            Happened::Prolonged { until } => then(&calendar_facts::Prolonged { until }),
            Happened::RenewalDeclined { by } => then(&end::RenewalDeclined { by }),
            Happened::TerminationNoticed { from, by, ref reason } => {
                then(&end::TerminationNoticed { from, by, reason })
            }
            Happened::Ended { last_day, why } => then(&calendar_facts::Ended { last_day, why }),
            Happened::SwitchNoticed { ref offer, version, ref terms, from } => {
                then(&switch_offer::SwitchNoticed { offer, version, terms, from })
            }
            Happened::OfferSwitched { ref offer } => then(&calendar_facts::OfferSwitched { offer }),
            Happened::TermsChanged { ref offer, version, from } => {
                then(&change_terms::TermsChanged { offer, version, from })
            }
            Happened::TermsAgreed { ref terms, from } => then(&agree_prices::TermsAgreed { terms, from }),
            Happened::PricesAgreed { ref prices, from, ref correction } => {
                then(&agree_prices::PricesAgreed { prices, from, correction })
            }
            Happened::EndFixed { last_day } => then(&end::EndFixed { last_day }),
            Happened::SupplyReconsidered { month, unsupplied_since } => {
                then(&reconsidered::SupplyReconsidered { month, unsupplied_since })
            }
            Happened::ConsumerChanged { ref consumer } => then(&details::ConsumerChanged { consumer }),
            Happened::DistributionContractChanged { until } => then(&details::DistributionContractChanged { until }),
            Happened::SiteAdded { ref site, from } => then(&sites::SiteAdded { site, from }),
            Happened::SiteChanged { ref site } => then(&site_details::SiteChanged { site }),
            Happened::SiteChangedFrom { ref site, from, ref later } => {
                then(&site_details::SiteChangedFrom { site, from, later })
            }
            Happened::SiteYielded { site, ref held } => then(&holding::SiteYielded { site, held }),
            Happened::SiteRemoved { site, from } => then(&sites::SiteRemoved { site, from }),
            Happened::SiteRestored { site } => then(&sites::SiteRestored { site }),
            Happened::VolumeDeclared { month, site, kwh, source } => {
                then(&volumes::VolumeDeclared { month, site, kwh, source })
            }
            Happened::VolumeCorrectionRequested { month, site, kwh, cut_off } => {
                then(&paid_correction::VolumeCorrectionRequested { month, site, kwh, cut_off })
            }
            Happened::VolumeCorrectionWithdrawn { month, site } => {
                then(&paid_correction::VolumeCorrectionWithdrawn { month, site })
            }
            Happened::VolumeCorrectionLapsed { month, site } => {
                then(&paid_correction::VolumeCorrectionLapsed { month, site })
            }
            Happened::VolumeCorrected { month, site, kwh } => {
                then(&paid_correction::VolumeCorrected { month, site, kwh })
            }
            Happened::InvoiceIssued(ref invoice) => then(&invoicing::InvoiceIssued { invoice }),
            Happened::InvoiceDelivered { invoice, due } => then(&delivery::InvoiceDelivered { invoice, due }),
            Happened::MonthRechecked { month, ref usage, ref inputs } => {
                then(&closing::MonthRechecked { month, usage, inputs })
            }
            Happened::MeteredWhileDisconnected { month, kwh } => {
                then(&disconnection::MeteredWhileDisconnected { month, kwh })
            }
            Happened::FineImposed { month } => then(&sanctions::FineImposed { month }),
            Happened::ChargesDemanded { on_demand } => then(&sanctions::ChargesDemanded { on_demand }),
            Happened::PaymentReceived { amount, account, month, ref reference } => {
                then(&payments::PaymentReceived { amount, account, month, reference })
            }
            Happened::CompensationGranted { amount, ref reason } => {
                then(&payments::CompensationGranted { amount, reason })
            }
            Happened::RefundRequested { amount, account, due } => {
                then(&refunds::RefundRequested { amount, account, due })
            }
            Happened::Refunded { amount, account } => then(&refunds::Refunded { amount, account }),
            Happened::SetOff { amount, fine } => then(&refunds::SetOff { amount, fine }),
            Happened::Reversed { movement, ref reason } => then(&payments::Reversed { movement, reason }),
            Happened::WarningIssued { disconnect_from, ref debts } => {
                then(&disconnection::WarningIssued { disconnect_from, debts })
            }
            Happened::WarningClosed { ref why } => then(&disconnection::WarningClosed { why }),
            Happened::WarningDelivered {} => then(&disconnection::WarningDelivered),
            Happened::VolumeCorrectionUndone { month, site } => {
                then(&paid_correction::VolumeCorrectionUndone { month, site })
            }
            Happened::OpeningItemSet { ref item } => then(&opening::OpeningItemSet { item }),
            Happened::DebtWrittenOff { amount, account, month, ref reason } => {
                then(&write_off::DebtWrittenOff { amount, account, month, reason })
            }
            Happened::CreditTransferredOut { amount, ref to, ref reason } => {
                then(&transfer::CreditTransferredOut { amount, to, reason })
            }
            Happened::CreditTransferredIn { amount, ref from, ref reason } => {
                then(&transfer::CreditTransferredIn { amount, from, reason })
            }
            Happened::ContractHeld { ref reason } => then(&review::ContractHeld { reason }),
            Happened::ContractReleased {} => then(&review::ContractReleased),
            Happened::InvoiceApproved { month, total } => then(&review::InvoiceApproved { month, total }),
            Happened::Disconnected {} => then(&disconnection::Disconnected),
            Happened::Reconnected {} => then(&disconnection::Reconnected),
        }
    }

    pub fn particulars(&self) -> Particulars<'_> {
        use Happened::*;
        let none = Particulars::default();
        match self {
            Accepted { application, .. } | AcceptedWith { application, .. } => Particulars {
                application: Some(application),
                consumer: Some(&application.consumer),
                terms: Some(&application.terms),
                new_sites: &application.sites,
                ..none
            },
            SwitchNoticed { terms, .. } | TermsAgreed { terms, .. } | PricesAgreed { prices: terms, .. } => {
                Particulars { terms: Some(terms), ..none }
            }
            ConsumerChanged { consumer } | ConsumerMended { consumer, .. } => {
                Particulars { consumer: Some(consumer), ..none }
            }
            SiteAdded { site, .. } => Particulars { new_sites: std::slice::from_ref(site), ..none },
            SiteChanged { site } => Particulars { changed_sites: std::slice::from_ref(site), ..none },
            SiteChangedFrom { site, later, .. } => {
                let last = later.last().map_or(&**site, |(_, last)| last);
                Particulars { changed_sites: std::slice::from_ref(last), ..none }
            }
            Rejected { .. }
            | EndFixed { .. }
            | DateMended { .. }
            | NoticeWithdrawn { .. }
            | SiteYielded { .. }
            | SupplyReconsidered { .. }
            | SupplyStarted {}
            | Lapsed {}
            | Prolonged { .. }
            | RenewalDeclined { .. }
            | TerminationNoticed { .. }
            | Ended { .. }
            | OfferSwitched { .. }
            | TermsChanged { .. }
            | DistributionContractChanged { .. }
            | SiteRemoved { .. }
            | SiteRestored { .. }
            | VolumeDeclared { .. }
            | VolumeCorrectionRequested { .. }
            | VolumeCorrectionWithdrawn { .. }
            | VolumeCorrectionLapsed { .. }
            | VolumeCorrected { .. }
            | InvoiceIssued(_)
            | InvoiceDelivered { .. }
            | MonthRechecked { .. }
            | MeteredWhileDisconnected { .. }
            | FineImposed { .. }
            | ChargesDemanded { .. }
            | PaymentReceived { .. }
            | CompensationGranted { .. }
            | RefundRequested { .. }
            | Refunded { .. }
            | SetOff { .. }
            | Reversed { .. }
            | WarningIssued { .. }
            | WarningClosed { .. }
            | WarningDelivered {}
            | VolumeCorrectionUndone { .. }
            | OpeningItemSet { .. }
            | DebtWrittenOff { .. }
            | CreditTransferredOut { .. }
            | CreditTransferredIn { .. }
            | ContractHeld { .. }
            | ContractReleased {}
            | InvoiceApproved { .. }
            | Disconnected {}
            | Reconnected {} => none,
        }
    }

    pub fn moves_money(&self) -> bool {
        self.in_story(|event| event.class().moves) == Moves::Money
    }

    pub fn theme(&self) -> Theme {
        self.in_story(|event| event.class().theme)
    }

    /// The history's sentence. `contract` is the state at any time after the event.
    pub fn words(&self, contract: &Contract) -> Text {
        self.in_story(|event| event.words(contract))
    }
}

impl Contract {
    /// The contract by its events of that day and before.
    pub fn as_of(events: impl IntoIterator<Item = ContractEvent>, last_day: Day) -> Contract {
        let mut contract = Contract::default();
        for event in events {
            // Events name invoices and movements by their places, so later ones keep theirs.
            if event.day <= last_day { contract.evolve(event) } else { take_place(&mut contract, event) }
        }
        contract
    }

    pub fn evolve(&mut self, event: ContractEvent) {
        event.happened.in_story(|happened| fold_in(self, event.day, happened));
        take_place(self, event);
    }
}

/// Puts the event's invoice or movement at the end of the contract's list of them.
fn take_place(contract: &mut Contract, ContractEvent { day, happened }: ContractEvent) {
    if let Happened::InvoiceIssued(invoice) = happened {
        contract.cancelled.extend(invoice.purpose.cancels());
        contract.invoices.push(*invoice);
    } else if let Some((amount, kind)) = happened.in_story(|event| event.movement()) {
        contract.movements.push(Movement { day, amount, kind, reversed: false });
    }
}

/// Takes in an event that is being decided.
pub(crate) fn apply(standing: &mut Standing<'_>, event: ContractEvent) -> Result<(), Halt> {
    let moves = event.happened.in_story(|happened| happened.check(standing).map(|()| happened.class().moves))?;
    standing.contract.evolve(event);
    match moves {
        Moves::Nothing => Ok(()),
        Moves::Standing | Moves::Money => standing.move_to(standing.day),
    }
}
