//! The rules of electricity supply contracts. No I/O, no clock, no store.
//!
//! A [`Contract`] is the sum of its events. [`Contract::decide`] turns an [`Action`] into new ones, and a
//! [`Standing`] says what the contract comes to on a day. All else that they read comes through [`Facts`].
//!
//! Inside, each layer knows only those before it: values; offers and inputs; `rating`, `ledger` and `charges`;
//! `contract`; `billing`; `decision`; `stories`; `dispatch`. A story's `state` is the exception: `contract` holds it.

#![deny(clippy::float_arithmetic)]
// A new variant must be classed wherever its enum is, and a wildcard would class it unseen.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

#[macro_use]
mod example;
#[macro_use]
mod text;
#[macro_use]
mod stop;

mod abridged;
#[doc(hidden)]
pub mod audit;
mod billing;
mod charges;
mod comparison;
mod contract;
mod decision;
mod dispatch;
mod ids;
mod inputs;
mod invoice;
mod ledger;
pub mod offer;
mod parties;
mod rating;
mod stories;
mod time;
mod units;
mod versioned;

#[doc(hidden)]
pub use abridged::Abridged;
pub use billing::Reworked;
pub use charges::{Charges, DayRow, DebtCharges, InflationRow, charges_on_unpaid};
pub use comparison::{Candidate, Comparison, Cost, OfferCost, Subject};
pub use contract::action::Action;
pub use contract::event::{ContractEvent, Happened};
pub use contract::standing::{Standing, Status};
pub use contract::state::{Contract, MonthRecord};
pub use contract::theme::Theme;
pub use contract::timeline::Timeline;
pub use decision::outcome::{Blocked, Decision, ReviewFlag};
pub use dispatch::{Command, Particulars};
pub use ids::{ContractId, Eic, Iban, InvoiceNumber, Name, TaxCode};
pub use inputs::{
    Catalog, CatalogEvent, Entry, Facts, HourlyEnergy, HourlySeries, MemoryFacts, Pins, Published, Readings, Series,
    SeriesKind, SeriesValues, Settings, SiteEvent, Tally, Version, names, set_series,
};
pub use inputs::{Ibans, Numbering};
pub use invoice::{Invoice, InvoiceIndex, InvoiceKind, Line, Payable, Purpose, RULES_REVISION, items};
pub use ledger::{
    Allocation, Balance, Book, Debt, DebtId, Ledger, Movement, MovementKind, OpeningItem, OpeningKind, Origin, Place,
    Source, Step, WriteOff,
};
pub use parties::{Account, Application, Circumstances, Consumer, Grid, Group, Site, Supplier};
#[doc(hidden)]
pub use rating::kernel;
pub use rating::{Basis, Bill, Deal, GroupUse, HourCell, HourColumn, HourRow, Job, Part, SiteHours, Usage, Working};
pub use stop::Stop;
pub use stories::change_terms::state::{Engagement, NewVersion};
pub use stories::disconnection::state::{Warning, WarningEnd};
pub use stories::end::state::{End, Ending, Party, TerminationNotice};
pub use stories::mending::state::Mend;
pub use stories::paid_correction::state::Request;
pub use stories::refunds::state::RefundRequest;
pub use stories::sites::state::{ContractSite, Holding};
pub use stories::volumes::state::{Declared, VolumeSource};
pub use stories::withdrawal::state::NoticeKind;
pub use text::{Invalid, Number, Text};
pub use time::{Calendar, Day, Days, Month, Notice, Shift};
pub use units::{Energy, Money, Percent, Price};
pub use versioned::{UnreadableEvent, Upcast, Versioned};
