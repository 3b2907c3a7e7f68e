//! Readings, plans and declared volumes.

mod blocks;
mod fast;
mod first_fault;
mod gaps;
mod layout;
mod monthly;
mod plain_row;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use dohovir_domain::{ContractId, Eic, Energy, HourlyEnergy, Month};
use rayon::prelude::*;

use self::blocks::{Block, Blocks};
pub use self::gaps::Gaps;
use self::gaps::PartDay;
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
    pub planned: Option<Planned>,
}

/// Where a file calls its volumes a plan or declared ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Planned {
    pub place: Place,
    /// A column's header is beyond doubt. A title may speak of something else.
    pub in_header: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HourlyBlock {
    pub site: Eic,
    pub month: Month,
    /// The hours that the files lack are missing here too.
    pub hours: HourlyEnergy,
    pub place: Place,
    part_days: Vec<PartDay>,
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
    planned: Option<Planned>,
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
