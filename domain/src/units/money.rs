use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;

use crate::text::{Invalid, Number};

/// Hryvnias, to the kopeck.
///
/// ```
/// use dohovir_domain::Money;
///
/// let sum = "1 234,5".parse::<Money>()? + "0.06".parse()?;
/// assert_eq!(sum.kopecks(), 123_456);
/// assert_eq!((format!("{sum}"), format!("{sum:#}")), ("1234.56".into(), "1\u{a0}234,56".into()));
/// assert!("0.001".parse::<Money>().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Money(i128);

additive!(Money);
serde_as_text!(Money, i128);
schema_as_text!(Money, "Hryvnias, to the kopeck: `1234.50`.", pattern = r"^-?[0-9]+\.[0-9]{2}$");

impl Money {
    /// One amount is below a trillion hryvnias.
    const LIMIT_KOPECKS: u128 = 100_000_000_000_000;

    pub fn from_kopecks(kopecks: i128) -> Option<Money> {
        (kopecks.unsigned_abs() < Money::LIMIT_KOPECKS).then_some(Money(kopecks))
    }

    pub fn from_hryvnias(amount: Decimal) -> Result<Money, Invalid> {
        let kopecks = super::scaled(amount, 2).ok_or_else(|| {
            Invalid(say!("{amount} has more than two decimals", "у сумі {amount} понад два знаки після коми"))
        })?;
        Money::from_kopecks(kopecks).ok_or_else(|| {
            Invalid(say!(
                "{amount} is too large: an amount is below a trillion hryvnias",
                "сума {amount} завелика: вона має бути меншою за трильйон гривень"
            ))
        })
    }

    pub fn kopecks(self) -> i128 {
        self.0
    }

    pub fn hryvnias(self) -> Decimal {
        Decimal::try_from_i128_with_scale(self.0, 2).unwrap_or(Decimal::MAX)
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Number(self.hryvnias()).fmt(f)
    }
}

impl FromStr for Money {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Money, Invalid> {
        let amount = Number::parse(text)?;
        // `1,000` is a thousand to some and one hryvnia to others.
        if amount.scale() == 3 {
            return Err(Invalid(say!(
                "`{text}` has three decimals; write money as 1234.56",
                "у сумі «{text}» три знаки після коми; запишіть її як 1 234,56"
            )));
        }
        Money::from_hryvnias(amount)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn money_has_two_decimals_and_is_never_rounded_on_the_way_in() {
        assert_eq!("1 234,5".parse::<Money>().unwrap().to_string(), "1234.50");
        assert_eq!("999999999999.99".parse::<Money>().unwrap().kopecks(), 99_999_999_999_999);
        for text in ["0.001", "1,000", "1000000000000", "79228162514264337593543950335"] {
            assert!(text.parse::<Money>().is_err(), "{text}");
        }
    }
}
