//! What a contract's events add up to: dated facts only. What follows from them on a day is its [`Standing`].
//!
//! [`Standing`]: crate::Standing

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::settled::{Halt, Reach, Settled};
use super::slots::Slot;
use crate::charges::Charges;
use crate::ids::{ContractId, Eic};
use crate::inputs::Pins;
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind, Purpose};
use crate::ledger::{Debt, DebtId, Movement, OpeningItem, OpeningKind, Origin};
use crate::parties::{Circumstances, Consumer};
use crate::rating::Usage;
use crate::stories::calendar_facts::state::CalendarFacts;
use crate::stories::change_terms::state::{Engagement, NewVersion};
use crate::stories::disconnection::state::Warning;
use crate::stories::end::state::TerminationNotice;
use crate::stories::mending::state::Mend;
use crate::stories::paid_correction::state::{Corrected, Request};
use crate::stories::reconsidered::state::Reconsidered;
use crate::stories::refunds::state::RefundRequest;
use crate::stories::sites::state::ContractSite;
use crate::stories::volumes::state::Declared;
use crate::stories::withdrawal::state::NoticeKind;
use crate::text::Text;
use crate::time::{Day, Days, Month};
use crate::units::{Energy, Money};

/// The sum of its events. [`Contract::decide`] makes new ones, and [`Contract::evolve`] folds one in.
///
#[doc = example_on_contract!()]
/// let compensate = Action::Compensate { amount: "200".parse()?, reason: "a late answer".into() };
/// let decision = contract.clone().decide("2025-02-21".parse()?, &compensate, &facts)?;
/// let told = decision.events[0].happened.words(&decision.contract);
/// assert_eq!(told.en, "Compensation of 200.00 UAH becomes credit: a late answer");
///
/// // A store keeps only the events, for they give the state again.
/// decision.events.into_iter().for_each(|event| contract.evolve(event));
/// assert_eq!(contract, decision.contract);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Contract {
    pub id: ContractId,
    pub accepted: Day,
    pub(crate) start: Day,
    pub distribution_until: Option<Day>,
    pub circumstances: Circumstances,
    pub consumer: Consumer,
    pub mends: Vec<Mend>,
    pub sites: Vec<ContractSite>,
    /// The offer signed, then each switch and each agreed change of prices, in the order in which they hold.
    pub engagements: Vec<Engagement>,
    /// The prices for later months that a coming switch has put aside.
    pub(crate) displaced: Vec<Engagement>,
    pub new_versions: Vec<NewVersion>,
    pub(crate) rejected: Option<Day>,
    /// The day of a refusal to prolong.
    pub(crate) declined: Option<Day>,
    /// The last day of supply that the refusal fixed.
    pub(crate) refused_after: Option<Day>,
    pub termination: Option<TerminationNotice>,
    /// The kinds of notice of which the last was withdrawn.
    pub(crate) withdrawn: BTreeSet<NoticeKind>,
    /// In order of day.
    pub(crate) reconsidered: Vec<Reconsidered>,
    pub months: BTreeMap<Month, MonthRecord>,
    pub invoices: Vec<Invoice>,
    #[serde(default)]
    pub(crate) cancelled: BTreeSet<InvoiceIndex>,
    /// Each tick of this month looks at the late charges again, until one issues a claim.
    #[serde(default)]
    pub(crate) claim_again_in: Option<Month>,
    /// The day of each recorded delivery, and the due date that it gives.
    pub deliveries: BTreeMap<InvoiceIndex, (Day, Day)>,
    pub movements: Vec<Movement>,
    /// Each with the day of its first import. One that was removed keeps its place, with no amount.
    #[serde(default)]
    pub(crate) opening: Vec<(Day, OpeningItem)>,
    /// Why no tick issues an invoice, while that lasts.
    #[serde(default)]
    pub held: Option<String>,
    /// Those not yet met, with what is left of each.
    pub refund_requests: Vec<RefundRequest>,
    /// What each refund met of them, by its place among the movements. That is owed again if it is reversed.
    #[serde(default)]
    pub(crate) met_requests: Vec<(usize, RefundRequest)>,
    /// The day of the operator's last claim, and what it found on the debts that only an operator claims on.
    pub(crate) demanded: Option<(Day, Charges)>,
    pub warnings: Vec<Warning>,
    /// The day of each disconnection, and of the reconnection after it.
    pub(crate) disconnections: Vec<(Day, Option<Day>)>,
    #[serde(rename = "told")]
    pub(crate) recorded: CalendarFacts,
    /// The day of the supplier's latest act. No act is dated before it.
    pub latest_act: Day,
    pub latest_day: Day,
    /// Only in a state that a store has abridged.
    pub(crate) settled: Option<Box<Settled>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MonthRecord {
    pub(crate) declared: Vec<Declared>,
    /// Each earlier volume, with the day on which another took its place.
    pub(crate) superseded: Vec<(Day, Declared)>,
    pub requests: Vec<Request>,
    /// The requests that took effect, in order.
    #[serde(default)]
    pub(crate) corrected: Vec<Corrected>,
    /// Each notice of termination that was given in the month, with the volumes that its fine rests on.
    #[serde(default)]
    pub(crate) at_notice: Vec<(TerminationNotice, Vec<Declared>)>,
    pub(crate) invoices: Vec<InvoiceIndex>,
    /// What the month rests on, if that changed after its last invoice.
    pub(crate) rechecked: Option<Box<(Usage, Pins)>>,
    /// A site's details, its days or an agreed price changed, which no pin shows.
    pub(crate) outdated: bool,
    pub(crate) fine_imposed: bool,
    /// The total for which the month's next final invoice or correction may pass review.
    #[serde(default)]
    pub(crate) approved: Option<Money>,
    pub metered_while_disconnected: Option<Energy>,
}

impl Contract {
    pub(crate) fn exists(&self) -> bool {
        !self.engagements.is_empty()
    }

    /// The contract's date, which its papers bear.
    pub fn signed(&self) -> Day {
        self.circumstances.signed.unwrap_or(self.accepted)
    }

    /// The switch that takes effect after the day.
    pub fn coming_switch(&self, day: Day) -> Option<&Engagement> {
        self.engagements.iter().rfind(|one| one.switch && one.from > day)
    }

    /// The days on which it was supplied before it moved in, and was billed elsewhere.
    pub(crate) fn billed_elsewhere(&self) -> Option<Days> {
        self.circumstances.running_since.map(|from| Days { from, until: self.start - 1 })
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
    /// the field `invoices`. A state [as of](Contract::as_of) a day has the later ones too.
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

    /// The one place that says whether an invoice counts. A cancelled one does not, nor does its twin.
    fn in_force(&self, slot: Slot) -> Option<&Invoice> {
        let counts = |invoice: &&Invoice| {
            self.cancelled.is_empty() || !self.is_cancelled(self.index_at(slot)) && invoice.purpose.cancels().is_none()
        };
        self.invoices.get(slot.0).filter(counts)
    }

    /// A cancelled invoice is void from its first day, so a state as of an earlier day knows it too.
    pub fn is_cancelled(&self, index: InvoiceIndex) -> bool {
        self.cancelled.contains(&index)
    }

    /// The month's advances since the last time that they were all taken back. The first is the month's own advance.
    pub(crate) fn standing_advances(&self, month: Month) -> Vec<&Invoice> {
        let advances = self.invoices_of(month).rev().filter(|invoice| invoice.kind == InvoiceKind::Advance);
        let mut since: Vec<_> = advances.take_while(|invoice| invoice.purpose != Purpose::AdvanceTakenBack).collect();
        since.reverse();
        since
    }

    /// The advance that fixed the month's volumes and prices, unless it was taken back.
    pub fn advance_of(&self, month: Month) -> Option<&Invoice> {
        let decides = |invoice: &&Invoice| matches!(invoice.purpose, Purpose::Advance | Purpose::AdvanceTakenBack);
        self.invoices_of(month).rfind(decides).filter(|invoice| invoice.purpose == Purpose::Advance)
    }

    /// The index that the next invoice takes.
    pub(crate) fn next_invoice_index(&self) -> InvoiceIndex {
        self.index_at(Slot(self.invoices.len()))
    }

    /// How many movements it has had, whether or not this state holds them all.
    pub(crate) fn movement_count(&self) -> usize {
        self.movements.len() + self.movements_left_out()
    }

    /// Those from that place on. An abridged state has all that followed its open warning.
    pub(crate) fn movements_from(&self, place: usize) -> &[Movement] {
        self.movements.get(place.saturating_sub(self.movements_left_out())..).unwrap_or_default()
    }

    fn movements_left_out(&self) -> usize {
        self.settled.as_ref().map_or(0, |settled| settled.movements_left_out)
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
            Origin::Opening { item, .. } => self.opening.get(item).map(|(_, item)| item.words()).unwrap_or_default(),
            Origin::Supposed => say!("the debt", "борг"),
        }
    }

    /// What moved in from other books, each with the day of its first import.
    pub fn opening_items(&self) -> impl Iterator<Item = (Day, &OpeningItem)> + Clone {
        self.opening.iter().filter(|(_, item)| item.amount.is_positive()).map(|(day, item)| (*day, item))
    }

    /// The number that a debt had in the books that it moved from.
    pub fn old_number(&self, debt: &Debt) -> Option<&str> {
        let DebtId::Opening { item } = debt.id else { return None };
        Some(self.opening.get(item)?.1.document.as_str()).filter(|number| !number.is_empty())
    }

    /// The month's instalments that were invoiced elsewhere, paid or not.
    pub fn advanced_elsewhere(&self, month: Month) -> Money {
        let items = self.opening_items().map(|(_, item)| item);
        items
            .filter(|item| (item.kind, item.month) == (OpeningKind::Advance, Some(month)))
            .map(|item| item.amount)
            .sum()
    }

    /// Whether those stand, and have not been taken back for want of supply.
    pub(crate) fn is_advanced_elsewhere(&self, month: Month) -> bool {
        self.advanced_elsewhere(month).is_positive() && self.invoice_for(month, &Purpose::AdvanceTakenBack).is_none()
    }

    pub(crate) fn number_of(&self, index: InvoiceIndex) -> Text {
        self.invoice_at(index).map(|invoice| Text::of(invoice.number)).unwrap_or_default()
    }

    pub fn invoice_for(&self, month: Month, purpose: &Purpose) -> Option<&Invoice> {
        self.invoices_of(month).find(|invoice| invoice.purpose == *purpose)
    }

    /// What an invoiced month rests on now.
    pub fn basis(&self, month: Month) -> Option<(&Usage, &Pins)> {
        let billed =
            self.invoices_of(month).rev().find_map(|invoice| Some((invoice.usage.as_ref()?, &invoice.inputs)))?;
        Some(self.months.get(&month)?.rechecked.as_deref().map_or(billed, |(usage, pins)| (usage, pins)))
    }

    pub fn declared(&self, month: Month, site: Eic) -> Option<&Declared> {
        self.months.get(&month)?.declared.iter().find(|declared| declared.site == site)
    }

    /// Of a site that left and came back, only the latest details count.
    pub(crate) fn site_listing(&self, point: &str) -> Option<Eic> {
        let latest = |eic: Eic| self.sites.iter().rfind(|listed| listed.site.eic == eic);
        let mut sites = self.sites.iter().filter_map(|listed| latest(listed.site.eic));
        sites.find(|listed| listed.site.points.iter().any(|own| own == point)).map(|listed| listed.site.eic)
    }

    /// The next tick works out again any invoiced month with one of these days.
    pub(crate) fn outdate(&mut self, days: Days) {
        let touched = self.months.iter_mut().filter(|(month, _)| month.days().overlap(days).is_some());
        touched.for_each(|(_, record)| record.outdated = true);
    }

    pub(crate) fn lists_site_in(&self, site: Eic, month: Month) -> bool {
        self.sites.iter().any(|listed| listed.site.eic == site && listed.listed_days().overlap(month.days()).is_some())
    }

    pub(crate) fn month_mut(&mut self, month: Month) -> &mut MonthRecord {
        self.months.entry(month).or_default()
    }

    /// An invoice's due date, as any recorded delivery has moved it.
    pub fn due(&self, index: InvoiceIndex) -> Option<Day> {
        self.deliveries.get(&index).map(|(_, due)| *due).or(self.invoice_at(index).map(|invoice| invoice.due))
    }
}

impl MonthRecord {
    pub(crate) fn declare(&mut self, day: Day, volume: Declared) {
        self.drop_request(volume.site);
        self.superseded
            .extend(self.declared.extract_if(.., |declared| declared.site == volume.site).map(|old| (day, old)));
        self.declared.push(volume);
        for (_, fixed) in &mut self.at_notice {
            fixed.extend(fixed.iter().all(|one| one.site != volume.site).then_some(volume));
        }
    }

    /// The site's volume was never declared, and the one before it stands.
    pub(crate) fn undeclare(&mut self, site: Eic, kwh: Energy) {
        let is_it = |one: &Declared| (one.site, one.kwh) == (site, kwh);
        if !self.declared.iter().any(is_it) {
            return;
        }
        let before =
            self.superseded.iter().rposition(|(_, old)| old.site == site).map(|at| self.superseded.remove(at).1);
        for volumes in self.at_notice.iter_mut().map(|(_, fixed)| fixed).chain([&mut self.declared]) {
            if let Some(at) = volumes.iter().position(is_it) {
                volumes.splice(at..=at, before);
            }
        }
    }

    pub(crate) fn drop_request(&mut self, site: Eic) {
        self.requests.retain(|request| request.site != site);
    }
}

impl Contract {
    pub(crate) fn leaves_out(&self, month: Month) -> bool {
        self.settled.as_ref().is_some_and(|settled| settled.leaves_out(month))
    }

    /// Whether it has all that so long a reach can touch. A whole contract always has.
    pub(crate) fn covers(&self, reach: Reach) -> bool {
        self.settled.as_deref().is_none_or(|settled| match reach {
            Reach::Present => true,
            Reach::Month(month) => !settled.leaves_out(month),
            Reach::Invoice(index) => self.invoice_at(index).is_some_and(|invoice| invoice.issued > settled.through),
            Reach::Anything => false,
        })
    }

    pub(crate) fn require_covered(&self, reach: Reach) -> Result<(), Halt> {
        if self.covers(reach) { Ok(()) } else { Err(Halt::NeedsWhole(self.id.clone())) }
    }
}
