use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::units::Energy;

const MISSING: i32 = -1;

/// One site's readings or plan for the hours of one month. Hours count from 0, in the order they pass.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Packed")]
#[schemars(into = "Packed")]
pub struct HourlyEnergy {
    wh: Vec<i32>,
}

impl HourlyEnergy {
    /// The most that a site can take in an hour: 2 GWh.
    pub const LIMIT_WH: i32 = 2_000_000_000;

    /// Watt-hours for each hour of a month, where a negative number is a missing hour.
    pub fn from_wh(mut wh: Vec<i32>) -> HourlyEnergy {
        wh.iter_mut().for_each(|hour| *hour = MISSING.max(*hour));
        HourlyEnergy { wh }
    }

    /// Watt-hours for each hour; −1 where it is missing.
    pub fn wh(&self) -> &[i32] {
        &self.wh
    }

    pub fn get(&self, hour: usize) -> Option<Energy> {
        self.wh.get(hour).filter(|wh| **wh != MISSING).map(|wh| Energy::from_wh((*wh).into()))
    }

    /// The sum of those of `hours` that are there.
    pub fn total(&self, hours: Range<usize>) -> Energy {
        Energy::from_wh(self.wh.get(hours).unwrap_or_default().iter().map(|wh| i64::from(*wh.max(&0))).sum())
    }

    /// Those of `hours` that are not there.
    pub fn missing(&self, hours: Range<usize>) -> Vec<usize> {
        // The sign bit of all hours at once: this runs for every site of a month's close.
        if self.wh.get(hours.clone()).is_some_and(|wh| wh.iter().fold(0, |all, wh| all | wh) >= 0) {
            return Vec::new();
        }
        hours.filter(|hour| self.get(*hour).is_none()).collect()
    }

    /// The first hour that an earlier version had, and this one has otherwise.
    pub fn first_change_from(&self, earlier: &HourlyEnergy) -> Option<usize> {
        self.wh.iter().zip(&earlier.wh).position(|(now, before)| *before != MISSING && now != before)
    }

    /// Fills this block's missing hours from an earlier version.
    pub fn fill_from(&mut self, earlier: &HourlyEnergy) {
        for (hour, before) in self.wh.iter_mut().zip(&earlier.wh).filter(|(hour, _)| **hour == MISSING) {
            *hour = *before;
        }
    }
}

/// The stored form. Each hour is `bits` bits, lowest first: 0 if it is missing, else 1 + its Wh / `step`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
struct Packed {
    hours: usize,
    step: u32,
    bits: u32,
    base64: String,
}

impl Serialize for HourlyEnergy {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Plans come in whole kWh, which saves ten bits an hour.
        let whole_kwh = self.wh.iter().all(|wh| *wh == MISSING || wh % 1000 == 0);
        let code = |wh: i32| if whole_kwh && wh != MISSING { wh as u64 / 1000 + 1 } else { (i64::from(wh) + 1) as u64 };
        let bits = u64::BITS - code(self.wh.iter().copied().max().unwrap_or(MISSING)).leading_zeros();
        let mut bytes = Vec::with_capacity(self.wh.len() * 4 + 4);
        let (mut pending, mut filled) = (0_u64, 0);
        for wh in &self.wh {
            pending |= code(*wh) << filled;
            filled += bits;
            if filled >= 32 {
                bytes.extend_from_slice(&(pending as u32).to_le_bytes());
                pending >>= 32;
                filled -= 32;
            }
        }
        bytes.extend_from_slice(&pending.to_le_bytes()[..filled.div_ceil(8) as usize]);
        let step = if whole_kwh { 1000 } else { 1 };
        Packed { hours: self.wh.len(), step, bits, base64: STANDARD_NO_PAD.encode(bytes) }.serialize(serializer)
    }
}

impl TryFrom<Packed> for HourlyEnergy {
    type Error = &'static str;

    fn try_from(packed: Packed) -> Result<HourlyEnergy, Self::Error> {
        let mut bytes = STANDARD_NO_PAD.decode(&packed.base64).map_err(|_| "the hours are not base64")?;
        let bits = packed.bits as usize;
        if bits > 32 || packed.hours > 745 || packed.step > 1000 || bytes.len() != (packed.hours * bits).div_ceil(8) {
            return Err("the hours have the wrong length");
        }
        bytes.extend_from_slice(&[0; 8]);
        let mut largest = 0;
        let hour = |index: usize| {
            let word = bytes[index * bits / 8..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word));
            let code = (word >> (index * bits % 8)) & ((1 << bits) - 1);
            let wh = ((code as i64 - 1) * i64::from(packed.step)).max(MISSING.into());
            largest = wh.max(largest);
            wh as i32
        };
        let wh = (0..packed.hours).map(hour).collect();
        if largest > i32::MAX.into() { Err("an hour is too large") } else { Ok(HourlyEnergy { wh }) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_stored_form_is_as_documented() {
        // Codes 2, 0 and 3 in two bits each, lowest first, are 0b11_00_10, which is "Mg" in base64.
        let stored = serde_json::to_string(&HourlyEnergy::from_wh(vec![1000, -1, 2000])).unwrap();
        assert_eq!(stored, r#"{"hours":3,"step":1000,"bits":2,"base64":"Mg"}"#);
    }

    proptest! {
        #[test]
        fn packing_loses_nothing(wh in prop::collection::vec(-1..=HourlyEnergy::LIMIT_WH, 0..746), shift in 0..32) {
            let block = HourlyEnergy::from_wh(wh.into_iter().map(|wh| wh >> shift).collect());
            let stored = serde_json::to_string(&block).unwrap();
            prop_assert_eq!(serde_json::from_str::<HourlyEnergy>(&stored).unwrap(), block);
        }
    }
}
