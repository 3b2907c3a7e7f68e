//! Putting actions to contracts, and recording what they decide.

pub mod change;
pub(crate) mod many;
pub(crate) mod one;
pub(crate) mod story;
