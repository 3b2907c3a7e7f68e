use std::collections::BTreeMap;

use clap::{ArgGroup, Args};
use dohovir_domain::{Day, Month, Name, SeriesValues};
use serde::Deserialize;

use super::recording::{SeriesTally, SeriesValue};
use super::recording::{record, summary};
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Parsed, Route};
use crate::outcome::Receipt;

/// Set one value. Prices are in UAH/MWh, and rates in percent
#[derive(Args, Deserialize)]
#[command(after_help = example!("series set purchase-average 5120.40 --month 2024-03", "series set nbu-rate 15.5 --from 2025-03-07"))]
#[command(group = ArgGroup::new("when").required(true), allow_negative_numbers = true)]
pub struct SetSeries {
    pub name: Name,
    pub value: Parsed<SeriesValue>,
    /// For a monthly series
    #[arg(long, group = "when", value_name = "YYYY-MM")]
    pub month: Option<Month>,
    /// For a series that holds from a date
    #[arg(long, group = "when", value_name = "DATE")]
    pub from: Option<Day>,
    /// For an hourly series, with --hour
    #[arg(long, group = "when")]
    pub date: Option<Day>,
    /// From 1, in the order that the day's hours pass
    #[arg(long)]
    pub hour: Option<usize>,
    /// The MWh traded in that hour
    #[arg(long, value_name = "MWH")]
    pub volume: Option<Parsed<SeriesValue>>,
}

impl Operation for SetSeries {
    const NAME: &str = "series set";
    const ROUTES: &[Route] = &[Route::post("/series/{series}", Access::Operator)];
    const NEEDS: &[(&str, &str)] = &[("date", "hour"), ("hour", "date"), ("volume", "date"), ("volume", "hour")];
    type Answer = Receipt<SeriesTally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (Parsed(SeriesValue(value)), volume) = (self.value, self.volume.map(|Parsed(SeriesValue(volume))| volume));
        let values = match (self.month, self.date.zip(self.hour)) {
            (Some(month), _) => SeriesValues::Monthly(BTreeMap::from([(month, value)])),
            (_, Some(hour)) => SeriesValues::Hourly(BTreeMap::from([(hour, (value, volume))])),
            _ => SeriesValues::Dated(self.from.iter().map(|from| (*from, value)).collect()),
        };
        call.record(|books, day| {
            let before = books.frozen();
            let tally = record(books, day, &self.name, &values)?;
            summary(&before, books, day, &self.name, tally)
        })
    }
}
