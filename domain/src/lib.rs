//! The rules of electricity supply contracts. No I/O, no clock, no store.
//!
//! A [`Contract`] is the sum of its events. [`Contract::decide`] turns an [`Action`] into new ones, and a
//! [`Standing`] says what the contract comes to on a day. All else that they read comes through [`Facts`].

#![deny(clippy::float_arithmetic)]

#[macro_use]
mod text;
#[macro_use]
mod stop;

mod billing;
mod charges;
mod comparison;
mod contract;
mod ids;
mod inputs;
mod invoice;
mod ledger;
pub mod offer;
mod parties;
mod rating;
mod time;
mod units;
mod versioned;

pub use billing::Reworked;
pub use charges::{Charges, DayRow, DebtCharges, InflationRow, charges_on_unpaid};
pub use comparison::{Candidate, Comparison, Cost, OfferCost, Subject};
#[doc(hidden)]
pub use contract::Abridged;
pub use contract::{
    Action, Blocked, Command, Contract, ContractEvent, ContractSite, Decision, Declared, End, Ending, Engagement,
    Happened, MonthRecord, NewVersion, Party, RefundRequest, Request, Standing, Status, TerminationNotice, Timeline,
    VolumeSource, Warning, WarningEnd,
};
pub use ids::{ContractId, Eic, Iban, InvoiceNumber, Name, TaxCode};
pub use inputs::{
    Catalog, CatalogEvent, Entry, Facts, HourlyEnergy, HourlySeries, MemoryFacts, Pins, Published, Readings, Series,
    SeriesKind, SeriesValues, Settings, SiteEvent, Tally, Version, names, set_series,
};
pub use invoice::{Invoice, InvoiceIndex, InvoiceKind, Line, Payable, Purpose, RULES_REVISION, items};
pub use ledger::{
    Allocation, Balance, Book, Debt, DebtId, Ledger, Movement, MovementKind, Origin, Place, Source, Step,
};
pub use parties::{Account, Application, Consumer, Grid, Group, Site, Supplier};
#[doc(hidden)]
pub use rating::kernel;
pub use rating::{Basis, Bill, Deal, GroupUse, HourCell, HourColumn, HourRow, Job, Part, SiteHours, Usage, Working};
pub use stop::Stop;
pub use text::{Invalid, Number, Text};
pub use time::{Calendar, Day, Days, Month, Notice, Shift};
pub use units::{Energy, Money, Percent, Price};
pub use versioned::{UnreadableEvent, Upcast, Versioned};
