//! Days that have some of their hours and lack others.

use std::collections::BTreeMap;

use dohovir_domain::{Text, say};
use rayon::prelude::*;

use super::blocks::MISSING;
use super::fast;
use super::gathered::{HourlyBlock, PartDay};
use crate::Place;

pub fn mark_part_days(blocks: &mut [HourlyBlock]) {
    let mark = |calendars: &mut BTreeMap<_, _>, block: &mut HourlyBlock| {
        let (month, wh) = (block.month, block.hours.wh());
        let starts = *calendars.entry(month).or_insert_with(|| fast::day_starts(month));
        let part = |day: usize| {
            let places = usize::from(starts[day - 1])..usize::from(starts[day]);
            let hours = wh.get(places.clone())?;
            let is_part = hours.contains(&MISSING) && hours.iter().any(|wh| *wh != MISSING);
            is_part.then(|| PartDay(month.day(day as u8), places))
        };
        block.part_days = (1..starts.len()).filter_map(part).collect();
    };
    blocks.par_iter_mut().filter(|block| block.hours.wh().contains(&MISSING)).for_each_init(BTreeMap::new, mark);
}

/// The first missing hour, and the count of days that have one.
#[derive(Default)]
pub struct Gaps {
    first: Option<Text>,
    days: usize,
}

impl HourlyBlock {
    /// What its part days lack as its hours are now, which may have been filled from the store.
    pub fn gaps(&self) -> Gaps {
        let gap = |PartDay(day, places): &PartDay| {
            Some((*day, places.clone().position(|hour| self.hours.get(hour).is_none())? + 1, places.len()))
        };
        let (site, mut gaps) = (self.site, self.part_days.iter().filter_map(gap).peekable());
        let first = gaps.peek().map(|(day, hour, hours)| {
            Place { row: None, ..self.place.clone() }.note(say!(
                "{site} lacks hour {hour} of the {hours} of {day}",
                "для {site} бракує години {hour} із {hours} за {day:#}"
            ))
        });
        Gaps { first, days: gaps.count() }
    }
}

impl Gaps {
    pub fn add(&mut self, later: Gaps) {
        self.first = self.first.take().or(later.first);
        self.days += later.days;
    }

    pub fn note(&self) -> Option<Text> {
        let (first, days) = (self.first.as_ref()?, self.days);
        Some(say!("{first} (days with gaps: {days})", "{first:#} (усього днів із пропусками: {days})"))
    }
}
