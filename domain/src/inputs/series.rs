use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::{Day, Invalid, Month};

/// What a series has one value for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
