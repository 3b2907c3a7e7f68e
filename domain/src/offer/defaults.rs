//! What the blocks take for a key that a file leaves out, or spells as people do.

use std::str::FromStr;

use serde::{Deserialize, Deserializer};

use crate::text::Invalid;
use crate::units::Percent;

/// A group or a grid as an application takes it, also in Cyrillic.
pub(super) fn as_typed<'de, D: Deserializer<'de>, T>(from: D) -> Result<Option<T>, D::Error>
where
    T: Deserialize<'de> + FromStr<Err = Invalid>,
{
    if !from.is_human_readable() {
        return Option::deserialize(from);
    }
    Option::<String>::deserialize(from)?.map(|text| text.parse().map_err(serde::de::Error::custom)).transpose()
}

pub(super) const fn yes() -> bool {
    true
}

pub(super) const fn number<const VALUE: u8>() -> u8 {
    VALUE
}

pub(super) const fn whole() -> Percent {
    Percent::ALL
}
