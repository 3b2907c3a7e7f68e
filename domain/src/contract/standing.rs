//! A contract as it stands at the end of a day.

use std::collections::BTreeMap;
use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::settled::{Halt, Reach};
use super::state::Contract;
use super::timeline::{HeldOffers, Timeline};
use crate::charges::{DebtCharges, accrue};
use crate::inputs::Facts;
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind, Purpose};
use crate::ledger::{Allocation, Allocator, Book, Debt, Entries, Ledger, NettedAdvances, Trail, WriteOff, WriteOffs};
use crate::offer::{LateCharges, Offer, StartRule};
use crate::parties::Account;
use crate::rating::Deal;
use crate::stop::Stop;
use crate::stories::end::state::{End, Ending};
use crate::stories::reconsidered::state::known_unsupplied;
use crate::time::{Calendar, Day, Month};
use crate::units::Money;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Supply has not started.
    Pending,
    Active,
    Ended,
    Rejected,
    Lapsed,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Status::Pending => say!("pending", "очікує початку"),
            Status::Active => say!("active", "чинний"),
            Status::Ended => say!("ended", "припинений"),
            Status::Rejected => say!("rejected", "відхилений"),
            Status::Lapsed => say!("lapsed", "не набрав чинності"),
        }
        .fmt(f)
    }
}

/// What a contract comes to at the end of a day: its status, its offer, its debts, and the invoices it could have.
///
#[doc = example_on_contract!()]
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// assert_eq!(standing.status(), Status::Pending);
/// assert_eq!(standing.timeline.supply_from, Some("2025-03-01".parse()?));
/// assert_eq!(standing.declared_in("2025-03".parse()?), Some("10000".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[non_exhaustive]
pub struct Standing<'a> {
    pub contract: Contract,
    pub facts: &'a dyn Facts,
    pub day: Day,
    pub timeline: Timeline,
    pub(crate) ledger: Ledger,
    /// The advance that must be paid before supply starts.
    precondition: Option<InvoiceIndex>,
}

impl<'a> Standing<'a> {
    pub fn new(contract: Contract, facts: &'a dyn Facts, day: Day) -> Result<Standing<'a>, Stop> {
        Standing::derived(contract, facts, day).map_err(Halt::into_stop)
    }

    pub(crate) fn derived(contract: Contract, facts: &'a dyn Facts, day: Day) -> Result<Standing<'a>, Halt> {
        let (timeline, ledger, precondition) = derive(&contract, facts, day)?;
        Ok(Standing { contract, facts, day, timeline, ledger, precondition })
    }

    /// Works the timeline and the ledger out again, for this day or another.
    pub(crate) fn move_to(&mut self, day: Day) -> Result<(), Halt> {
        (self.timeline, self.ledger, self.precondition) = derive(&self.contract, self.facts, day)?;
        self.day = day;
        Ok(())
    }

    pub(crate) fn offers(&self) -> HeldOffers<'_> {
        offers(&self.contract, self.facts, self.day)
    }

    pub fn calendar(&self) -> &'a Calendar {
        &self.facts.catalog().calendar
    }

    pub fn deal_on(&self, day: Day) -> Result<Deal<'_>, Stop> {
        self.offers().on(day)
    }

    pub fn deal_in(&self, month: Month) -> Result<Deal<'_>, Stop> {
        self.deal_on(month.first_day())
    }

    /// The offer in force on the standing's day.
    pub fn offer(&self) -> Result<&Offer, Stop> {
        Ok(self.deal_on(self.day)?.offer)
    }

    pub fn status(&self) -> Status {
        match &self.timeline {
            Timeline { rejected: Some(_), .. } => Status::Rejected,
            Timeline { lapsed: Some(_), .. } => Status::Lapsed,
            Timeline { end: Some(end), .. } if end.last_day < self.day => Status::Ended,
            Timeline { supply_from: Some(from), .. } if *from <= self.day => Status::Active,
            _ => Status::Pending,
        }
    }

    /// Whether there is supply now, or can be later.
    pub fn is_running(&self) -> bool {
        match self.status() {
            Status::Pending | Status::Active => true,
            Status::Ended | Status::Rejected | Status::Lapsed => false,
        }
    }

    /// The last day of supply if an end is fixed, else of the current term. A coming switch does not count.
    pub fn supply_until(&self) -> Result<Day, Stop> {
        let timeline = Timeline::of(HeldOffers { counted_through: self.day, ..self.offers() })?;
        let term_end = timeline.term_end(self.day);
        Ok(match timeline.end {
            Some(End { last_day, why: Ending::DistributionContractEnded, .. }) => last_day.min(term_end),
            Some(End { last_day, why: Ending::Expired | Ending::NotProlonged | Ending::Terminated, .. }) => last_day,
            None => term_end,
        })
    }

    /// The invoices issued through the day, each with its index.
    pub fn invoices(&self) -> impl DoubleEndedIterator<Item = (InvoiceIndex, &Invoice)> {
        self.contract.issued_invoices().filter(|(_, invoice)| invoice.issued <= self.day)
    }

    pub fn invoice(&self, index: InvoiceIndex) -> Result<&Invoice, Stop> {
        let missing = || Stop::Unreadable(format!("{} has no invoice at place {index}", self.contract.id));
        self.contract.invoice_at(index).ok_or_else(missing)
    }

    pub fn book(&self, account: Account) -> &Book {
        self.ledger.book(account)
    }

    /// Whose money went where through the day, on both accounts, in order of day.
    ///
    /// The oldest money is spent first. When a debt shrinks or credit is paid back, the newest money goes first.
    pub fn allocations(&self) -> Result<Vec<Allocation>, Stop> {
        self.contract.require_covered(Reach::Anything).map_err(Halt::into_stop)?;
        let mut allocator = Allocator::default();
        fold(&self.contract, self.precondition, &self.timeline, self.day, &mut allocator);
        Ok(allocator.finish())
    }

    /// The advances that the ledger took off each final invoice.
    ///
    /// They can be more than the invoice itself deducts: a payment that is recorded late can bring a corrected volume,
    /// and its advance, into effect before a final invoice that is already out.
    pub fn netted_advances(&self) -> BTreeMap<InvoiceIndex, Money> {
        let mut netted = NettedAdvances::default();
        fold(&self.contract, self.precondition, &self.timeline, self.day, &mut netted);
        netted.0
    }

    /// What each write-off ended, and what later invoices took back of that.
    pub fn write_offs(&self) -> Vec<WriteOff> {
        let mut write_offs = WriteOffs::default();
        fold(&self.contract, self.precondition, &self.timeline, self.day, &mut write_offs);
        write_offs.all
    }

    pub(crate) fn ledger_through(&self, day: Day) -> Result<Ledger, Halt> {
        require_enough(&self.contract, &self.timeline, day)?;
        Ok(fold(&self.contract, self.precondition, &self.timeline, day, &mut ()))
    }

    /// The months of supply that have ended, oldest first.
    pub fn past_months(&self) -> impl Iterator<Item = Month> + use<> {
        let last = self.day.month() - 1;
        self.timeline.supply().into_iter().flat_map(move |days| days.from.month().through(days.until.month().min(last)))
    }

    /// Whether the month bears the offer's late margin.
    pub(crate) fn paid_late(&self, month: Month, offer: &Offer) -> bool {
        let Some(rule) = &offer.late_margin else { return false };
        self.book(Account::Energy).debts_of(month).any(|debt| {
            let counts = match debt.kind {
                Some(InvoiceKind::Advance) => rule.advances && !debt.precondition,
                Some(InvoiceKind::Final) => true,
                Some(InvoiceKind::Correction | InvoiceKind::Fine | InvoiceKind::LateCharges) | None => false,
            };
            counts && debt.due < self.day && debt.was_late()
        })
    }

    /// All late charges through the day, claimed or not.
    pub fn late_charges(&self) -> Result<Vec<DebtCharges>, Stop> {
        self.charges_owed(self.day, |_| true)
    }

    /// A rejected contract never came into force, so it owes none.
    pub(crate) fn charges_owed(
        &self,
        through: Day,
        chosen: impl Fn(&LateCharges) -> bool,
    ) -> Result<Vec<DebtCharges>, Stop> {
        if self.timeline.rejected.is_some() { Ok(Vec::new()) } else { self.accrued(through, chosen) }
    }

    /// Whether supply has not started only because its first advance is not paid.
    pub(crate) fn waits_for_first_advance(&self) -> Result<bool, Stop> {
        Ok(self.timeline.supply_from.is_none() && self.offers().first()?.start.rule == StartRule::AfterFirstAdvance)
    }

    /// On the debts whose offer's rule is `chosen`.
    pub(crate) fn accrued(
        &self,
        through: Day,
        chosen: impl Fn(&LateCharges) -> bool,
    ) -> Result<Vec<DebtCharges>, Stop> {
        let late = |debt: &&Debt| debt.origin().bears_charges() && debt.due < through && debt.was_late();
        let mut accrued = Vec::new();
        for debt in self.book(Account::Energy).debts().iter().filter(late) {
            let rule = &self.deal_in(debt.month)?.offer.late_charges;
            if !chosen(rule) {
                continue;
            }
            let invoice = debt.invoice().and_then(|at| self.contract.invoice_at(at)).map(|invoice| invoice.number);
            let document = self.contract.old_number(debt).map(String::from);
            accrued.extend(accrue(debt, rule, through, self.facts)?.map(|charges| DebtCharges {
                invoice,
                document,
                ..charges
            }));
        }
        Ok(accrued)
    }
}

fn offers<'a>(contract: &'a Contract, facts: &'a dyn Facts, day: Day) -> HeldOffers<'a> {
    HeldOffers { contract, catalog: facts.catalog(), known_on: day, counted_through: Day::LAST }
}

fn derive(contract: &Contract, facts: &dyn Facts, day: Day) -> Result<(Timeline, Ledger, Option<InvoiceIndex>), Halt> {
    let offers = offers(contract, facts, day);
    let (signed, mut timeline) = (offers.first()?, Timeline::of(offers)?);
    let waits = signed.start.rule == StartRule::AfterFirstAdvance && contract.circumstances.running_since.is_none();
    let first_advance = waits.then(|| first_advance(contract)).flatten();
    let precondition = first_advance.map(|(index, _)| index);
    let mut ledger = fold(contract, precondition, &timeline, day, &mut ());
    if waits {
        let paid = first_advance.and_then(|(_, advance)| {
            let debts = ledger.book(Account::Energy).debts_of(advance.month).filter(|debt| debt.precondition);
            let mut steps = debts.flat_map(|debt| &debt.steps);
            let (paid, last_day) = steps
                .by_ref()
                .fold((Money::ZERO, advance.issued), |(paid, last), step| (paid + step.paid, last.max(step.day)));
            let has_left =
                |one: &&Invoice| one.issued <= day && matches!(one.purpose, Purpose::SiteAdvanceTakenBack { .. });
            let taken_back: Money = contract.invoices_of(advance.month).filter(has_left).map(Invoice::total).sum();
            (advance.issued <= day && paid >= advance.total() + taken_back).then_some(last_day)
        });
        let first_month = timeline.earliest_start.month();
        let paid = paid.or_else(|| {
            let mut debts = ledger.book(Account::Energy).debts_of(first_month).filter(|debt| debt.invoice().is_none());
            let first = debts.next()?.gone_on();
            debts
                .try_fold(first?, |day, debt| Some(day.max(debt.gone_on()?)))
                .filter(|_| contract.is_advanced_elsewhere(first_month))
        });
        timeline.wait_for_payment(paid, contract.recorded.started, day);
        if timeline.supply().is_none() {
            ledger = fold(contract, precondition, &timeline, day, &mut ());
        }
    }
    require_enough(contract, &timeline, day)?;
    Ok((timeline, ledger, precondition))
}

/// If the first one is cancelled, only another for the same month takes its place.
fn first_advance(contract: &Contract) -> Option<(InvoiceIndex, &Invoice)> {
    let month = contract.issued_invoices().find(|(_, invoice)| invoice.purpose == Purpose::Advance)?.1.month;
    contract.invoices_in_force().find(|(_, invoice)| invoice.purpose == Purpose::Advance && invoice.month == month)
}

/// An abridged contract stands for the whole one only while its past is as it was.
fn require_enough(contract: &Contract, timeline: &Timeline, day: Day) -> Result<(), Halt> {
    let holds =
        contract.settled.as_ref().is_none_or(|settled| settled.holds_on(day, (timeline.supply_from, timeline.end)));
    if holds { Ok(()) } else { Err(Halt::NeedsWhole(contract.id.clone())) }
}

fn fold(
    contract: &Contract,
    precondition: Option<InvoiceIndex>,
    timeline: &Timeline,
    through: Day,
    trail: &mut impl Trail,
) -> Ledger {
    let entries = Entries {
        opening: contract.settled.as_ref().map(|settled| (settled.through, &settled.ledger)),
        invoice_at: &|index| contract.invoice_at(index),
        moved_in: (&contract.opening, timeline.known_on),
        movements: &contract.movements,
        moved_due: &|index| contract.deliveries.get(&index).map(|(_, due)| *due),
        known_unsupplied: &|month| known_unsupplied(&contract.reconsidered, month, timeline.no_supply_from(month)),
        precondition,
    };
    Ledger::fold(contract.invoices_in_force(), &entries, through, trail)
}
