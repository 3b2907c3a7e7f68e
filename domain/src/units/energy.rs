use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;
use serde::{Deserialize, Deserializer};
use smol_str::SmolStr;

use crate::text::{Invalid, Number};

/// A volume of electricity, to the watt-hour. It is written in kWh.
///
/// ```
/// use dohovir_domain::Energy;
///
/// assert_eq!("14 100,614".parse::<Energy>()?.wh(), 14_100_614);
/// // To some that is 52 kWh, and to others 52 MWh.
/// assert!("52,000".parse::<Energy>().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Energy(i64);

additive!(Energy);
serde_as_text!(Energy, i64);
schema_as_text!(Energy, "kWh, with up to three decimals: `14100.614`.", pattern = r"^-?[0-9]+(\.[0-9]{1,3})?$");

impl Energy {
    /// One volume is at most 10 TWh.
    const LIMIT_WH: i128 = 10_000_000_000_000;

    pub fn from_wh(wh: i64) -> Energy {
        Energy(wh)
    }

    /// A volume from outside: not negative, and no finer than 0.001 kWh.
    pub fn from_kwh(kwh: Decimal) -> Result<Energy, Invalid> {
        match super::scaled(kwh, 3) {
            Some(wh @ 0..=Energy::LIMIT_WH) => Ok(Energy(wh as i64)),
            Some(..0) => {
                Err(Invalid(say!("a volume cannot be negative: {kwh}", "обсяг не може бути від’ємним: {kwh}")))
            }
            Some(_) => Err(Invalid(say!(
                "{kwh} kWh is too large: a volume is at most 10 TWh",
                "обсяг {kwh} кВт·год завеликий: межа — 10 ТВт·год"
            ))),
            None => {
                Err(Invalid(say!("{kwh} kWh is finer than 0.001 kWh", "обсяг {kwh} кВт·год точніший за 0,001 кВт·год")))
            }
        }
    }

    /// Whether its written form can be read back.
    pub(crate) fn is_in_range(self) -> bool {
        i128::from(self.0).abs() <= Energy::LIMIT_WH
    }

    /// Reads a change of volume, which unlike a volume can be negative.
    pub(crate) fn deserialize_change<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Energy>, D::Error> {
        if !deserializer.is_human_readable() {
            return Option::deserialize(deserializer);
        }
        let signed = |text: SmolStr| match text.strip_prefix('-') {
            Some(size) => size.parse().map(|size: Energy| -size),
            None => text.parse(),
        };
        Option::deserialize(deserializer)?.map(signed).transpose().map_err(serde::de::Error::custom)
    }

    pub fn wh(self) -> i64 {
        self.0
    }

    pub fn kwh(self) -> Decimal {
        Decimal::new(self.0, 3).normalize()
    }
}

impl fmt::Display for Energy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Number(self.kwh()).fmt(f)
    }
}

impl FromStr for Energy {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Energy, Invalid> {
        Energy::from_kwh(Number::parse_unambiguous(text)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_volume_is_exact_and_not_negative() {
        assert_eq!("14 100,614".parse::<Energy>().unwrap().wh(), 14_100_614);
        for text in ["-1", "0.0001", "52,000", "10000000000.001"] {
            assert!(text.parse::<Energy>().is_err(), "{text}");
        }
    }
}
