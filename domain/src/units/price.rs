use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;

use crate::text::{Invalid, Number};

/// A price without VAT. It is always written with its unit.
///
/// ```
/// use dohovir_domain::Price;
///
/// assert_eq!("0,12 грн/кВт·год".parse::<Price>()?.to_string(), "120 UAH/MWh");
/// assert!("120".parse::<Price>().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Price(Decimal);

serde_as_text!(Price);
schema_as_text!(
    Price,
    "A price without VAT, with its unit: `120 UAH/MWh`.",
    pattern = r"^-?[0-9]+(\.[0-9]+)? UAH/MWh$"
);

impl Price {
    pub(crate) fn from_per_mwh(uah: Decimal) -> Price {
        Price(uah)
    }

    pub fn per_mwh(self) -> Decimal {
        self.0
    }

    /// Whether its written form can be read back.
    pub(crate) fn is_in_range(self) -> bool {
        self.0.abs() < Decimal::from(1_000_000_000) && self.0.normalize().scale() <= 16
    }

    pub fn per_kwh(self) -> Decimal {
        (self.0 / Decimal::ONE_THOUSAND).normalize()
    }
}

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = Number(self.0.normalize());
        if f.alternate() { write!(f, "{number:#} грн/МВт·год") } else { write!(f, "{number} UAH/MWh") }
    }
}

impl FromStr for Price {
    type Err = Invalid;

    /// Reads `120 UAH/MWh` or `0.12 UAH/kWh`, or the same in Ukrainian.
    fn from_str(text: &str) -> Result<Price, Invalid> {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit: String = unit.to_lowercase().chars().filter(|letter| letter.is_alphabetic()).collect();
        let in_mwh = match unit.as_str() {
            "uahmwh" | "грнмвтгод" => Decimal::ONE,
            "uahkwh" | "грнквтгод" => Decimal::ONE_THOUSAND,
            taxed if taxed.contains("пдв") || taxed.contains("vat") => {
                return Err(Invalid(say!(
                    "prices are always without VAT, which the invoice adds: in place of `{text}`, write the price before VAT and its unit alone",
                    "ціни завжди вказують без ПДВ, його додає рахунок: замість «{text}» запишіть лише ціну без податку та її одиницю"
                )));
            }
            _ => {
                return Err(Invalid(say!(
                    "the price `{text}` needs its unit, which is never guessed: write \"120 UAH/MWh\" or \"0.12 UAH/kWh\"",
                    "ціні «{text}» бракує одиниці: запишіть «120 грн/МВт·год» або «0,12 грн/кВт·год»"
                )));
            }
        };
        let per_mwh = Number::parse(number)?.checked_mul(in_mwh).map(|price| price.normalize());
        per_mwh.map(Price).filter(|price| price.is_in_range()).ok_or_else(|| {
            Invalid(say!(
                "the price `{text}` is too large or too fine",
                "ціна «{text}» завелика або має забагато знаків"
            ))
        })
    }
}

/// A share, written as `10%`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Percent(Decimal);

serde_as_text!(Percent);
schema_as_text!(Percent, "A share: `10%`.", pattern = r"^-?[0-9]+(\.[0-9]+)?%$");

impl Percent {
    pub const ALL: Percent = Percent(Decimal::ONE_HUNDRED);

    pub fn new(percent: Decimal) -> Percent {
        Percent(percent)
    }

    /// 10 for `10%`.
    pub fn value(self) -> Decimal {
        self.0
    }
}

impl fmt::Display for Percent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Number(self.0.normalize()).fmt(f)?;
        f.write_str("%")
    }
}

impl FromStr for Percent {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Percent, Invalid> {
        let value = text.trim().strip_suffix('%').and_then(|number| Number::parse(number).ok());
        let sensible = |value: &Decimal| (Decimal::ZERO..=Decimal::ONE_THOUSAND).contains(value) && value.scale() <= 6;
        value.filter(sensible).map(Percent).ok_or_else(|| {
            Invalid(say!(
                "`{text}` is not a share from 0% to 1000%; write it as \"10%\"",
                "«{text}» не є часткою від 0% до 1000%; запишіть її як «10%»"
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_price_needs_its_unit() {
        for text in ["120 UAH/MWh", "0.12 UAH/kWh", "0,12 грн/кВт·год", "120грн./МВт*год"] {
            assert_eq!(text.parse::<Price>().unwrap().per_mwh(), Decimal::from(120), "{text}");
        }
        for text in ["120", "120 UAH", "120 EUR/MWh", "UAH/MWh"] {
            assert!(text.parse::<Price>().is_err(), "{text}");
        }
    }
}
