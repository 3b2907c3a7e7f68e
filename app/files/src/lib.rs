//! Readers of the files that a supplier gets. They only parse: none sees the store.
//!
//! This crate is a part of the `dohovir` binary, and any release may change it.
//!
//! A file is read whole or refused. What can be read in two ways is settled by the rest of the file or by a flag.

mod archive;
mod calendar;
mod clock;
mod contracts;
mod date;
pub mod email;
mod encoding;
mod error;
mod flags;
mod format;
mod hourly;
mod input;
mod limits;
mod number;
mod opening;
mod options;
mod parties;
mod payments;
pub mod purpose;
mod reading;
mod series;
mod sheets;
mod supplier;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod units;
mod vocabulary;
mod volumes;
mod wording;
mod words;
mod xml;

pub use calendar::calendar;
pub use contracts::contracts;
pub use error::{FileError, Place, Read};
pub use flags::{
    FigureFlags, FileFlags, HourFlags, LayoutFlags, MonthFlags, READING_FILES, SiteFlags, TableFlags, UnitFlags,
    VolumeFlags,
};
pub use input::Input;
pub use opening::{OpeningRow, opening_items};
pub use options::{DateOrder, DecimalMark, HourLabel, ReadOptions, Unit, Wanted};
pub use parties::application;
pub use payments::{BankRow, PaymentRow, PlainPayment, payments};
pub use reading::{ReadColumn, ReadRow, Reading};
pub use series::{is_price, kind_of_values, series};
pub use supplier::{SupplierFile, supplier};
pub use text::text;
pub use volumes::{Gaps, HourlyBlock, MonthlyVolume, SiteLookup, Volumes, volumes};
