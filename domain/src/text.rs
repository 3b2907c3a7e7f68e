//! Words for people, in English and Ukrainian.
//!
//! Throughout the crate `{}` writes a value in English and `{:#}` in Ukrainian.

use std::fmt;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// Builds a [`Text`] from an English and a Ukrainian format string that share their arguments.
#[macro_export]
macro_rules! say {
    ($en:literal, $uk:literal $(, $name:ident = $value:expr)* $(,)?) => {{
        $(let $name = &$value;)*
        $crate::Text { en: format!($en), uk: format!($uk) }
    }};
}

/// Serde for a type that is written as its `Display` and read by its `FromStr`.
/// With a second argument, formats that are not for people hold the inner value instead.
macro_rules! serde_as_text {
    ($type:ty $(, $inner:ty)?) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $(if !serializer.is_human_readable() {
                    return <$inner as serde::Serialize>::serialize(&self.0, serializer);
                })?
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $(if !deserializer.is_human_readable() {
                    return <$inner as serde::Deserialize>::deserialize(deserializer).map(Self);
                })?
                let text = <smol_str::SmolStr as serde::Deserialize>::deserialize(deserializer)?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{self}")
            }
        }
    };
}

/// The schema of a type that JSON holds as a string. `pattern` is what is written; reading takes more forms.
macro_rules! schema_as_text {
    ($type:ident, $description:literal $(, pattern = $pattern:literal)?) => {
        impl schemars::JsonSchema for $type {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($type).into()
            }

            fn json_schema(_generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                let description = $description.trim();
                $(if _generator.contract().is_serialize() {
                    return schemars::json_schema!({ "type": "string", "description": description, "pattern": $pattern });
                })?
                schemars::json_schema!({ "type": "string", "description": description })
            }
        }
    };
}

/// One message in both languages. It serializes as its English.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(from = "String")]
pub struct Text {
    pub en: String,
    pub uk: String,
}

schema_as_text!(Text, "Words for people, in English.");

impl Text {
    pub fn join<'a>(parts: impl IntoIterator<Item = &'a Text>, separator: &str) -> Text {
        let (en, uk): (Vec<&str>, Vec<&str>) = parts.into_iter().map(|part| (&*part.en, &*part.uk)).unzip();
        Text { en: en.join(separator), uk: uk.join(separator) }
    }

    /// A value as each language writes it.
    pub fn of(value: impl fmt::Display) -> Text {
        say!("{value}", "{value:#}")
    }

    /// Values as each language writes them, with commas between.
    pub fn list(values: impl IntoIterator<Item = impl fmt::Display>) -> Text {
        Text::join(&values.into_iter().map(Text::of).collect::<Vec<_>>(), ", ")
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Text { uk: text.clone(), en: text }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() { &self.uk } else { &self.en })
    }
}

impl Serialize for Text {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.en)
    }
}

/// Why a value cannot be taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid(pub Text);

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Invalid {}

/// A decimal as people read it: `1234.5` in English, `1 234,5` in Ukrainian.
#[derive(Clone, Copy, Debug)]
pub struct Number(pub Decimal);

impl Number {
    /// As [`Number::parse`], but refuses `52,000`, which is 52 to some and a thousand times that to others.
    pub fn parse_unambiguous(text: &str) -> Result<Decimal, Invalid> {
        let number = Number::parse(text)?;
        if number.scale() == 3 && text.contains(',') && text.trim().len() <= 7 && number >= Decimal::ONE {
            return Err(Invalid(say!(
                "`{text}` can be read in two ways; write {number} or {whole}",
                "«{text}» можна прочитати двояко; запишіть {number} або {whole}",
                whole = number.mantissa()
            )));
        }
        Ok(number)
    }

    /// Reads `1234.5`, `1234,5` or `1 234,5`. It never rounds.
    pub(crate) fn parse(text: &str) -> Result<Decimal, Invalid> {
        let not_a_number = || Invalid(say!("`{text}` is not a number", "«{text}» не є числом"));
        let plain = text.trim().replace(',', ".").replace('−', "-");
        let mut groups = plain.split([' ', '\u{a0}', '\u{202f}']);
        let thousands = |group: &str| group.split('.').next().is_some_and(|digits| digits.len() == 3);
        if groups.next().is_some_and(|first| first.contains('.')) && groups.clone().next().is_some()
            || !groups.all(thousands)
        {
            return Err(not_a_number());
        }
        let plain: String = plain.split_whitespace().collect();
        if plain.contains('_') {
            return Err(not_a_number());
        }
        Decimal::from_str_exact(&plain).map_err(|_| {
            if plain.len() > 20 && plain.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-')) {
                Invalid(say!("`{text}` has too many digits", "у «{text}» забагато цифр"))
            } else {
                not_a_number()
            }
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            return write!(f, "{}", self.0);
        }
        let digits = self.0.abs().to_string();
        let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
        if self.0 < Decimal::ZERO {
            f.write_str("−")?;
        }
        for (index, digit) in whole.chars().enumerate() {
            let gap = if index > 0 && (whole.len() - index).is_multiple_of(3) { "\u{a0}" } else { "" };
            write!(f, "{gap}{digit}")?;
        }
        if fraction.is_empty() { Ok(()) } else { write!(f, ",{fraction}") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_type_them() {
        for (typed, value) in [("7 000", "7000"), ("-2,40", "-2.40"), ("110.7", "110.7"), ("1\u{a0}234,56", "1234.56")]
        {
            assert_eq!(Number::parse(typed).unwrap().to_string(), value);
        }
        for typed in ["", "1,234.56", "12 34", "1_000", "1e3", "1.5 000", "abc"] {
            assert!(Number::parse(typed).is_err(), "{typed}");
        }
    }

    #[test]
    fn ukrainian_numbers_group_thousands_and_use_a_comma() {
        assert_eq!(format!("{:#}", Number(Decimal::new(-123_456_750, 2))), "−1\u{a0}234\u{a0}567,50");
        assert_eq!(format!("{:#}", Number(Decimal::new(999, 0))), "999");
    }
}
