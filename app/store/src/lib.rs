//! The event store: a hash-chained log, the views that find things in it, and the back ends that keep both.
//!
//! This crate is a part of the `dohovir` binary, and any release may change it. It knows no file format and no command.
//!
//! [`open`] gives a back end, and a [`Store`] over it gives [`Books`]: the log and its views as of one position.
//! What is appended to the books of a [`Writing`] is recorded by its one commit.

mod aggregate;
mod backend;
mod bank;
mod books;
mod cached;
mod contracts;
mod decisions;
mod envelope;
mod error;
mod event;
mod facts;
mod letters;
mod link;
mod notes;
mod sales;
mod store;
mod table;
mod views;

pub use self::backend::{Address, Backend, Fault, Flaky, Head, Opened, erase, in_memory, open};
pub use self::bank::{Beginning, HeldRow, Holding, ImportedRow, Placement};
pub use self::books::{Author, Books};
pub use self::cached::Pace;
pub use self::contracts::Loaded;
pub use self::envelope::{Hash, Header, stated_hash};
pub use self::error::StoreError;
pub use self::event::{BankPayment, Event, OfficeEvent, Part, Record, StoredAnswer};
pub use self::letters::{Fate, Letter, Posting};
pub use self::link::{Link, MayBeFault, PrivateLock, READ_BYTES};
pub use self::notes::Notes;
pub use self::store::{Store, Writing};
pub use self::table::Table;
pub use self::views::{ContractRow, DirectoryRow, InvoiceRow, Ordinal, Root, SiteRow, Views, Visit};
