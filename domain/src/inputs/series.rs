use std::collections::BTreeMap;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::pins::Version;
use crate::text::Invalid;
use crate::time::{Day, Days, Month};

/// What a series has one value for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum SeriesKind {
    Hourly,
    Monthly,
    /// Each value holds from its day until the next one's.
    Dated,
}

/// Some values of one series, as a file or a command gives them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SeriesValues {
    /// By day and hour, from 1: the value, and the MWh traded if that is given.
    Hourly(BTreeMap<(Day, usize), (Decimal, Option<Decimal>)>),
    Monthly(BTreeMap<Month, Decimal>),
    Dated(BTreeMap<Day, Decimal>),
}

impl SeriesValues {
    /// A value that a series can hold: below a billion, with at most eight decimals.
    pub fn check(value: Decimal) -> Result<Decimal, Invalid> {
        if value.abs() < Decimal::from(1_000_000_000) && value.normalize().scale() <= 8 {
            return Ok(value.normalize());
        }
        Err(Invalid(say!(
            "{value} is out of range: a series holds values below a billion, with at most eight decimals",
            "значення {value} поза межами: воно має бути меншим за мільярд і мати не більш як вісім знаків після коми"
        )))
    }
}

/// The series that the rules themselves name.
pub mod names {
    use crate::ids::Name;

    pub const VAT: Name = Name::fixed("vat");
    pub const NBU_RATE: Name = Name::fixed("nbu-rate");
    pub const CPI: Name = Name::fixed("cpi");
    pub const DAM: Name = Name::fixed("dam");
    pub const DAM_AVERAGE: Name = Name::fixed("dam-average");
    /// Not a series, but known through a date like one.
    pub const CALENDAR: Name = Name::fixed("calendar");
}

/// A series as the catalog holds it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Series {
    pub kind: SeriesKind,
    /// A month stands under its first day. An hourly month has only its version here.
    pub entries: BTreeMap<Day, Entry>,
    /// Set for statutory series, which go out of date.
    pub known_through: Option<Day>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "SeriesEntry")]
pub struct Entry {
    /// None once the value has been withdrawn.
    pub value: Option<Decimal>,
    pub(crate) version: Version,
    pub built_in: bool,
}

impl Series {
    pub(crate) fn in_month(&self, month: Month) -> Option<Decimal> {
        self.entries.get(&month.first_day())?.value
    }

    /// The value of a dated series that is in force on the day.
    pub(crate) fn on(&self, day: Day) -> Option<Decimal> {
        self.entries.range(..=day).rev().find_map(|(_, entry)| entry.value)
    }

    /// The runs of `days` with one value each, unless the series starts later.
    pub(crate) fn runs(&self, days: Days) -> Option<Vec<(Days, Decimal)>> {
        let mut runs = vec![(days, self.on(days.from)?)];
        for (from, entry) in self.entries.range(days.from..=days.until.max(days.from)) {
            if let (Some(value), Some(last)) = (entry.value, runs.last_mut())
                && value != last.1
            {
                last.0.until = *from - 1;
                runs.push((Days { from: *from, until: days.until }, value));
            }
        }
        Some(runs)
    }

    /// The latest change to anything that the month could read; 0 if there is nothing.
    pub(crate) fn version_in(&self, month: Month) -> Version {
        let first = month.first_day();
        if self.kind != SeriesKind::Dated {
            return self.entries.get(&first).map_or(0, |entry| entry.version);
        }
        let mut version = 0;
        for (from, entry) in self.entries.range(..(month + 1).first_day()).rev() {
            version = version.max(entry.version);
            if *from <= first && entry.value.is_some() {
                break;
            }
        }
        version
    }
}

impl std::fmt::Display for SeriesKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            SeriesKind::Hourly => say!("hourly", "погодинний"),
            SeriesKind::Monthly => say!("monthly", "щомісячний"),
            SeriesKind::Dated => say!("from a date", "від дати"),
        }
        .fmt(f)
    }
}
