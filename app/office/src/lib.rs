//! Every operation of a supplier's office, by what the supplier does.
//!
//! This crate is a part of the `dohovir` binary, and any release may change it. It knows no shell, no HTTP and no HTML.
//!
//! Each folder is a part of the work, with a file for each [`Operation`](operation::Operation) and the list of them in
//! its `mod.rs`. `money/record_refund.rs` is a short one to start from.

/// The end of an operation's help. A test parses each example.
#[macro_export]
macro_rules! example {
    ($($line:literal),+) => { concat!("Example:", $("\n  dohovir ", $line),+) };
}

/// A table's row from values of any of the types that make a [`Cell`](operation::Cell).
#[macro_export]
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::operation::Cell::from($value)),*] };
}

pub mod access;
pub mod accounting;
pub mod audit;
pub mod billing;
mod catalog;
pub mod collection;
pub mod contracts;
pub mod deciding;
pub mod effects;
mod failure;
mod inquiry;
mod jobs;
pub mod layouts;
mod magnitude;
pub mod mail;
pub mod metering;
pub mod money;
pub mod offers;
mod office;
pub mod operation;
mod outcome;
mod paging;
pub mod papers;
pub mod prices;
pub mod setup;
#[cfg(test)]
mod testing;

pub use self::failure::Failure;
pub use self::inquiry::{Audience, Inquiry};
pub use self::jobs::{jobs, operations};
pub use self::office::{Clock, Occasion, Office, Progress};
pub use self::outcome::{Outcome, Receipt};
pub use self::paging::Paging;
