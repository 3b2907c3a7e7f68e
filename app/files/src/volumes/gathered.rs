//! What the files of one import have given.

use std::collections::BTreeMap;
use std::ops::Range;

use dohovir_domain::{ContractId, Day, Eic, Energy, HourlyEnergy, Month};

use super::blocks::Blocks;
use crate::Place;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HourlyBlock {
    pub site: Eic,
    pub month: Month,
    /// The hours that the files lack are missing here too.
    pub hours: HourlyEnergy,
    pub place: Place,
    pub(super) part_days: Vec<PartDay>,
}

/// A day of which the files give only a part, and its hours' places in the month.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartDay(pub Day, pub Range<usize>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonthlyVolume {
    pub site: Eic,
    pub month: Month,
    pub volume: Energy,
    pub contract: Option<ContractId>,
    pub place: Place,
}

#[derive(Default)]
pub struct Gathered {
    pub hourly: Blocks<Eic>,
    pub monthly: BTreeMap<(Eic, Month, Option<ContractId>), MonthlyVolume>,
}
