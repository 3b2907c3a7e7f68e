//! Hands each action and each event to its story. No rule lives here.

mod actions;
mod aggregate;
mod events;

pub use aggregate::Command;
pub use events::Particulars;
