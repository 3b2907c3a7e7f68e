//! The one fold of invoices and money into debts and credit. Decisions, balances and late charges all read it.

mod allocation;
mod book;
mod debt;
mod fold;
mod movement;
mod opening;

pub use allocation::{Allocation, Place, Source, WriteOff};
pub(crate) use allocation::{Allocator, NettedAdvances, Trail, WriteOffs};
pub use book::{Balance, Book};
pub use debt::{Debt, DebtId, Origin, Step};
pub(crate) use fold::Entries;
pub use fold::Ledger;
pub use movement::{Movement, MovementKind};
pub use opening::{OpeningItem, OpeningKind};
