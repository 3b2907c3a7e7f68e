//! Gathers hours into a block for each site and month.

use std::collections::HashMap;
use std::hash::Hash;

use dohovir_domain::{Day, Days, Energy, HourlyEnergy, Invalid, Month, say};

use crate::import::hourly::two_values;
use crate::import::{Place, limits};

pub const MISSING: i32 = -1;

pub struct Block<K> {
    pub key: K,
    pub month: Month,
    pub wh: Vec<i32>,
    /// Its first row.
    pub place: Place,
}

/// Blocks by site, or by metering point.
pub struct Blocks<K> {
    blocks: Vec<Block<K>>,
    indexes: HashMap<(K, Month), usize>,
    /// Each day's month, and where its hours start in it. Time zones are slow to ask.
    days: HashMap<Day, (Month, usize)>,
    /// The block and the start of the day that the last hour went to.
    last: Option<(K, Day, usize, usize)>,
}

impl<K> Default for Blocks<K> {
    fn default() -> Self {
        Blocks { blocks: Vec::new(), indexes: HashMap::new(), days: HashMap::new(), last: None }
    }
}

impl<K: Clone + Ord + Hash> Blocks<K> {
    /// `hour` counts from 1, and is one that the day has.
    pub fn put(
        &mut self,
        key: &K,
        day: Day,
        hour: usize,
        volume: Energy,
        place: impl FnOnce() -> Place,
    ) -> Result<(), Invalid> {
        let wh = i32::try_from(volume.wh()).ok().filter(|wh| *wh <= HourlyEnergy::LIMIT_WH).ok_or_else(|| {
            Invalid(say!(
                "{volume} kWh is too large for one hour: the limit is 2,000,000 kWh; check the unit",
                "{volume:#} кВт·год — забагато для однієї години: межа — 2 000 000 кВт·год; перевірте одиницю"
            ))
        })?;
        let (index, start) = match &self.last {
            Some((known, known_day, index, start)) if known == key && *known_day == day => (*index, *start),
            _ => {
                let (month, start) = *self
                    .days
                    .entry(day)
                    .or_insert_with(|| (day.month(), day.month().hour_range(Days { from: day, until: day }).start));
                let index = match self.indexes.get(&(key.clone(), month)) {
                    Some(index) => *index,
                    None => {
                        self.add(Block { key: key.clone(), month, wh: vec![MISSING; month.hours()], place: place() })?
                    }
                };
                self.last = Some((key.clone(), day, index, start));
                (index, start)
            }
        };
        let slot = self.blocks.get_mut(index).and_then(|block| block.wh.get_mut(start + hour - 1));
        match slot.map(|slot| std::mem::replace(slot, wh)) {
            Some(earlier) if earlier != MISSING && earlier != wh => {
                Err(two_values(day, hour, Energy::from_wh(earlier.into()), volume))
            }
            _ => Ok(()),
        }
    }

    fn add(&mut self, block: Block<K>) -> Result<usize, Invalid> {
        if self.blocks.len() >= limits::SITE_MONTHS {
            return Err(Invalid(say!(
                "one import takes at most {limit} months of sites; load a month at a time",
                "за один імпорт можна завантажити не більш як {limit} місяців усіх площадок разом; завантажуйте помісячно",
                limit = limits::SITE_MONTHS
            )));
        }
        self.indexes.insert((block.key.clone(), block.month), self.blocks.len());
        self.blocks.push(block);
        Ok(self.blocks.len() - 1)
    }

    pub fn into_sorted(mut self) -> Vec<Block<K>> {
        self.blocks.sort_unstable_by(|one, other| (&one.key, one.month).cmp(&(&other.key, other.month)));
        self.blocks
    }
}
