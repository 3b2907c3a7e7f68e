//! Business days and billing months in Kyiv. A timestamp is never one of these.

mod calendar;
mod day;
mod month;

pub use calendar::{Calendar, Notice, Shift};
pub use day::{Day, Days};
pub use month::Month;

/// The years that input may name. Kyiv's clock changes are tabulated through 2099.
const YEARS: std::ops::RangeInclusive<i32> = 2000..=2099;
