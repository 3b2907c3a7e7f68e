//! Readers of the files that a supplier gets. They only parse: none sees the store.
//!
//! This crate is a part of the `dohovir` binary, and any release may change it.
//!
//! A file is read whole or refused. What can be read in two ways is settled by the rest of the file or by a flag.

mod calendar;
mod contracts;
pub mod email;
mod encoding;
mod error;
mod flags;
mod format;
mod hourly;
mod input;
mod limits;
mod opening;
mod options;
mod parties;
mod payments;
pub mod purpose;
mod series;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod volumes;
mod words;

pub use calendar::calendar;
pub use contracts::contracts;
pub use error::{FileError, Place, Read};
pub use flags::{
    FigureFlags, FileFlags, HourFlags, MonthFlags, READING_FILES, SiteFlags, TableFlags, UnitFlags, VolumeFlags,
};
pub use input::Input;
pub use opening::{OpeningRow, opening_items};
pub use options::{DateOrder, DecimalMark, HourLabel, ReadOptions, Unit};
pub use parties::{application, supplier};
pub use payments::{BankRow, PaymentRow, PlainPayment, payments};
pub use series::{is_price, series};
pub use text::text;
pub use volumes::{Gaps, HourlyBlock, MonthlyVolume, Planned, SiteLookup, Volumes, volumes};
