//! The papers that a supplier sends, in Ukrainian, as PDF and XLSX. See `docs/documents.md`.
//!
//! This crate is a part of the `dohovir` binary, and any release may change it. It knows no store: each paper is a
//! function of what its caller has gathered, and the same data gives the same bytes.

mod act;
mod annex;
mod charges;
mod document;
mod error;
mod invoice;
mod issued;
mod lines;
mod numbers;
mod parties;
mod payment;
mod pdf;
mod reconciliation;
mod warning;
mod words;

pub use self::act::act;
pub use self::annex::{annex, excel_date};
pub use self::charges::{claim, late_charges};
pub use self::document::{Document, file_name};
pub use self::error::PaperError;
pub use self::invoice::{invoice, subject};
pub use self::issued::Issued;
pub use self::numbers::printed;
pub use self::payment::Order;
pub use self::reconciliation::reconciliation;
pub use self::warning::warning;
