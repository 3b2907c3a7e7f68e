//! Gathers hours into a block for each site and month.

use std::hash::Hash;

use dohovir_domain::{Day, Days, Energy, HourlyEnergy, Invalid, Month, say};
use foldhash::HashMap;

use crate::hourly::two_values;
use crate::{FileError, Place, limits};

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
        Blocks { blocks: Vec::new(), indexes: HashMap::default(), days: HashMap::default(), last: None }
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

    /// Puts each hour of a block.
    pub fn put_block(&mut self, block: Block<K>) -> Result<(), FileError> {
        let Block { key, month, wh, place } = block;
        for ((day, hour), wh) in month.each_hour().zip(wh).filter(|(_, wh)| *wh != MISSING) {
            let put = self.put(&key, day, hour, Energy::from_wh(wh.into()), || place.clone());
            put.map_err(|invalid| place.clone().invalid(invalid))?;
        }
        Ok(())
    }

    /// Takes all the blocks if no hour of theirs would be refused, and else none.
    pub fn absorb(&mut self, blocks: Vec<Block<K>>) -> bool {
        let index = |known: &Self, block: &Block<K>| known.indexes.get(&(block.key.clone(), block.month)).copied();
        let clash = |(one, other): (&i32, &i32)| one != other && *one != MISSING && *other != MISSING;
        let mut count = self.blocks.len();
        for block in &blocks {
            match index(self, block).and_then(|index| self.blocks.get(index)) {
                Some(earlier) if earlier.wh.iter().zip(&block.wh).any(clash) => return false,
                Some(_) => {}
                None => count += 1,
            }
        }
        if count > limits::SITE_MONTHS {
            return false;
        }
        self.indexes.reserve(count - self.blocks.len());
        for block in blocks {
            match index(self, &block).and_then(|index| self.blocks.get_mut(index)) {
                Some(earlier) => earlier.wh.iter_mut().zip(block.wh).for_each(|(hour, wh)| *hour = wh.max(*hour)),
                None => _ = self.push(block),
            }
        }
        true
    }

    fn add(&mut self, block: Block<K>) -> Result<usize, Invalid> {
        if self.blocks.len() >= limits::SITE_MONTHS {
            return Err(Invalid(limits::too_many_site_months()));
        }
        Ok(self.push(block))
    }

    fn push(&mut self, block: Block<K>) -> usize {
        self.indexes.insert((block.key.clone(), block.month), self.blocks.len());
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    pub fn into_sorted(mut self) -> Vec<Block<K>> {
        self.blocks.sort_unstable_by(|one, other| (&one.key, one.month).cmp(&(&other.key, other.month)));
        self.blocks
    }
}
