//! Times the rating kernel on a month that is already in memory.

use std::time::Instant;

use dohovir_domain::kernel::{self, Band, Weights};
use dohovir_domain::{HourlyEnergy, Percent};
use rayon::prelude::*;
use rust_decimal::Decimal;
use serde_json::{Value, json};

use crate::Result;

const RUNS: usize = 5;

/// The seconds of each run, and each site's sums in the order of the files: kWh, and kWh × price in all and outside
/// the plan's band of 10%.
pub fn measure(prices: &str, readings: &str, plans: &str) -> Result<Value> {
    let prices: Vec<Option<Decimal>> = last_column(prices, |price| Ok(Some(price.parse()?)))?;
    let (weights, band, hours) = (Weights::new(&prices), Band::new(Percent::new(Decimal::TEN)), prices.len());
    let (readings, plans) = (blocks(readings, hours)?, blocks(plans, hours)?);
    let rate = |(used, plan): (&HourlyEnergy, &HourlyEnergy)| {
        let energy = kernel::cost(used.wh(), &weights, 0..hours)?;
        let deviation = kernel::deviation_cost(used.wh(), plan.wh(), band, &weights, 0..hours)?;
        Some((used.total(0..hours), energy, deviation))
    };

    let (mut seconds, mut sums) = (Vec::new(), Vec::new());
    for _ in 0..RUNS {
        let started = Instant::now();
        sums = readings.par_iter().zip(&plans).map(rate).collect::<Option<_>>().ok_or("a sum overflowed")?;
        seconds.push(started.elapsed().as_secs_f64());
    }
    let by_kwh = |sum: i128| Decimal::from_i128_with_scale(sum, weights.scale() + 3);
    let unit = Decimal::from(band.unit());
    let sums = sums.into_iter().map(|(used, energy, deviation)| [used.kwh(), by_kwh(energy), by_kwh(deviation) / unit]);
    Ok(json!({ "seconds": seconds, "sums": sums.collect::<Vec<_>>() }))
}

/// A file that goes site by site, with three decimals to every kWh.
fn blocks(path: &str, hours: usize) -> Result<Vec<HourlyEnergy>> {
    let wh: Vec<i32> = last_column(path, |kwh| Ok(kwh.replace('.', "").parse()?))?;
    Ok(wh.chunks(hours).map(|wh| HourlyEnergy::from_wh(wh.to_vec())).collect())
}

fn last_column<T: Send>(path: &str, parse: impl Fn(&str) -> Result<T> + Sync) -> Result<Vec<T>> {
    let text = std::fs::read_to_string(path)?;
    let (_header, rows) = text.split_once('\n').ok_or("the file is empty")?;
    rows.par_lines().map(|row| parse(row.rsplit(',').next().unwrap_or(row))).collect()
}
