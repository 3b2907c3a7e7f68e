//! Readings, plans and declared volumes.

mod blocks;
mod table;

use std::collections::BTreeMap;

use dohovir_domain::{ContractId, Eic, Energy, HourlyEnergy, Month};

use self::blocks::Blocks;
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
    _sites: &dyn SiteLookup,
    progress: &(dyn Fn(u64, u64) + Sync),
) -> Result<Read<Volumes>, FileError> {
    let total = inputs.iter().map(Input::size).sum();
    let (mut gathered, mut notes, mut done) = (Gathered::default(), Vec::new(), 0);
    for input in inputs {
        let progress = move |bytes: u64| progress(done + bytes, total);
        notes.extend(table::read(input, Format::of(input, options)?, options, &progress, &mut gathered)?);
        progress(input.size());
        done += input.size();
    }
    let hourly = gathered.hourly.into_sorted().into_iter().map(|block| HourlyBlock {
        site: block.key,
        month: block.month,
        hours: HourlyEnergy::from_wh(block.wh),
        place: block.place,
    });
    let monthly = gathered.monthly.into_values().collect();
    Ok(Read { value: Volumes { hourly: hourly.collect(), monthly, unknown_points: Vec::new() }, notes })
}
