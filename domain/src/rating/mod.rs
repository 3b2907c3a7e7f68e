//! What a month costs under an offer.

mod advance_price;
mod component;
mod deal;
mod hours;
#[doc(hidden)]
pub mod kernel;
mod load;
mod month;
mod notebook;
mod usage;

pub(crate) use advance_price::advance_price;
pub use deal::Deal;
pub use hours::{Basis, HourCell, HourColumn, HourRow, Part, SiteHours};
pub(crate) use load::{metered_total, metered_volume};
pub use month::{Bill, Job};
pub(crate) use notebook::Notebook;
pub use notebook::Working;
pub(crate) use usage::mean_price;
pub use usage::{GroupUse, Usage};
