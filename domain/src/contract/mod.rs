//! The contract: the lists of its actions and events, the state that they add up to, and its standing on a day.

pub(crate) mod action;
pub(crate) mod event;
pub(crate) mod holders;
pub(crate) mod settled;
mod site_days;
pub(crate) mod slots;
pub(crate) mod standing;
pub(crate) mod state;
pub(crate) mod theme;
pub(crate) mod timeline;
