//! Readings, plans and declared volumes.

mod blocks;
mod fast;
mod first_fault;
mod gaps;
mod gathered;
mod layout;
mod meters;
mod monthly;
mod plain_row;
mod points;
mod registers;
mod sites;
mod table;
#[cfg(test)]
mod tests;

use dohovir_domain::HourlyEnergy;
use rayon::prelude::*;

use self::blocks::Block;
pub use self::gaps::Gaps;
use self::gathered::Gathered;
pub use self::gathered::{HourlyBlock, MonthlyVolume};
use self::layout::Points;
pub use self::points::SiteLookup;
use super::archive::each_file;
use super::format::Format;
use super::table::check_names;
use super::{FileError, Input, Place, Read, ReadOptions, Reading, Unit};
use crate::clock::Clock;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Volumes {
    /// By site and month.
    pub hourly: Vec<HourlyBlock>,
    /// By site and month.
    pub monthly: Vec<MonthlyVolume>,
    /// Points in layouts that belong to no site, each with its first row.
    pub unknown_points: Vec<(String, Place)>,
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
        let progress = move |bytes: u64| progress(done + bytes.min(input.size()), total);
        let left_out = each_file(input, |file| {
            let name_fits = || check_names(file, options, table::sought(options.wanted).0);
            if name_fits().is_ok() && read_plain(file, options, &progress, &mut gathered)? {
                return Ok(());
            }
            match Format::of(file, options)? {
                Format::Layout(encoding) => name_fits().and_then(|()| points.read(file, encoding, options, sites)),
                format => table::read(file, format, options, &progress, &mut gathered).map(|more| notes.extend(more)),
            }
        })?;
        notes.extend(left_out);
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
    Ok(Read { value: Volumes { hourly, monthly: gathered.monthly.into_values().collect(), unknown_points }, notes })
}

/// Takes a file in the plainest form on all cores. False if it is in any other.
fn read_plain(
    input: &Input,
    options: &ReadOptions,
    progress: &(dyn Fn(u64) + Sync),
    gathered: &mut Gathered,
) -> Result<bool, FileError> {
    let Some((blocks, rows)) = fast::read(input, options, fast::CHUNK_BYTES, progress) else {
        return first_fault::find(input, options, fast::CHUNK_BYTES).map_or(Ok(false), Err);
    };
    if !gathered.hourly.absorb(blocks) {
        return Ok(false);
    }
    let names = ["site", "date", "hour", "kwh"];
    let (unit, time_zone) = (Some(Unit::Kwh.name()), Some(Clock::Kyiv.name()));
    let mut reading = Reading { rows: rows as u64, unit, time_zone, ..Reading::of("CSV (UTF-8)") };
    names.iter().for_each(|name| reading.add_column(*name, name));
    let mut start = Vec::new();
    input.fill(0, 1024, &mut start)?;
    let start = String::from_utf8_lossy(&start);
    // Its values are written as they are understood. The last line may be cut.
    let lines = start.split_inclusive('\n').filter(|line| line.ends_with('\n') || input.size() <= 1024);
    for (row, line) in (1..).zip(lines.map(str::trim_end)).skip(1).filter(|(_, line)| !line.is_empty()) {
        reading.show(row, || names.into_iter().zip(line.split(',').map(String::from)).collect());
    }
    input.tell(reading);
    Ok(true)
}
