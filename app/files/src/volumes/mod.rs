//! Readings, plans and declared volumes.

mod blocks;
mod cells;
mod fast;
mod first_fault;
mod gaps;
mod gathered;
mod layout;
mod monthly;
mod plain_row;
mod table;
#[cfg(test)]
mod tests;

use dohovir_domain::HourlyEnergy;
use rayon::prelude::*;

use self::blocks::Block;
pub use self::gaps::Gaps;
use self::gathered::Gathered;
pub use self::gathered::{HourlyBlock, MonthlyVolume, Planned};
use self::layout::Points;
pub use self::layout::SiteLookup;
use super::format::Format;
use super::{FileError, Input, Place, Read, ReadOptions};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Volumes {
    /// By site and month.
    pub hourly: Vec<HourlyBlock>,
    /// By site and month.
    pub monthly: Vec<MonthlyVolume>,
    /// Points in layouts that belong to no site, each with its first row.
    pub unknown_points: Vec<(String, Place)>,
    pub planned: Option<Planned>,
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
        if let Some(fault) = plain.is_none().then(|| first_fault::find(input, options, fast::CHUNK_BYTES)).flatten() {
            return Err(fault);
        }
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
    let block = |Block { key, month, wh, place }| HourlyBlock {
        site: key,
        month,
        hours: HourlyEnergy::from_wh(wh),
        place,
        part_days: Vec::new(),
    };
    let mut hourly: Vec<_> = gathered.hourly.into_sorted().into_par_iter().map(block).collect();
    gaps::mark_part_days(&mut hourly);
    Ok(Read {
        value: Volumes {
            hourly,
            monthly: gathered.monthly.into_values().collect(),
            unknown_points,
            planned: gathered.planned,
        },
        notes,
    })
}
