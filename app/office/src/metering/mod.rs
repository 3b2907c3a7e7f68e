//! Declared volumes, hourly plans and meter readings.

pub mod correct_volume;
pub mod declare_volume;
pub mod figure;
pub mod files;
mod holders;
pub mod import_plans;
pub mod import_readings;
pub mod import_volumes;
mod merge;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("volume", "Declared monthly volumes"), ("plan", "Hourly plans"), ("meter", "Meter readings")],
        operations: vec![
            listed::<declare_volume::DeclareVolume>(),
            listed::<correct_volume::CorrectVolume>(),
            listed::<import_volumes::ImportVolumes>(),
            listed::<import_plans::ImportPlans>(),
            listed::<import_readings::ImportReadings>(),
        ],
    }
}
