//! Which debts ground a warning, and when a warning has lost its ground.

use super::state::{Warning, WarningEnd};
use crate::contract::standing::Standing;
use crate::invoice::{Invoice, InvoiceIndex};
use crate::ledger::Debt;
use crate::parties::Account;
use crate::stop::Stop;
use crate::time::Day;
use crate::units::Money;

impl Standing<'_> {
    /// The debts that a warning would name on the day.
    pub fn warnable_debts(&self) -> Result<Vec<&Debt>, Stop> {
        let settings = &self.facts.catalog().settings;
        let delay = i32::from(settings.least_warning_delay_days.max(1));
        let mut debts = Vec::new();
        for debt in self
            .book(Account::Energy)
            .open_debts()
            .filter(|debt| debt.origin().grounds_warning() && debt.due < self.day)
        {
            let due = debt.due_as(self.deal_in(debt.month)?.offer.warnings.advances_due);
            debts.extend(due.filter(|due| *due + delay <= self.day).map(|_| debt));
        }
        if debts.iter().map(|debt| debt.open).sum::<Money>() < settings.least_warning_amount {
            debts.clear();
        }
        Ok(debts)
    }

    pub fn open_warning(&self) -> Option<&Warning> {
        let open = |warning: &&Warning| match warning.closed {
            Some((closed, _)) => closed > self.day,
            None => ground_lost(self, warning).is_none(),
        };
        let latest = self.contract.warnings.iter().rfind(|warning| warning.issued <= self.day);
        latest.filter(open).filter(|_| self.is_running())
    }

    /// The day of the latest disconnection, if money recorded since shows that its debts had been paid before it.
    pub fn unfounded_disconnection(&self) -> Option<Day> {
        let executed = |warning: &'_ Warning| {
            let (day, why) = warning.closed.as_ref()?;
            Some(*day).filter(|day| *why == WarningEnd::Disconnected && *day <= self.day)
        };
        let (warning, day) = self.contract.warnings.iter().rev().find_map(|one| Some((one, executed(one)?)))?;
        let by_money = [paid_off(self, warning), sum_paid(self, warning)].into_iter().flatten().min();
        by_money.filter(|paid| *paid < day).map(|_| day)
    }

    pub fn is_disconnected(&self) -> bool {
        let holds =
            |(from, until): &(Day, Option<Day>)| *from <= self.day && until.is_none_or(|until| until > self.day);
        self.contract.disconnections.iter().any(holds)
    }
}

/// The first day since its issue on which the warning had no ground, and why.
pub(super) fn ground_lost(standing: &Standing<'_>, warning: &Warning) -> Option<(Day, WarningEnd)> {
    let ends = [
        paid_off(standing, warning).map(|day| (day.max(warning.issued), WarningEnd::DebtsGone)),
        nothing_overdue(standing, warning).map(|day| (day, WarningEnd::NothingOverdue)),
        sum_paid(standing, warning).map(|day| (day, WarningEnd::SumPaid)),
    ];
    ends.into_iter().flatten().filter(|(day, _)| *day <= standing.day).min_by_key(|(day, _)| *day)
}

/// A debt whose invoice was cancelled is not among them.
fn named_debts<'s>(standing: &'s Standing<'_>, warning: &'s Warning) -> impl Iterator<Item = &'s Debt> + Clone {
    standing.book(Account::Energy).debts().iter().filter(|debt| warning.debts.iter().any(|(id, _)| *id == debt.id))
}

/// The day by which every debt that a warning names was gone.
fn paid_off(standing: &Standing<'_>, warning: &Warning) -> Option<Day> {
    named_debts(standing, warning).try_fold(Day::FIRST, |day, debt| Some(day.max(debt.gone_on()?)))
}

/// The first day on which each named debt was either gone or, by a due date that has moved, not overdue.
fn nothing_overdue(standing: &Standing<'_>, warning: &Warning) -> Option<Day> {
    let contract = &standing.contract;
    // A delivery of the month's final invoice also moves its instalments, where they wait for it.
    let moved_on = |debt: &Debt| {
        let moves_it = |index: InvoiceIndex, invoice: &Invoice| {
            let nets_it = invoice.month == debt.month && debt.kind.is_some_and(|kind| invoice.kind.nets(kind));
            invoice.kind.is_due_from_receipt() && (debt.invoice() == Some(index) || nets_it)
        };
        let invoices = contract.invoices_in_force().filter(|(index, invoice)| moves_it(*index, invoice));
        let deliveries = invoices.filter_map(|(index, _)| contract.deliveries.get(&index));
        deliveries.map(|(delivered, _)| *delivered).fold(warning.issued, Day::max)
    };
    let is_overdue = |debt: &Debt, day: Day| {
        let reading = standing.deal_in(debt.month).map(|deal| deal.offer.warnings.advances_due);
        let is_late = reading.is_ok_and(|reading| debt.due_as(reading).is_some_and(|due| due < day));
        debt.open_after(day).is_positive() && (is_late || day < moved_on(debt))
    };
    let debts = named_debts(standing, warning);
    let days = debts.clone().flat_map(|debt| debt.gone_on().into_iter().chain([moved_on(debt)]));
    days.filter(|day| *day >= warning.issued && !debts.clone().any(|debt| is_overdue(debt, *day))).min()
}

/// The day on which free payments since the warning reached the sum that it asks, whichever debts they went to.
fn sum_paid(standing: &Standing<'_>, warning: &Warning) -> Option<Day> {
    let since = standing.contract.movements_from(warning.earlier_movements).iter();
    let mut paid: Vec<(Day, Money)> =
        since.filter(|one| one.day >= warning.issued).map(|one| (one.day, one.towards_a_warning())).collect();
    paid.sort_unstable();
    let (asked, mut so_far) = (warning.debts.iter().map(|(_, amount)| *amount).sum::<Money>(), Money::ZERO);
    paid.into_iter().find_map(|(day, amount)| {
        so_far += amount;
        (so_far >= asked).then_some(day)
    })
}
