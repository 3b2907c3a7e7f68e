//! What a contract's events add up to: dated facts only. What follows from them on a day is its [`Standing`].
//!
//! [`Standing`]: super::Standing

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::abridged::Settled;
use super::slots::Slot;
use super::{ContractEvent, Declared, Happened, Party, VolumeSource, WarningEnd};
use crate::{
    Account, Application, Charges, Consumer, ContractId, Day, Debt, DebtId, Eic, Energy, Invoice, InvoiceIndex, Money,
    Month, Movement, MovementKind, Name, Origin, Pins, Price, Purpose, Site, Text, Usage,
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Contract {
    pub id: ContractId,
    pub accepted: Day,
    pub(crate) start: Day,
    pub distribution_until: Option<Day>,
    pub consumer: Consumer,
    pub sites: Vec<ContractSite>,
    /// The offer signed, then each switch and each agreed change of prices.
    pub engagements: Vec<Engagement>,
    pub new_versions: Vec<NewVersion>,
    pub(crate) rejected: Option<Day>,
    /// The day of a refusal to prolong.
    pub(crate) declined: Option<Day>,
    pub termination: Option<TerminationNotice>,
    pub months: BTreeMap<Month, MonthRecord>,
    pub invoices: Vec<Invoice>,
    /// The day of each recorded delivery, and the due date that it gives.
    pub deliveries: BTreeMap<InvoiceIndex, (Day, Day)>,
    pub movements: Vec<Movement>,
    /// Those not yet met, with what is left of each.
    pub refund_requests: Vec<RefundRequest>,
    /// The day of the operator's last claim, and what it found on the debts that only an operator claims on.
    pub(crate) demanded: Option<(Day, Charges)>,
    pub warnings: Vec<Warning>,
    /// The day of each disconnection, and of the reconnection after it.
    pub(crate) disconnections: Vec<(Day, Option<Day>)>,
    pub(crate) told: Told,
    /// The day of the supplier's latest act. No act is dated before it.
    pub latest_act: Day,
    pub latest_day: Day,
    /// Only in a state that a store has abridged.
    pub(crate) settled: Option<Box<Settled>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ContractSite {
    pub site: Site,
    /// None for a site of the application.
    pub from: Option<Day>,
    pub until: Option<Day>,
    pub restored: Option<Day>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Engagement {
    pub(crate) noticed: Day,
    pub from: Day,
    pub offer: Name,
    pub(crate) version: u32,
    pub(crate) terms: BTreeMap<Name, Price>,
    pub(crate) signed: Month,
    /// Its term runs as if supply began on `from`.
    pub switch: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NewVersion {
    pub published: Day,
    pub from: Day,
    pub offer: Name,
    pub version: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TerminationNotice {
    pub noticed: Day,
    /// The first day without supply.
    pub(crate) from: Day,
    pub(crate) by: Party,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MonthRecord {
    pub(crate) declared: Vec<Declared>,
    /// Each earlier volume, with the day on which another took its place.
    pub(crate) superseded: Vec<(Day, Declared)>,
    pub requests: Vec<Request>,
    pub(crate) invoices: Vec<InvoiceIndex>,
    /// What the month rests on, if that changed after its last invoice.
    pub(crate) rechecked: Option<Box<(Usage, Pins)>>,
    /// A site's details changed, which no pin shows.
    pub(crate) outdated: bool,
    pub(crate) fine_imposed: bool,
    pub metered_while_disconnected: Option<Energy>,
}

/// A volume correction that has not been paid for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Request {
    pub site: Eic,
    pub kwh: Energy,
    pub(crate) day: Day,
    pub cut_off: Day,
    /// A payment that is recorded late can still bring it into effect.
    pub lapsed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RefundRequest {
    pub amount: Money,
    pub account: Account,
    pub due: Day,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Warning {
    pub issued: Day,
    pub disconnect_from: Day,
    /// Each with what was open of it.
    pub debts: Vec<(DebtId, Money)>,
    pub(crate) closed: Option<(Day, WarningEnd)>,
}

/// The calendar facts that are already events.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Told {
    pub(crate) started: Option<Day>,
    pub(crate) lapsed: bool,
    /// The day of the latest prolongation or switch.
    pub(crate) renewed: Option<Day>,
    pub(crate) ended: Option<Day>,
}

impl Contract {
    /// The contract by its events of that day and before.
    pub fn as_of(events: impl IntoIterator<Item = ContractEvent>, last_day: Day) -> Contract {
        let mut contract = Contract::default();
        for ContractEvent { day, happened } in events {
            match happened {
                happened if day <= last_day => contract.evolve(ContractEvent { day, happened }),
                // Events name invoices and movements by their places, so later ones keep theirs.
                Happened::InvoiceIssued(invoice) => contract.invoices.push(*invoice),
                happened => contract.movements.extend(movement(day, happened)),
            }
        }
        contract
    }

    pub(crate) fn exists(&self) -> bool {
        !self.engagements.is_empty()
    }

    /// The invoice with that index, in force or not.
    pub fn invoice_at(&self, place: InvoiceIndex) -> Option<&Invoice> {
        self.invoices.get(self.slot_of(place)?.0)
    }

    /// Every invoice that was issued, each with its index: for lists and papers.
    pub(crate) fn issued_invoices(&self) -> impl DoubleEndedIterator<Item = (InvoiceIndex, &Invoice)> {
        self.invoices.iter().enumerate().map(|(slot, invoice)| (self.index_at(Slot(slot)), invoice))
    }

    /// The invoices that count, each with its index, in the order recorded. Rules and the ledger read these, and never
    /// the field `invoices`.
    pub fn invoices_in_force(&self) -> impl DoubleEndedIterator<Item = (InvoiceIndex, &Invoice)> + Clone {
        (0..self.invoices.len()).map(Slot).filter_map(|slot| Some((self.index_at(slot), self.in_force(slot)?)))
    }

    /// Those of them that are for a month.
    pub fn invoices_of(&self, month: Month) -> impl DoubleEndedIterator<Item = &Invoice> + Clone {
        let indexes = self.months.get(&month).map_or(&[][..], |record| &record.invoices);
        indexes.iter().filter_map(|index| self.in_force(self.slot_of(*index)?))
    }

    /// The first of them with a purpose, whatever its month.
    pub(crate) fn first_invoice_for(&self, purpose: &Purpose) -> Option<(InvoiceIndex, &Invoice)> {
        self.invoices_in_force().find(|(_, invoice)| invoice.purpose == *purpose)
    }

    /// The one place that says whether an invoice counts. No rule voids one.
    fn in_force(&self, slot: Slot) -> Option<&Invoice> {
        self.invoices.get(slot.0)
    }

    /// The index that the next invoice takes.
    pub(crate) fn next_invoice_index(&self) -> InvoiceIndex {
        self.index_at(Slot(self.invoices.len()))
    }

    fn slot_of(&self, index: InvoiceIndex) -> Option<Slot> {
        self.settled.as_ref().map_or(Some(Slot(index)), |settled| settled.kept.slot_of(index))
    }

    fn index_at(&self, slot: Slot) -> InvoiceIndex {
        self.settled.as_ref().map_or(slot.0, |settled| settled.kept.index_at(slot))
    }

    /// A debt as a reminder names it.
    pub fn debt_words(&self, debt: &Debt) -> Text {
        match debt.origin() {
            Origin::Invoice { invoice, kind, .. } => say!(
                "{number} ({kind}, {month})",
                "рахунок {number} ({kind:#}, {month:#})",
                number = self.number_of(invoice),
                month = debt.month
            ),
            Origin::Overdrawn { .. } => say!("back what was refunded in excess", "надміру повернуті кошти"),
            Origin::Supposed => say!("the debt", "борг"),
        }
    }

    pub(crate) fn number_of(&self, index: InvoiceIndex) -> Text {
        self.invoice_at(index).map(|invoice| Text::of(invoice.number)).unwrap_or_default()
    }

    pub fn invoice_for(&self, month: Month, purpose: &Purpose) -> Option<&Invoice> {
        self.invoices_of(month).find(|invoice| invoice.purpose == *purpose)
    }

    /// What an invoiced month rests on now.
    pub fn basis(&self, month: Month) -> Option<(&Usage, &Pins)> {
        match self.months.get(&month)?.rechecked.as_deref() {
            Some((usage, pins)) => Some((usage, pins)),
            None => self.invoices_of(month).rev().find_map(|invoice| Some((invoice.usage.as_ref()?, &invoice.inputs))),
        }
    }

    pub fn declared(&self, month: Month, site: Eic) -> Option<&Declared> {
        self.months.get(&month)?.declared.iter().find(|declared| declared.site == site)
    }

    /// An invoice's due date, as any recorded delivery has moved it.
    pub fn due(&self, index: InvoiceIndex) -> Option<Day> {
        self.deliveries.get(&index).map(|(_, due)| *due).or(self.invoice_at(index).map(|invoice| invoice.due))
    }

    pub fn evolve(&mut self, ContractEvent { day, happened }: ContractEvent) {
        self.spoil_unless_routine(day, &happened);
        self.latest_day = self.latest_day.max(day);
        if happened.is_suppliers_act() {
            self.latest_act = self.latest_act.max(day);
        }
        match happened {
            Happened::Accepted { application, version } => self.accept(day, *application, version),
            Happened::Rejected { .. } => self.rejected = Some(day),
            Happened::SupplyStarted {} => (self.told.started, self.told.lapsed) = (Some(day), false),
            Happened::Lapsed {} => self.told.lapsed = true,
            Happened::Prolonged { .. } | Happened::OfferSwitched { .. } => self.told.renewed = Some(day),
            Happened::Ended { last_day, .. } => self.told.ended = Some(last_day),
            Happened::RenewalDeclined { .. } => self.declined = Some(day),
            Happened::TerminationNoticed { from, by, .. } => {
                self.termination = Some(TerminationNotice { noticed: day, from, by });
            }
            Happened::SwitchNoticed { offer, version, terms, from } => {
                // It replaces a coming switch, and any prices that were agreed for that offer or for later months.
                let replaced = |earlier: &Engagement| earlier.from > day && (earlier.switch || earlier.from >= from);
                self.engagements.truncate(self.engagements.iter().position(replaced).unwrap_or(usize::MAX));
                self.engagements.push(Engagement {
                    noticed: day,
                    from,
                    offer,
                    version,
                    terms,
                    signed: day.month(),
                    switch: true,
                });
            }
            Happened::TermsAgreed { terms, from } => {
                let agreed =
                    |last: &Engagement| Engagement { noticed: day, from, terms, switch: false, ..last.clone() };
                self.engagements.extend(self.engagements.last().map(agreed));
            }
            Happened::TermsChanged { offer, version, from } => {
                self.new_versions.push(NewVersion { published: day, from, offer, version });
            }
            Happened::ConsumerChanged { consumer } => self.consumer = *consumer,
            Happened::DistributionContractChanged { until } => self.distribution_until = until,
            Happened::SiteAdded { site, from } => {
                self.sites.push(ContractSite { site: *site, from: Some(from), until: None, restored: None });
            }
            Happened::SiteChanged { site } => {
                self.change_site(site.eic, |listed| listed.site = *site);
                self.months.values_mut().for_each(|record| record.outdated = true);
            }
            Happened::SiteRemoved { site, from } => self.change_site(site, |listed| listed.until = Some(from - 1)),
            Happened::SiteRestored { site } => self.change_site(site, |listed| listed.restored = Some(day)),

            Happened::VolumeDeclared { month, site, kwh, source } => self.month(month).declare(day, site, kwh, source),
            Happened::VolumeCorrected { month, site, kwh } => {
                self.month(month).declare(day, site, kwh, VolumeSource::Figure)
            }
            Happened::VolumeCorrectionRequested { month, site, kwh, cut_off } => {
                self.month(month).drop_request(site);
                self.month(month).requests.push(Request { site, kwh, day, cut_off, lapsed: false });
            }
            Happened::VolumeCorrectionWithdrawn { month, site } => self.month(month).drop_request(site),
            Happened::VolumeCorrectionLapsed { month, site } => {
                self.month(month).requests.iter_mut().for_each(|request| request.lapsed |= request.site == site);
            }

            Happened::InvoiceIssued(invoice) => {
                let index = self.next_invoice_index();
                let record = self.month(invoice.month);
                record.invoices.push(index);
                if invoice.usage.is_some() {
                    (record.rechecked, record.outdated) = (None, false);
                }
                self.invoices.push(*invoice);
            }
            Happened::InvoiceDelivered { invoice, due } => drop(self.deliveries.insert(invoice, (day, due))),
            Happened::MonthRechecked { month, usage, inputs } => {
                let record = self.month(month);
                (record.rechecked, record.outdated) = (Some(Box::new((usage, inputs))), false);
            }
            Happened::MeteredWhileDisconnected { month, kwh } => {
                self.month(month).metered_while_disconnected = Some(kwh)
            }
            Happened::FineImposed { month } => self.month(month).fine_imposed = true,
            Happened::ChargesDemanded { on_demand } => self.demanded = Some((day, on_demand)),

            Happened::RefundRequested { amount, account, due } => {
                self.refund_requests.push(RefundRequest { amount, account, due });
            }
            Happened::Refunded { amount, account } => {
                self.meet_refund_requests(amount, account);
                self.movements.extend(movement(day, happened));
            }
            Happened::PaymentReceived { .. } | Happened::CompensationGranted { .. } | Happened::SetOff { .. } => {
                self.movements.extend(movement(day, happened));
            }
            Happened::Reversed { movement, .. } => {
                self.movements.get_mut(movement).into_iter().for_each(|movement| movement.reversed = true);
            }

            Happened::WarningIssued { disconnect_from, debts } => {
                self.warnings.push(Warning { issued: day, disconnect_from, debts, closed: None });
            }
            Happened::WarningClosed { why } => {
                self.warnings.last_mut().into_iter().for_each(|warning| warning.closed = Some((day, why.clone())));
            }
            Happened::Disconnected {} => self.disconnections.push((day, None)),
            Happened::Reconnected {} => self.disconnections.last_mut().into_iter().for_each(|last| last.1 = Some(day)),
        }
    }

    fn accept(&mut self, day: Day, application: Application, version: u32) {
        let Application { contract, offer, start, distribution_until, consumer, terms, sites } = application;
        (self.id, self.accepted, self.start) = (contract, day, start);
        (self.distribution_until, self.consumer) = (distribution_until, consumer);
        self.sites =
            sites.into_iter().map(|site| ContractSite { site, from: None, until: None, restored: None }).collect();
        let signed = day.month();
        self.engagements =
            vec![Engagement { noticed: day, from: Day::FIRST, offer, version, terms, signed, switch: false }];
    }

    fn month(&mut self, month: Month) -> &mut MonthRecord {
        self.months.entry(month).or_default()
    }

    fn change_site(&mut self, eic: Eic, change: impl FnOnce(&mut ContractSite)) {
        if let Some(listed) = self.sites.iter_mut().rfind(|listed| listed.site.eic == eic) {
            change(listed);
        }
    }

    fn meet_refund_requests(&mut self, mut amount: Money, account: Account) {
        self.refund_requests.retain_mut(|request| {
            let met = if request.account == account { amount.min(request.amount) } else { Money::ZERO };
            (amount, request.amount) = (amount - met, request.amount - met);
            request.amount.is_positive()
        });
    }
}

impl MonthRecord {
    fn declare(&mut self, day: Day, site: Eic, kwh: Energy, source: VolumeSource) {
        self.drop_request(site);
        self.superseded.extend(self.declared.extract_if(.., |declared| declared.site == site).map(|old| (day, old)));
        self.declared.push(Declared { site, kwh, source });
    }

    fn drop_request(&mut self, site: Eic) {
        self.requests.retain(|request| request.site != site);
    }
}

impl Happened {
    fn is_suppliers_act(&self) -> bool {
        use Happened::*;
        matches!(
            self,
            Accepted { .. }
                | InvoiceIssued(_)
                | ChargesDemanded { .. }
                | WarningIssued { .. }
                | Disconnected {}
                | Reconnected {}
        )
    }
}

fn movement(day: Day, happened: Happened) -> Option<Movement> {
    let (amount, kind) = match happened {
        Happened::PaymentReceived { amount, account, month, reference } => {
            (amount, MovementKind::Payment { account, month, reference })
        }
        Happened::CompensationGranted { amount, reason } => (amount, MovementKind::Compensation { reason }),
        Happened::Refunded { amount, account } => (amount, MovementKind::Refund { account }),
        Happened::SetOff { amount, fine } => (amount, MovementKind::SetOff { fine }),
        _ => return None,
    };
    Some(Movement { day, amount, kind, reversed: false })
}
