//! Pure views of a contract's [`Standing`](dohovir_domain::Standing). Each serializes as the JSON of its command.

#![deny(clippy::float_arithmetic)]
// A new variant must be classed wherever its enum is, and a wildcard would class it unseen.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

#[macro_use]
mod example;

mod aging;
mod balance;
mod contract;
mod deadlines;
mod explanation;
mod invoice;
mod late_charges;
mod payments;
mod sample_month;
mod statement;
mod story;

pub use aging::Aging;
pub use balance::{Balances, OpenDebt};
pub use contract::{
    ComingSwitch, ComingVersion, ContractSummary, ContractView, PendingCorrection, SiteChange, SiteView, WarningView,
};
pub use deadlines::{Deadline, DeadlineKind, deadlines};
pub use explanation::{ExplainedLine, Explanation, InputUsed};
pub use invoice::{InvoiceView, asked_for};
pub use late_charges::LateChargesView;
pub use payments::PaymentView;
pub use sample_month::{SampleDate, sample_month};
pub use statement::{AccountStatement, Entry, MonthVolume, Statement};
pub use story::{Told, Topic};
