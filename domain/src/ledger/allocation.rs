//! Whose money paid which debt. The ledger pools money; this follows each sum through the pool.

use std::collections::BTreeMap;

use super::debt::DebtId;
use crate::invoice::InvoiceIndex;
use crate::parties::Account;
use crate::time::{Day, Month};
use crate::units::Money;

/// Money of one source that went from one place to another, on one account.
///
/// A payment that pays a debt goes from [`Place::Outside`] to [`Place::Debt`]. If the debt shrinks later, the part
/// that is freed goes on from there to [`Place::Credit`], or straight to another debt.
///
#[doc = example_on_contract!()]
/// let amount = "10000".parse()?;
/// let pay = Action::RecordPayment { amount, account: Account::Energy, month: None, reference: None };
/// let contract = contract.decide("2025-02-21".parse()?, &pay, &facts)?.contract;
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let paid = standing.allocations()?[0];
/// assert_eq!((paid.source, paid.amount), (Source::Movement(0), amount));
/// assert_eq!((paid.from, paid.to), (Place::Outside, Place::Debt(DebtId::Invoice { invoice: 0, part: 0 })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Allocation {
    pub day: Day,
    pub account: Account,
    pub source: Source,
    pub from: Place,
    pub to: Place,
    /// Above zero.
    pub amount: Money,
}

/// What brought money to an account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Source {
    /// By its place among the contract's movements, from 0.
    Movement(usize),
    /// A negative invoice counts as money: all of it on the sanctions account, and on the energy account the part
    /// that takes a month below nothing.
    Invoice(InvoiceIndex),
    /// It came before the contract moved in: an opening credit, or the paid part of an opening advance.
    Opening(usize),
}

/// Where money is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Place {
    /// Not on the account: it has not come yet, or turned out never to have come.
    Outside,
    /// Free credit.
    Credit,
    /// Paid for a month, ahead of its debts.
    Waiting(Month),
    Debt(DebtId),
    /// Taken out by that movement: a refund or a set-off.
    Withdrawn {
        movement: usize,
    },
}

impl Allocation {
    /// The allocations, all dated `day`, that lead from where `earlier` left the money to where `now` leaves it.
    ///
    /// A reversed payment counts as never made, and one recorded late counts from its own day, so either rewrites the
    /// past. Papers that were issued on `earlier` are mended by these: a reversed payment goes back
    /// [outside](Place::Outside), and other money moves to the debts that it leaves open.
    pub fn changes(earlier: &[Allocation], now: &[Allocation], day: Day) -> Vec<Allocation> {
        let mut gains: BTreeMap<(Account, Source), BTreeMap<Place, Money>> = BTreeMap::new();
        let undone = earlier.iter().map(|one| Allocation { from: one.to, to: one.from, ..*one });
        for Allocation { account, source, from, to, amount, .. } in undone.chain(now.iter().copied()) {
            let places = gains.entry((account, source)).or_default();
            *places.entry(from).or_default() -= amount;
            *places.entry(to).or_default() += amount;
        }
        let mut changes = Vec::new();
        for ((account, source), places) in gains {
            let (mut gained, lost): (Vec<_>, Vec<_>) = places.into_iter().partition(|(_, gain)| gain.is_positive());
            for (from, gain) in lost {
                let mut left = -gain;
                for (to, wanted) in &mut gained {
                    let amount = left.min(*wanted);
                    (left, *wanted) = (left - amount, *wanted - amount);
                    changes.extend(amount.is_positive().then_some(Allocation {
                        day,
                        account,
                        source,
                        from,
                        to: *to,
                        amount,
                    }));
                }
            }
        }
        changes
    }
}

/// Is told what the fold does. `()` hears nothing, so a fold that wants only the books pays for nothing more.
pub(crate) trait Trail {
    /// What follows is done on this account, for one entry. Money from outside is that of `source`.
    fn begin(&mut self, _day: Day, _account: Account, _source: Option<Source>) {}

    fn moved(&mut self, _from: Place, _to: Place, _amount: Money) {}

    /// A final invoice counts for its total less these advances.
    fn netted(&mut self, _invoice: InvoiceIndex, _advances: Money) {}

    /// Debt was ended with no money. Negative if debt that had been written off turns out not to have been owed.
    fn written_off(&mut self, _amount: Money) {}
}

impl Trail for () {}

/// The advances that each final invoice nets.
#[derive(Default)]
pub(crate) struct NettedAdvances(pub(crate) BTreeMap<InvoiceIndex, Money>);

impl Trail for NettedAdvances {
    fn netted(&mut self, invoice: InvoiceIndex, advances: Money) {
        self.0.insert(invoice, advances);
    }
}

/// Debt that was ended with no money.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOff {
    pub day: Day,
    pub account: Account,
    /// The write-off itself, or a later invoice that lowers what was written off.
    pub source: Option<Source>,
    /// Negative for such an invoice.
    pub amount: Money,
}

#[derive(Default)]
pub(crate) struct WriteOffs {
    pub(crate) all: Vec<WriteOff>,
    entry: WriteOff,
}

impl Trail for WriteOffs {
    fn begin(&mut self, day: Day, account: Account, source: Option<Source>) {
        self.entry = WriteOff { day, account, source, amount: Money::ZERO };
    }

    fn written_off(&mut self, amount: Money) {
        match self.all.last_mut().filter(|last| last.source == self.entry.source) {
            Some(same) => same.amount += amount,
            None => self.all.extend((!amount.is_zero()).then_some(WriteOff { amount, ..self.entry })),
        }
    }
}

/// Gathers the allocations. The oldest money is spent first, and the newest is freed or paid back first.
#[derive(Default)]
pub(crate) struct Allocator {
    allocations: Vec<Allocation>,
    /// The money in each place, by the number of the entry that brought it.
    held: BTreeMap<(Account, Place), BTreeMap<usize, (Source, Money)>>,
    entry: CurrentEntry,
}

#[derive(Clone, Copy, Default)]
struct CurrentEntry {
    number: usize,
    day: Day,
    account: Account,
    source: Option<Source>,
    /// How many allocations came before its own.
    earlier: usize,
}

impl Allocator {
    pub(crate) fn finish(mut self) -> Vec<Allocation> {
        self.allocations.retain(|one| one.amount.is_positive() && one.from != one.to);
        self.allocations.sort_by_key(|one| one.day);
        self.allocations
    }

    /// Takes `amount` out of a place: each part with the entry that brought it, and its source.
    fn take(&mut self, from: Place, to: Place, mut amount: Money) -> Vec<(usize, Source, Money)> {
        let newest_first = match (from, to) {
            (Place::Outside, _) => {
                return Vec::from_iter(self.entry.source.map(|source| (self.entry.number, source, amount)));
            }
            (Place::Debt(_) | Place::Withdrawn { .. }, _) | (_, Place::Withdrawn { .. }) => true,
            (
                Place::Credit | Place::Waiting(_),
                Place::Outside | Place::Credit | Place::Waiting(_) | Place::Debt(_),
            ) => false,
        };
        let (held, mut parts) = (self.held.entry((self.entry.account, from)).or_default(), Vec::new());
        while amount.is_positive()
            && let Some((entry, (source, there))) = if newest_first { held.pop_last() } else { held.pop_first() }
        {
            let taken = amount.min(there);
            if taken < there {
                held.insert(entry, (source, there - taken));
            }
            amount -= taken;
            parts.push((entry, source, taken));
        }
        parts
    }

    /// Money that only passes through a place within one entry is shown as going straight on.
    fn note(&mut self, source: Source, from: Place, to: Place, amount: Money) {
        let CurrentEntry { day, account, earlier, .. } = self.entry;
        let (mut rest, mut noted) = (Allocation { day, account, source, from, to, amount }, Vec::new());
        for came in self.allocations.iter_mut().skip(earlier).filter(|one| (one.source, one.to) == (source, from)) {
            let passing = came.amount.min(rest.amount);
            (came.amount, rest.amount) = (came.amount - passing, rest.amount - passing);
            noted.push(Allocation { from: came.from, amount: passing, ..rest });
        }
        self.allocations.extend(noted.into_iter().chain([rest]).filter(|one| one.amount.is_positive()));
    }
}

impl Trail for Allocator {
    fn begin(&mut self, day: Day, account: Account, source: Option<Source>) {
        self.entry =
            CurrentEntry { number: self.entry.number + 1, day, account, source, earlier: self.allocations.len() };
    }

    fn moved(&mut self, from: Place, to: Place, amount: Money) {
        if !amount.is_positive() {
            return;
        }
        for (entry, source, part) in self.take(from, to, amount) {
            let held = self.held.entry((self.entry.account, to)).or_default();
            held.entry(entry).or_insert((source, Money::ZERO)).1 += part;
            self.note(source, from, to, part);
        }
    }
}
