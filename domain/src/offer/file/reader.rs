//! Fills an offer's types from a file's values. What does not fit is kept as data, to be worded in both languages.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{self, DeserializeSeed, Expected, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};
use serde_json::Value;

use super::Path;
use crate::offer::Offer;
use crate::text::Text;

#[derive(Debug, thiserror::Error)]
#[error("{path:?}: {fault:?}")]
pub(super) struct FaultAtKey {
    pub(super) path: Path,
    pub(super) fault: Fault,
}

#[derive(Debug)]
pub(super) enum Fault {
    NotAFlag,
    NotACount {
        most: u32,
    },
    NotText,
    NotAList,
    NotABlock,
    UnknownKey {
        known: Words,
    },
    UnknownChoice {
        given: String,
        known: Words,
    },
    /// A key that takes one of several forms has none, or more.
    NotOneForm {
        known: Words,
    },
    Missing(&'static str),
    Said(Text),
}

type Words = &'static [&'static str];

impl From<Fault> for FaultAtKey {
    fn from(fault: Fault) -> FaultAtKey {
        FaultAtKey { path: Path::new(), fault }
    }
}

impl FaultAtKey {
    fn under(mut self, key: impl ToString) -> FaultAtKey {
        self.path.insert(0, key.to_string());
        self
    }
}

impl de::Error for FaultAtKey {
    fn custom<T: fmt::Display>(cause: T) -> FaultAtKey {
        Fault::Said(Text::of(cause)).into()
    }

    /// Only a bare word that names a form with values comes here: [`Node`] catches the other cases.
    fn invalid_type(_: Unexpected<'_>, _: &dyn Expected) -> FaultAtKey {
        Fault::NotABlock.into()
    }

    fn unknown_variant(given: &str, known: Words) -> FaultAtKey {
        Fault::UnknownChoice { given: given.into(), known }.into()
    }

    fn unknown_field(_: &str, known: Words) -> FaultAtKey {
        Fault::UnknownKey { known }.into()
    }

    fn missing_field(key: &'static str) -> FaultAtKey {
        Fault::Missing(key).into()
    }
}

pub(super) fn read(value: &Value) -> Result<Offer, FaultAtKey> {
    Offer::deserialize(Node(value))
}

struct Node<'a>(&'a Value);

impl Node<'_> {
    fn count<T: TryFrom<u64>>(&self, most: u32) -> Result<T, FaultAtKey> {
        self.0.as_u64().and_then(|count| count.try_into().ok()).ok_or(Fault::NotACount { most }.into())
    }
}

impl<'de> Deserializer<'de> for Node<'_> {
    type Error = FaultAtKey;

    /// A number passes for text, so that a price or a share says itself which unit it lacks.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FaultAtKey> {
        match self.0 {
            Value::String(text) => visitor.visit_str(text),
            Value::Number(number) => visitor.visit_str(&number.to_string()),
            Value::Null | Value::Bool(_) | Value::Array(_) | Value::Object(_) => Err(Fault::NotText.into()),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FaultAtKey> {
        visitor.visit_bool(self.0.as_bool().ok_or(Fault::NotAFlag)?)
    }

    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FaultAtKey> {
        visitor.visit_u8(self.count(u8::MAX.into())?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FaultAtKey> {
        visitor.visit_u32(self.count(u32::MAX)?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FaultAtKey> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, _: V) -> Result<V::Value, FaultAtKey> {
        Err(Fault::NotText.into())
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FaultAtKey> {
        visitor.visit_seq(Items(self.0.as_array().ok_or(Fault::NotAList)?.iter().enumerate()))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FaultAtKey> {
        visitor.visit_map(Keys { rest: self.0.as_object().ok_or(Fault::NotABlock)?.iter(), open: None })
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: Words, visitor: V) -> Result<V::Value, FaultAtKey> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, known: Words, visitor: V) -> Result<V::Value, FaultAtKey> {
        match self.0 {
            Value::String(word) => visitor.visit_enum(StrDeserializer::new(word)),
            Value::Object(forms) if forms.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Keys { rest: forms.iter(), open: None }))
            }
            Value::Object(_) => Err(Fault::NotOneForm { known }.into()),
            Value::Null | Value::Bool(_) | Value::Number(_) | Value::Array(_) => {
                Err(Fault::UnknownChoice { given: self.0.to_string(), known }.into())
            }
        }
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u16 u64 f32 f64 char str string bytes byte_buf unit_struct newtype_struct tuple tuple_struct
        identifier ignored_any
    }
}

struct Items<'a>(std::iter::Enumerate<std::slice::Iter<'a, Value>>);

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = FaultAtKey;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, FaultAtKey> {
        self.0.next().map(|(index, item)| seed.deserialize(Node(item)).map_err(|wrong| wrong.under(index))).transpose()
    }
}

struct Keys<'a> {
    rest: serde_json::map::Iter<'a>,
    /// The key that has been read, and its value, which has not.
    open: Option<(&'a String, &'a Value)>,
}

impl<'de> MapAccess<'de> for Keys<'_> {
    type Error = FaultAtKey;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, FaultAtKey> {
        self.open = self.rest.next();
        let Some((key, _)) = self.open else { return Ok(None) };
        seed.deserialize(StrDeserializer::<FaultAtKey>::new(key)).map(Some).map_err(|wrong| wrong.under(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, FaultAtKey> {
        let (key, value) = self.open.take().ok_or(Fault::NotABlock)?;
        seed.deserialize(Node(value)).map_err(|wrong| wrong.under(key))
    }
}
