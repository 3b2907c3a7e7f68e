//! The flags of the calculations that record nothing and need no store.

use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use dohovir_domain::{Grid, Invalid, Month, Name, say};
use dohovir_files::{HourFlags, READING_FILES, ReadOptions, SiteFlags};
use serde::Deserialize;

use super::scenario::Scenario;
use crate::failure::Failure;
use crate::operation::{Call, Parsed, Term, named_value};
use crate::prices::recording::SeriesValue;

#[derive(Args, Deserialize)]
pub struct Supposed {
    /// Hourly or monthly readings of sites that need be in no contract
    #[arg(long, value_name = "FILE")]
    readings: Vec<PathBuf>,
    /// Hourly plans
    #[arg(long, value_name = "FILE")]
    plan: Vec<PathBuf>,
    /// Suppose that every hour was planned exactly
    #[arg(long, conflicts_with = "plan")]
    exact_plan: bool,
    /// A price that an offer leaves blank
    #[arg(long, value_name = "NAME=VALUE")]
    term: Vec<Term>,
    /// The month of signing, for an indexed price
    #[arg(long, value_name = "YYYY-MM")]
    signed: Option<Month>,
    /// A series from a file, over any in the store
    #[arg(long, value_parser = series_file, value_name = "NAME=FILE")]
    series: Vec<(Name, PathBuf)>,
    /// One value of a series for the whole period, in UAH/MWh
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<Parsed<Constant>>,
    /// The tariff of the readings' sites is the series distribution/NAME
    #[arg(long, value_name = "NAME", requires = "readings", help_heading = READING_FILES)]
    distribution: Option<Name>,
    /// tso, if the readings' sites are on the transmission grid
    #[arg(long, requires = "readings", help_heading = READING_FILES)]
    grid: Option<Grid>,
    #[command(flatten)]
    #[serde(flatten)]
    flags: SiteFlags<HourFlags>,
}

fn series_file(text: &str) -> Result<(Name, PathBuf), Invalid> {
    named_value(text, "dam=prices.csv", |path| Ok(path.into()))
}

/// One value of a series, as `NAME=VALUE`.
#[derive(Clone)]
struct Constant(Name, SeriesValue);

impl FromStr for Constant {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Constant, Invalid> {
        named_value(text, "purchase-average=5120.40", str::parse).map(|(name, value)| Constant(name, value))
    }
}

impl Supposed {
    pub(crate) fn read(&self, call: &Call<'_>) -> Result<Scenario, Failure> {
        let options = call.options(&self.flags)?;
        let has_files = !(self.readings.is_empty() && self.plan.is_empty() && self.series.is_empty());
        if !has_files && options != (ReadOptions { month: options.month, ..ReadOptions::default() }) {
            return Err(Failure::Usage(say!(
                "The flags for reading files need --readings, --plan or --series.",
                "Прапорці читання файлів потребують --readings, --plan або --series."
            )));
        }
        let series = self.series.iter().map(|(name, file)| Ok((name.clone(), call.input(file)?)));
        Ok(Scenario {
            terms: Term::collect(&self.term),
            signed: self.signed,
            readings: call.inputs(&self.readings)?,
            plans: call.inputs(&self.plan)?,
            exact_plan: self.exact_plan,
            series: series.collect::<Result<_, Failure>>()?,
            values: self.set.iter().map(|Parsed(Constant(name, value))| (name.clone(), value.0)).collect(),
            distribution: self.distribution.clone(),
            grid: self.grid,
            options,
        })
    }
}
