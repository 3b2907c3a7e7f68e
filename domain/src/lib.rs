//! The rules of electricity supply contracts. No I/O, no clock, no store.

#![deny(clippy::float_arithmetic)]

#[macro_use]
mod text;

mod ids;
mod inputs;
mod parties;
mod time;
mod units;

pub use ids::{ContractId, Eic, Iban, InvoiceNumber, Name, TaxCode};
pub use inputs::{HourlyEnergy, SeriesKind, SeriesValues};
pub use parties::{Account, Application, Consumer, Grid, Group, Site, Supplier};
pub use text::{Invalid, Number, Text};
pub use time::{Day, Days, Month};
pub use units::{Energy, Money, Percent, Price};
