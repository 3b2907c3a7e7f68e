//! Holds recorded events to what the rules could have decided.
//!
//! Each event says what can have caused it. The audit decides that cause again, on the contract and the facts as they
//! were, and compares. So it knows no story, and a new event needs nothing here.

mod attempts;
mod catalog;
mod commands;
mod earlier;
mod invariants;
mod reasons;

pub use attempts::actions_behind;
pub use catalog::{catalog_breach, site_breach};
pub use commands::{Recorded, first_breach};
pub use earlier::{InvoiceProof, earlier_breaches, prove_invoice};
pub use invariants::broken_invariants;
pub use reasons::Breach;
