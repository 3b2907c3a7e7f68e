//! Readings, plans and declared volumes.

mod blocks;
mod fast;
mod layout;
mod plain_row;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use dohovir_domain::{ContractId, Eic, Energy, HourlyEnergy, Month, Text, say};
use rayon::prelude::*;

use self::blocks::{Block, Blocks, MISSING};
use self::layout::Points;
use super::format::Format;
use super::{FileError, Input, Place, Read, ReadOptions};

/// The metering points under which layouts 30817 and 30917 report the supplier's sites.
pub trait SiteLookup: Sync {
    fn site_of_point(&self, point: &str) -> Option<Eic>;
    fn points_of(&self, site: Eic) -> Vec<String>;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Volumes {
    /// By site and month.
    pub hourly: Vec<HourlyBlock>,
    /// By site and month.
    pub monthly: Vec<MonthlyVolume>,
    /// Points in layouts that belong to no site, each with its first row.
    pub unknown_points: Vec<(String, Place)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HourlyBlock {
    pub site: Eic,
    pub month: Month,
    /// The hours that the files lack are missing here too.
    pub hours: HourlyEnergy,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonthlyVolume {
    pub site: Eic,
    pub month: Month,
    pub volume: Energy,
    pub contract: Option<ContractId>,
    pub place: Place,
}

#[derive(Default)]
struct Gathered {
    hourly: Blocks<Eic>,
    monthly: BTreeMap<(Eic, Month, Option<ContractId>), MonthlyVolume>,
}

/// Reads all of `inputs` as one. `progress` is told the bytes done and the bytes in all.
pub fn volumes(
    inputs: &[Input],
    options: &ReadOptions,
    sites: &dyn SiteLookup,
    progress: &(dyn Fn(u64, u64) + Sync),
) -> Result<Read<Volumes>, FileError> {
    let total = inputs.iter().map(Input::size).sum();
    let (mut gathered, mut points, mut notes, mut done) = (Gathered::default(), Points::default(), Vec::new(), 0);
    for input in inputs {
        let progress = move |bytes: u64| progress(done + bytes, total);
        let plain = fast::read(input, options, fast::CHUNK_BYTES, &progress);
        if !plain.is_some_and(|blocks| gathered.hourly.absorb(blocks)) {
            match Format::of(input, options)? {
                Format::Layout(encoding) => points.read(input, encoding, options, sites)?,
                format => notes.extend(table::read(input, format, options, &progress, &mut gathered)?),
            }
        }
        progress(input.size());
        done += input.size();
    }
    let unknown_points = points.add_up(sites, &mut gathered.hourly, &mut notes)?;
    let blocks = gathered.hourly.into_sorted();
    notes.extend(broken_days(&blocks));
    let block =
        |Block { key, month, wh, place }| HourlyBlock { site: key, month, hours: HourlyEnergy::from_wh(wh), place };
    let (hourly, monthly) = (blocks.into_par_iter().map(block).collect(), gathered.monthly.into_values().collect());
    Ok(Read { value: Volumes { hourly, monthly, unknown_points }, notes })
}

/// Names the first day that has some of its hours and lacks others.
fn broken_days(blocks: &[Block<Eic>]) -> Option<Text> {
    let with_gaps: Vec<&Block<Eic>> = blocks.par_iter().filter(|block| block.wh.contains(&MISSING)).collect();
    let mut calendars = BTreeMap::new();
    let mut broken = with_gaps.into_iter().flat_map(|block| {
        let starts = *calendars.entry(block.month).or_insert_with(|| fast::day_starts(block.month));
        (1..starts.len()).filter_map(move |day| {
            let hours = block.wh.get(starts[day - 1].into()..starts[day].into())?;
            let gap = hours.iter().position(|wh| *wh == MISSING).filter(|_| hours.iter().any(|wh| *wh != MISSING))?;
            Some((block, block.month.day(day as u8), gap + 1))
        })
    });
    let (Block { key: site, place, .. }, day, hour) = broken.next()?;
    let (hours, count) = (day.hours(), broken.count() + 1);
    Some(Place { row: None, ..place.clone() }.note(say!(
        "{site} lacks hour {hour} of the {hours} of {day} (days with gaps: {count})",
        "для {site} бракує години {hour} із {hours} за {day:#} (усього днів із пропусками: {count})"
    )))
}
