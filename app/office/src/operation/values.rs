//! Types for the values of requests that `domain` has no type for.

use std::fmt::Display;
use std::ops::Deref;
use std::str::FromStr;

use dohovir_domain::{Invalid, Name, Price, Text, say};
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize};

/// One short line that says something.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Words(String);

impl FromStr for Words {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Words, Invalid> {
        const LONGEST: usize = 400;
        Err(Invalid(match text.trim() {
            "" => say!("it is empty", "потрібно заповнити"),
            text if text.chars().count() > LONGEST => {
                say!("it is longer than {LONGEST} characters", "потрібен один рядок тексту, не надто довгий")
            }
            text if text.contains(char::is_control) => {
                say!("it must be one line of plain text", "потрібен один рядок тексту, не надто довгий")
            }
            text => return Ok(Words(text.into())),
        }))
    }
}

impl Display for Words {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

/// A price that an offer leaves blank, as `NAME=VALUE`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Term {
    pub name: Name,
    pub price: Price,
}

impl Term {
    /// A later one of the same name wins.
    pub fn collect<C: FromIterator<(Name, Price)>>(terms: &[Term]) -> C {
        terms.iter().map(|term| (term.name.clone(), term.price)).collect()
    }
}

impl FromStr for Term {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Term, Invalid> {
        named_value(text, "margin=120 UAH/MWh", str::parse).map(|(name, price)| Term { name, price })
    }
}

/// Reads `NAME=VALUE`.
pub fn named_value<T>(text: &str, example: &str, value: fn(&str) -> Result<T, Invalid>) -> Result<(Name, T), Invalid> {
    let malformed =
        || Invalid(say!("write it as NAME=VALUE, such as \"{example}\"", "запишіть як НАЗВА=ЗНАЧЕННЯ: «{example}»"));
    let (name, rest) = text.split_once('=').ok_or_else(malformed)?;
    Ok((name.parse()?, value(rest)?))
}

/// One of an enum's values, by the name that it has in JSON.
pub fn by_name<T: DeserializeOwned>(text: &str) -> Result<T, Invalid> {
    serde_json::from_value(text.into()).map_err(|error| {
        let en = error.to_string().replace("unknown variant", "there is no");
        Invalid(Text { en, uk: "оберіть зі списку".into() })
    })
}

/// A value of a type that only one operation takes. Every caller's text goes through the type's `FromStr`.
#[derive(Clone, Copy, Debug)]
pub struct Parsed<T>(pub T);

impl<T: FromStr> FromStr for Parsed<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Parsed<T>, T::Err> {
        text.parse().map(Parsed)
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Parsed<T>, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}

impl<T> Deref for Parsed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
