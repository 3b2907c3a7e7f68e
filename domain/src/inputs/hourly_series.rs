use std::ops::Range;
use std::sync::OnceLock;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::rating::kernel::Weights;
use crate::time::Month;
use crate::units::Exact;

/// One month of an hourly series. Hours count from 0, in the order they pass.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct HourlySeries {
    values: Vec<Option<Decimal>>,
    /// The MWh traded in each hour; empty if none is known.
    volumes: Vec<Option<Decimal>>,
    #[serde(skip)]
    weights: OnceLock<Weights>,
    #[serde(skip)]
    average: OnceLock<Option<Decimal>>,
}

impl PartialEq for HourlySeries {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values && self.volumes == other.volumes
    }
}

impl HourlySeries {
    pub(crate) fn empty(month: Month) -> HourlySeries {
        let values = vec![None; month.hours()];
        HourlySeries { values, volumes: Vec::new(), weights: OnceLock::new(), average: OnceLock::new() }
    }

    /// Whether it has a place for each hour of the month, and no more.
    pub(crate) fn fits(&self, month: Month) -> bool {
        self.values.len() == month.hours() && [0, month.hours()].contains(&self.volumes.len())
    }

    pub fn value(&self, hour: usize) -> Option<Decimal> {
        *self.values.get(hour)?
    }

    pub fn volume(&self, hour: usize) -> Option<Decimal> {
        *self.volumes.get(hour)?
    }

    /// A volume that is not given stays as it was.
    pub(crate) fn set(&mut self, hour: usize, value: Decimal, volume: Option<Decimal>) {
        (self.weights, self.average) = Default::default();
        if volume.is_some() {
            self.volumes.resize(self.values.len(), None);
        }
        for (column, new) in [(&mut self.values, Some(value)), (&mut self.volumes, volume)] {
            if let Some(cell) = column.get_mut(hour) {
                *cell = new.or(*cell);
            }
        }
    }

    pub(crate) fn missing(&self, hours: Range<usize>) -> Vec<usize> {
        if self.weights().is_whole() && hours.end <= self.values.len() {
            return Vec::new();
        }
        hours.filter(|hour| self.value(*hour).is_none()).collect()
    }

    pub(crate) fn weights(&self) -> &Weights {
        self.weights.get_or_init(|| Weights::new(&self.values))
    }

    /// Σ value·volume / Σ volume to 0.01, if every hour has both.
    pub fn weighted_average(&self) -> Option<Decimal> {
        *self.average.get_or_init(|| {
            let (mut cost, mut traded) = (Exact::ZERO, Exact::ZERO);
            for hour in 0..self.values.len() {
                let volume = self.volume(hour)?;
                cost = cost + Exact::from(self.value(hour)?) * volume;
                traded = traded + volume;
            }
            (cost / traded).round(2).ok()
        })
    }
}
