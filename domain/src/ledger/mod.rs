//! The one fold of invoices and money into debts and credit. Decisions, balances and late charges all read it.

mod book;
mod debt;
mod movement;

pub use book::{Balance, Book};
pub use debt::{Debt, DebtId, Step};
pub use movement::{Movement, MovementKind};

use serde::{Deserialize, Serialize};

use crate::{Account, Day, Invoice, InvoiceIndex, InvoiceKind, Money, Month};

/// Both accounts of a contract, at the end of a day.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ledger {
    energy: Book,
    sanctions: Book,
}

/// What the fold reads.
pub(crate) struct Entries<'a> {
    /// A ledger that already holds the invoices and money through a day.
    pub(crate) opening: Option<(Day, &'a Ledger)>,
    pub(crate) invoices: &'a [Invoice],
    /// The place among the contract's invoices of each of these.
    pub(crate) place_of: &'a dyn Fn(usize) -> InvoiceIndex,
    pub(crate) movements: &'a [Movement],
    /// An invoice's due date, if a recorded delivery has moved it.
    pub(crate) moved_due: &'a dyn Fn(InvoiceIndex) -> Option<Day>,
    /// The day from which a month is known to have no supply.
    pub(crate) no_supply_from: &'a dyn Fn(Month) -> Option<Day>,
    /// The advance that must be paid before supply starts.
    pub(crate) precondition: Option<InvoiceIndex>,
}

/// In their order within a day.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    NoSupply(Month),
    Invoice(usize),
    Movement(usize),
}

impl Ledger {
    pub(crate) fn book(&self, account: Account) -> &Book {
        match account {
            Account::Energy => &self.energy,
            Account::Sanctions => &self.sanctions,
        }
    }

    pub(crate) fn fold(entries: &Entries<'_>, through: Day) -> Ledger {
        let invoices = entries.invoices.iter().enumerate().map(|(at, invoice)| (invoice.issued, Entry::Invoice(at)));
        let mut order: Vec<(Day, Entry)> = invoices.collect();
        for (at, movement) in entries.movements.iter().enumerate().filter(|(_, movement)| !movement.reversed) {
            order.push((movement.day, Entry::Movement(at)));
            if let MovementKind::Payment { month: Some(month), .. } = movement.kind {
                order.extend((entries.no_supply_from)(month).map(|day| (day, Entry::NoSupply(month))));
            }
        }
        let opened = entries.opening.map(|(day, _)| day);
        order.retain(|(day, entry)| *day <= through && (Some(*day) > opened || matches!(entry, Entry::NoSupply(_))));
        // Invoices and movements are each nearly in order, so this sort only has to merge them.
        order.sort();

        let mut ledger = entries.opening.map(|(_, ledger)| ledger.clone()).unwrap_or_default();
        for (day, entry) in order {
            match entry {
                Entry::NoSupply(month) => ledger.energy.close_month(month, day),
                Entry::Invoice(at) => ledger.post_invoice((entries.place_of)(at), &entries.invoices[at], entries),
                Entry::Movement(at) => ledger.post_movement(at, &entries.movements[at]),
            }
        }
        ledger
    }

    /// Drops what no later entry or charge reads of these settled months, which are in order.
    pub(crate) fn forget(&mut self, months: &[Month]) {
        self.energy.forget(months);
    }

    fn post_invoice(&mut self, index: InvoiceIndex, invoice: &Invoice, entries: &Entries<'_>) {
        let (day, month, kind) = (invoice.issued, invoice.month, invoice.kind);
        let due = (entries.moved_due)(index).unwrap_or(invoice.due);
        let debt = |part: usize, due: Day, amount: Money| Debt {
            precondition: entries.precondition == Some(index),
            ..Debt::new(DebtId::Invoice { invoice: index, part }, Some(kind), month, day, due, amount)
        };
        let book = if kind.account() == Account::Energy { &mut self.energy } else { &mut self.sanctions };
        let amount = match kind {
            InvoiceKind::Final => invoice.total() - book.finalize(month, due),
            _ => invoice.total(),
        };
        if kind == InvoiceKind::Advance {
            book.count_advance(month, amount);
        }
        match kind {
            InvoiceKind::Fine | InvoiceKind::LateCharges if !amount.is_positive() => book.add_credit(-amount),
            _ if !amount.is_positive() => book.shrink(month, -amount, day),
            InvoiceKind::Advance => {
                invoice.payable.iter().enumerate().for_each(|(part, owed)| book.add(debt(part, owed.due, owed.amount)));
            }
            _ => book.add(debt(0, due, amount)),
        }
        book.release(month, day);
        if kind == InvoiceKind::Final {
            book.close_month(month, day);
        }
    }

    fn post_movement(&mut self, index: usize, movement: &Movement) {
        let Movement { day, amount, .. } = *movement;
        match movement.kind {
            MovementKind::Payment { account: Account::Energy, month, .. } => self.energy.receive(amount, month, day),
            MovementKind::Compensation { .. } => self.energy.receive(amount, None, day),
            MovementKind::Payment { account: Account::Sanctions, .. } => self.sanctions.receive(amount, None, day),
            MovementKind::Refund { account: Account::Energy } => self.energy.withdraw(index, amount, day),
            MovementKind::Refund { account: Account::Sanctions } => self.sanctions.withdraw(index, amount, day),
            MovementKind::SetOff { fine } => {
                self.energy.withdraw(index, amount, day);
                self.sanctions.receive_for(fine, amount, day);
            }
        }
    }
}
