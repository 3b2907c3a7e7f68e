//! What the operations on the calendar share.

use std::collections::BTreeMap;

use clap::ValueEnum;
use dohovir_domain::{CatalogEvent, Day, Facts, Tally, say};
use dohovir_store::Books;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::catalog;
use crate::failure::Failure;
use crate::outcome::Outcome;

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum DayKind {
    Holiday,
    Working,
}

/// `days` says whether each is worked. Due dates that have been issued stay.
pub(super) fn amend(books: &mut Books, day: Day, mut days: BTreeMap<Day, bool>) -> Result<Outcome<Tally>, Failure> {
    let mut tally = Tally::default();
    days.retain(|day, worked| tally.count(books.catalog().calendar.listed.get(day).copied(), *worked));
    catalog::append(books, day, (!days.is_empty()).then_some(CatalogEvent::CalendarAmended { days }))?;
    Ok(Outcome::of_import(say!("Days of the calendar", "Дні календаря"), tally))
}
