//! Invoices and movements, day by day, become debts and credit.

use serde::{Deserialize, Serialize};

use super::allocation::{Place, Source, Trail};
use super::book::Book;
use super::debt::{Debt, DebtId, Origin};
use super::movement::{Movement, MovementKind};
use super::opening::{OpeningItem, OpeningKind};
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind, Posting, Purpose};
use crate::parties::Account;
use crate::time::{Day, Days, Month};
use crate::units::Money;

/// Both accounts of a contract, at the end of a day.
///
#[doc = example_on_contract!()]
/// // A standing holds the ledger, and gives the book of each account.
/// let amount = "10000".parse()?;
/// let pay = Action::RecordPayment { amount, account: Account::Energy, month: None, reference: None };
/// let contract = contract.decide("2025-02-21".parse()?, &pay, &facts)?.contract;
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let debt = &standing.book(Account::Energy).debts()[0];
/// assert_eq!((debt.amount, debt.open), ("27210".parse()?, "17210".parse()?));
/// assert!(standing.book(Account::Sanctions).debts().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ledger {
    energy: Book,
    sanctions: Book,
}

/// What the fold reads.
pub(crate) struct Entries<'a> {
    /// A ledger that already holds the invoices and money through a day.
    pub(crate) opening: Option<(Day, &'a Ledger)>,
    /// What moved in from other books, each with its day, and the last day for which those are known.
    pub(crate) moved_in: (&'a [(Day, OpeningItem)], Day),
    pub(crate) invoice_at: &'a dyn Fn(InvoiceIndex) -> Option<&'a Invoice>,
    pub(crate) movements: &'a [Movement],
    /// An invoice's due date, if a recorded delivery has moved it.
    pub(crate) moved_due: &'a dyn Fn(InvoiceIndex) -> Option<Day>,
    /// The days on which a month was known to have no supply.
    pub(crate) known_unsupplied: &'a dyn Fn(Month) -> Vec<Days>,
    /// The advance that must be paid before supply starts.
    pub(crate) precondition: Option<InvoiceIndex>,
}

/// In their order within a day.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Opening(usize),
    SuppliedAfterAll(Month),
    NoSupply(Month),
    Invoice(InvoiceIndex),
    Movement(usize),
}

impl Ledger {
    pub(crate) fn book(&self, account: Account) -> &Book {
        match account {
            Account::Energy => &self.energy,
            Account::Sanctions => &self.sanctions,
        }
    }

    fn book_mut(&mut self, account: Account) -> &mut Book {
        match account {
            Account::Energy => &mut self.energy,
            Account::Sanctions => &mut self.sanctions,
        }
    }

    /// `invoices` are those in force.
    pub(crate) fn fold<'i>(
        invoices: impl Iterator<Item = (InvoiceIndex, &'i Invoice)>,
        entries: &Entries<'_>,
        through: Day,
        trail: &mut impl Trail,
    ) -> Ledger {
        let opened = entries.opening.map(|(day, _)| day);
        let mut order = Vec::with_capacity(invoices.size_hint().1.unwrap_or(0) + entries.movements.len());
        order.extend(invoices.map(|(index, invoice)| (invoice.issued, Entry::Invoice(index))));
        for (at, movement) in entries.movements.iter().enumerate().filter(|(_, movement)| !movement.reversed) {
            order.push((movement.day, Entry::Movement(at)));
            if let Some(month) = movement.kind.month() {
                for run in (entries.known_unsupplied)(month).into_iter().filter(|run| Some(run.until) >= opened) {
                    order.push((run.from, Entry::NoSupply(month)));
                    order.extend((run.until < through).then(|| (run.until + 1, Entry::SuppliedAfterAll(month))));
                }
            }
        }
        let (moved_in, known_on) = entries.moved_in;
        for (at, (day, item)) in moved_in.iter().enumerate().filter(|(_, (day, _))| *day <= known_on) {
            // An old invoice is older than all else here, so a payment of any day finds it.
            order.push((if item.kind == OpeningKind::Credit { *day } else { Day::FIRST }, Entry::Opening(at)));
        }
        order.retain(|(day, entry)| *day <= through && (Some(*day) > opened || matches!(entry, Entry::NoSupply(_))));
        // Invoices and movements are each nearly in order, so this sort only has to merge them.
        order.sort();

        let mut ledger = entries.opening.map(|(_, ledger)| ledger.clone()).unwrap_or_default();
        for (day, entry) in order {
            match entry {
                Entry::Opening(at) => ledger.post_opening(at, &moved_in[at], trail),
                Entry::SuppliedAfterAll(month) => ledger.energy.reopen_month(month),
                Entry::NoSupply(month) => {
                    trail.begin(day, Account::Energy, None);
                    ledger.energy.close_month(month, day, trail);
                }
                Entry::Invoice(index) => {
                    if let Some(invoice) = (entries.invoice_at)(index) {
                        ledger.post_invoice(index, invoice, entries, trail);
                    }
                }
                Entry::Movement(at) => ledger.post_movement(at, &entries.movements[at], trail),
            }
        }
        ledger
    }

    /// Drops what no later entry or charge reads of these settled months, which are in order.
    pub(crate) fn forget(&mut self, months: &[Month]) {
        self.energy.forget(months);
    }

    fn post_opening(&mut self, index: usize, (day, item): &(Day, OpeningItem), trail: &mut impl Trail) {
        let (book, month) = (self.book_mut(item.account), item.month.unwrap_or(day.month()));
        let debt = |kind: Option<InvoiceKind>| Debt {
            charged_through: item.charged_through,
            ..Debt::new(Origin::Opening { item: index, kind }, month, *day, item.due.unwrap_or(*day), item.unpaid())
        };
        trail.begin(*day, item.account, Some(Source::Opening(index)));
        match item.kind {
            OpeningKind::Debt => book.add(debt((item.account == Account::Energy).then_some(InvoiceKind::Final))),
            OpeningKind::Advance => {
                book.count_advance(month, item.amount);
                book.add(Debt { amount: item.amount, ..debt(Some(InvoiceKind::Advance)) });
                trail.moved(Place::Outside, Place::Debt(DebtId::Opening { item: index }), item.paid);
            }
            OpeningKind::Credit => book.receive(item.unpaid(), None, *day, trail),
        }
    }

    fn post_invoice(&mut self, index: InvoiceIndex, invoice: &Invoice, entries: &Entries<'_>, trail: &mut impl Trail) {
        let (day, month, kind, total) = (invoice.issued, invoice.month, invoice.kind, invoice.total());
        let due = (entries.moved_due)(index).unwrap_or(invoice.due);
        let debt = |part: usize, due: Day, amount: Money| Debt {
            precondition: entries.precondition == Some(index),
            ..Debt::new(Origin::Invoice { invoice: index, part, kind }, month, day, due, amount)
        };
        let book = self.book_mut(kind.account());
        trail.begin(day, kind.account(), Some(Source::Invoice(index)));
        match kind.posting() {
            Posting::Instalments => {
                book.count_advance(month, total);
                if total.is_positive() {
                    for (part, owed) in invoice.payable.iter().enumerate() {
                        book.add(debt(part, owed.due, owed.amount));
                    }
                } else if let Purpose::SiteAdvanceTakenBack { site } = invoice.purpose {
                    let purpose = |debt: &Debt| debt.invoice().and_then(entries.invoice_at).map(|one| &one.purpose);
                    let own = |debt: &Debt| matches!(purpose(debt), Some(Purpose::VolumeCorrection { site: of, .. }) if *of == site);
                    let shared = |debt: &Debt| purpose(debt) == Some(&Purpose::Advance);
                    book.shrink_by_shares((month, -total), (own, shared), day, trail);
                } else {
                    book.shrink(month, -total, day, trail);
                }
            }
            Posting::Closing => {
                let advances = book.finalize(month, due);
                trail.netted(index, advances);
                book.change_cost(debt(0, due, total - advances), trail);
                book.close_month(month, day, trail);
            }
            Posting::Difference => book.change_cost(debt(0, due, total), trail),
            Posting::Sanction if total.is_positive() => book.add(debt(0, due, total)),
            Posting::Sanction => {
                let waived = invoice.purpose.waives();
                let concerns = |debt: &Debt| match waived {
                    Some(_) => debt.invoice() == waived,
                    None => {
                        debt.invoice().and_then(entries.invoice_at).is_some_and(|other| invoice.is_same_sanction(other))
                    }
                };
                let amount = book.less_written_off(-total, concerns, trail);
                match waived {
                    Some(waived) => book.receive_for(waived, amount, day, trail),
                    None => book.add_credit(amount, trail),
                }
            }
        }
        book.release(month, day, trail);
    }

    fn post_movement(&mut self, index: usize, movement: &Movement, trail: &mut impl Trail) {
        let (day, amount, account) = (movement.day, movement.amount, movement.kind.account());
        let (book, source) = (self.book_mut(account), Some(Source::Movement(index)));
        trail.begin(day, account, source);
        match movement.kind {
            MovementKind::Payment { month, .. } => {
                book.receive(amount, month.filter(|_| account == Account::Energy), day, trail)
            }
            MovementKind::WriteOff { month, .. } => book.write_off(amount, month, day, trail),
            MovementKind::Compensation { .. } | MovementKind::TransferIn { .. } => {
                book.receive(amount, None, day, trail)
            }
            MovementKind::Refund { .. } | MovementKind::TransferOut { .. } => book.withdraw(index, amount, day, trail),
            MovementKind::SetOff { fine } => {
                book.withdraw(index, amount, day, trail);
                trail.begin(day, Account::Sanctions, source);
                self.sanctions.receive_for(fine, amount, day, trail);
            }
        }
    }
}
