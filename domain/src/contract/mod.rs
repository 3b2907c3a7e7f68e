//! The contract: its events, the state that they add up to, and the decisions that make new ones.

mod abridged;
mod action;
mod aggregate;
mod decide;
mod event;
mod slots;
mod standing;
mod state;
mod timeline;

pub use abridged::Abridged;
pub use action::{Action, Blocked, Decision};
pub use aggregate::Command;
pub use event::{ContractEvent, Declared, Ending, Happened, Party, VolumeSource, WarningEnd};
pub use standing::{Standing, Status};
pub use state::{
    Contract, ContractSite, Engagement, MonthRecord, NewVersion, RefundRequest, Request, TerminationNotice, Warning,
};
pub use timeline::{End, Timeline};
