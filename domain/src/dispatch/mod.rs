//! Hands each action and each event to its story. No rule lives here.

pub(crate) mod actions;
mod aggregate;
pub(crate) mod events;

pub use aggregate::Command;
pub use events::Particulars;
