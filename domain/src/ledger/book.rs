use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::allocation::{Place, Trail};
use super::debt::{Debt, Origin};
use crate::invoice::InvoiceIndex;
use crate::time::{Day, Month};
use crate::units::{Exact, Money};

/// One account's debts and credit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Book {
    /// In the order in which they arose.
    debts: Vec<Debt>,
    /// The places of the open debts, earliest due first.
    open: Vec<usize>,
    credit: Money,
    months: BTreeMap<Month, MonthMoney>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct MonthMoney {
    debts: SmallVec<[usize; 4]>,
    advances: Money,
    /// Paid for this month, ahead of its debts.
    waiting: Money,
    final_due: Option<Day>,
    /// Money no longer waits for it.
    closed: bool,
}

/// What one account comes to on a day.
///
#[doc = example_on_contract!()]
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let balance = standing.book(Account::Energy).balance(standing.day);
/// assert_eq!((balance.overdue, balance.credit), ("27210".parse()?, Money::ZERO));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(description = "What one account comes to on a day.")]
#[non_exhaustive]
pub struct Balance {
    pub owed: Money,
    /// The part of `owed` that was due before the day.
    pub overdue: Money,
    /// All money that is not on a debt.
    pub credit: Money,
    /// The part of `credit` that waits for a month's invoices, and cannot be refunded.
    pub waiting: Money,
}

impl Book {
    pub fn debts(&self) -> &[Debt] {
        &self.debts
    }

    /// Earliest due first.
    pub fn open_debts(&self) -> impl Iterator<Item = &Debt> {
        self.open.iter().map(|at| &self.debts[*at])
    }

    pub(crate) fn debts_of(&self, month: Month) -> impl Iterator<Item = &Debt> {
        self.months.get(&month).into_iter().flat_map(|money| &money.debts).map(|at| &self.debts[*at])
    }

    /// Credit that waits for no month.
    pub fn free_credit(&self) -> Money {
        self.credit
    }

    pub fn balance(&self, day: Day) -> Balance {
        let waiting = self.months.values().map(|money| money.waiting).sum();
        Balance {
            owed: self.open_debts().map(|debt| debt.open).sum(),
            overdue: self.open_debts().filter(|debt| debt.is_overdue(day)).map(|debt| debt.open).sum(),
            credit: self.credit + waiting,
            waiting,
        }
    }

    /// What was paid or is waiting for the month, plus free credit.
    pub(crate) fn money_for(&self, month: Month) -> Money {
        let waiting = self.months.get(&month).map_or(Money::ZERO, |money| money.waiting);
        self.debts_of(month).map(Debt::paid).sum::<Money>() + waiting + self.credit
    }

    pub(super) fn forget(&mut self, months: &[Month]) {
        let settled = |month: &Month| months.binary_search(month).is_ok();
        let needed = |debt: &Debt| !settled(&debt.month) || !debt.origin().belongs_to_month() || debt.was_late();
        let kept: Vec<usize> = self.debts.iter().zip(0..).filter(|(debt, _)| needed(debt)).map(|(_, at)| at).collect();
        self.debts.retain(needed);
        self.months.retain(|month, _| !settled(month));
        let places = self.open.iter_mut().chain(self.months.values_mut().flat_map(|money| &mut money.debts));
        places.for_each(|at| *at = kept.partition_point(|earlier| earlier < at));
    }

    pub(super) fn count_advance(&mut self, month: Month, amount: Money) {
        self.months.entry(month).or_default().advances += amount;
    }

    /// Notes the due date of the month's final invoice, and gives the advances that it nets.
    pub(super) fn finalize(&mut self, month: Month, due: Day) -> Money {
        let money = self.months.entry(month).or_default();
        money.final_due = Some(due);
        money.debts.iter().for_each(|at| self.debts[*at].final_due = Some(due));
        money.advances
    }

    pub(super) fn add(&mut self, mut debt: Debt) {
        if !debt.amount.is_positive() {
            return;
        }
        if debt.origin().belongs_to_month() {
            let money = self.months.entry(debt.month).or_default();
            money.debts.push(self.debts.len());
            debt.final_due = money.final_due;
        }
        // Of two debts due on one day, the one issued first counts as due earlier.
        let place = self.open.partition_point(|at| self.debts[*at].due <= debt.due);
        if debt.open.is_positive() {
            self.open.insert(place, self.debts.len());
        }
        self.debts.push(debt);
    }

    /// A month costs more by the debt's amount, or less if that is below zero.
    pub(super) fn change_cost(&mut self, by: Debt, trail: &mut impl Trail) {
        if by.amount.is_positive() { self.add(by) } else { self.shrink(by.month, -by.amount, by.arose, trail) }
    }

    pub(super) fn add_credit(&mut self, amount: Money, trail: &mut impl Trail) {
        trail.moved(Place::Outside, Place::Credit, amount);
        self.credit += amount;
    }

    /// The month costs less: its debts shrink, the latest due first, and what was paid on that part is credit.
    pub(super) fn shrink(&mut self, month: Month, mut amount: Money, day: Day, trail: &mut impl Trail) {
        let mut places = self.months.get(&month).map(|money| money.debts.clone()).unwrap_or_default();
        places.sort_by_key(|at| (self.debts[*at].due, *at));
        for at in places.into_iter().rev() {
            amount -= self.shrink_debt(at, amount, day, trail);
        }
        // Negative prices can take a month below nothing.
        self.add_credit(amount, trail);
        self.open.retain(|at| self.debts[*at].open.is_positive());
    }

    /// A site's part of the month's advances goes: the debts that are its `own` whole, and of the `shared` ones each
    /// its share of the rest.
    pub(super) fn shrink_by_shares(
        &mut self,
        (month, mut amount): (Month, Money),
        (own, shared): (impl Fn(&Debt) -> bool, impl Fn(&Debt) -> bool),
        day: Day,
        trail: &mut impl Trail,
    ) {
        let mut places = self.months.get(&month).map(|money| money.debts.clone()).unwrap_or_default();
        for &at in &places {
            if own(&self.debts[at]) {
                amount -= self.shrink_debt(at, amount, day, trail);
            }
        }
        places.retain(|at| shared(&self.debts[*at]) && self.debts[*at].amount.is_positive());
        let (whole, spread) = (places.iter().map(|at| self.debts[*at].original).sum::<Money>(), amount);
        let mut counted = Money::ZERO;
        for at in places {
            counted += self.debts[at].original;
            let so_far = (Exact::from(spread) * counted / whole).to_money().unwrap_or(spread);
            amount -= self.shrink_debt(at, so_far - (spread - amount), day, trail);
        }
        self.shrink(month, amount, day, trail);
    }

    /// Gives what it removed: first what is unpaid, then what was written off, and last what was paid, which becomes credit.
    fn shrink_debt(&mut self, at: usize, most: Money, day: Day, trail: &mut impl Trail) -> Money {
        let debt = &mut self.debts[at];
        let removed = most.min(debt.amount);
        let unpaid = removed.min(debt.open);
        if unpaid.is_positive() {
            debt.lower(day, unpaid, Money::ZERO);
        }
        let unowed = (removed - unpaid).min(debt.written_off);
        let freed = removed - unpaid - unowed;
        (debt.amount, debt.written_off) = (debt.amount - removed, debt.written_off - unowed);
        self.credit += freed;
        trail.written_off(-unowed);
        trail.moved(Place::Debt(debt.id), Place::Credit, freed);
        removed
    }

    /// Ends overdue debt, earliest due first. What finds no such debt is lost: it never becomes credit.
    pub(super) fn write_off(&mut self, mut amount: Money, month: Option<Month>, day: Day, trail: &mut impl Trail) {
        self.open.retain(|at| {
            let debt = &mut self.debts[*at];
            let gone = amount.min(debt.open);
            if gone.is_positive() && debt.can_be_written_off(month, day) {
                debt.lower(day, gone, Money::ZERO);
                (debt.written_off, amount) = (debt.written_off + gone, amount - gone);
                trail.written_off(gone);
            }
            debt.open.is_positive()
        });
    }

    /// A negative sanction is as good as a payment, except for the part that takes back what was written off on the
    /// debts that it `concerns`. Gives the rest.
    pub(super) fn less_written_off(
        &mut self,
        amount: Money,
        concerns: impl Fn(&Debt) -> bool,
        trail: &mut impl Trail,
    ) -> Money {
        let open: Money = self.open_debts().filter(|debt| concerns(debt)).map(|debt| debt.open).sum();
        let mut over = (amount - open).max(Money::ZERO);
        for debt in self.debts.iter_mut().rev().filter(|debt| debt.written_off.is_positive() && concerns(debt)) {
            let unowed = over.min(debt.written_off);
            (debt.amount, debt.written_off, over) = (debt.amount - unowed, debt.written_off - unowed, over - unowed);
            trail.written_off(-unowed);
        }
        amount.min(open) + over
    }

    pub(super) fn receive(&mut self, amount: Money, month: Option<Month>, day: Day, trail: &mut impl Trail) {
        match month {
            Some(month) => {
                self.months.entry(month).or_default().waiting += amount;
                trail.moved(Place::Outside, Place::Waiting(month), amount);
                self.release(month, day, trail);
            }
            None => {
                self.add_credit(amount, trail);
                self.spend_credit(day, trail);
            }
        }
    }

    /// Money meant for one invoice; any rest is credit.
    pub(super) fn receive_for(&mut self, invoice: InvoiceIndex, amount: Money, day: Day, trail: &mut impl Trail) {
        let rest = self.pay(amount, Place::Outside, day, trail, |debt| debt.invoice() == Some(invoice));
        self.receive(rest, None, day, trail);
    }

    pub(super) fn withdraw(&mut self, movement: usize, amount: Money, day: Day, trail: &mut impl Trail) {
        let covered = amount.min(self.credit);
        self.credit -= covered;
        trail.moved(Place::Credit, Place::Withdrawn { movement }, covered);
        self.add(Debt::new(Origin::Overdrawn { movement }, day.month(), day, day, amount - covered));
    }

    pub(super) fn close_month(&mut self, month: Month, day: Day, trail: &mut impl Trail) {
        self.months.entry(month).or_default().closed = true;
        self.release(month, day, trail);
    }

    /// Money waits for it again, unless it has its final invoice.
    pub(super) fn reopen_month(&mut self, month: Month) {
        self.months.entry(month).and_modify(|money| money.closed = money.final_due.is_some());
    }

    /// The month's waiting money pays its debts; then credit pays any debt.
    pub(super) fn release(&mut self, month: Month, day: Day, trail: &mut impl Trail) {
        let (waiting, closed) =
            self.months.get(&month).map_or((Money::ZERO, false), |money| (money.waiting, money.closed));
        if waiting.is_positive() {
            let of_month = |debt: &Debt| debt.month == month && debt.origin().belongs_to_month();
            let rest = self.pay(waiting, Place::Waiting(month), day, trail, of_month);
            let freed = if closed { rest } else { Money::ZERO };
            self.months.entry(month).or_default().waiting = rest - freed;
            self.credit += freed;
            trail.moved(Place::Waiting(month), Place::Credit, freed);
        }
        self.spend_credit(day, trail);
    }

    fn spend_credit(&mut self, day: Day, trail: &mut impl Trail) {
        self.credit = self.pay(self.credit, Place::Credit, day, trail, |_| true);
    }

    /// Pays the chosen open debts, earliest due first, and gives back the rest.
    fn pay(
        &mut self,
        mut money: Money,
        from: Place,
        day: Day,
        trail: &mut impl Trail,
        chosen: impl Fn(&Debt) -> bool,
    ) -> Money {
        if money.is_positive() {
            self.open.retain(|at| {
                let debt = &mut self.debts[*at];
                let paid = money.min(debt.open);
                if paid.is_positive() && chosen(debt) {
                    debt.lower(day, paid, paid);
                    trail.moved(from, Place::Debt(debt.id), paid);
                    money -= paid;
                }
                debt.open.is_positive()
            });
        }
        money
    }
}
