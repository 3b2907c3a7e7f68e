use std::collections::BTreeMap;

use clap::Args;
use dohovir_domain::{Day, Facts, Month, Name, SeriesKind, Text, names, refuse};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// Show a series' values; of an hourly one, a month
#[derive(Args, Deserialize)]
#[command(after_help = example!("series show nbu-rate", "series show dam --month 2024-03"))]
pub struct ShowSeries {
    pub name: Name,
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
}

impl Operation for ShowSeries {
    const NAME: &str = "series show";
    const ROUTES: &[Route] = &[Route::get("/series/{series}", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = SeriesPoints;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(SeriesPoints {
            points: values(&call.inquiry_or_built_in()?, &self.name, self.month)?,
            series: self.name.clone(),
        })
    }
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct SeriesPoints {
    pub points: Vec<SeriesPoint>,
    #[serde(skip)]
    series: Name,
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct SeriesPoint {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub month: Option<Month>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<Day>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<Day>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hour: Option<usize>,
    pub value: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<Decimal>,
    pub source: &'static str,
}

impl Answer for SeriesPoints {
    fn show(&self, page: &mut Page) {
        let SeriesPoints { points, series: name } = self;
        match points.first() {
            Some(first) if first.hour.is_some() => page.table(
                ["Date", "Hour", "Value", "Volume"],
                points.iter().map(|one| row![one.date, one.hour, one.value, one.volume]),
            ),
            Some(first) if first.month.is_some() => page.table(
                ["Month", "Value", "Source"],
                points.iter().map(|one| row![one.month.map(text), one.value, one.source]),
            ),
            _ => {
                page.table(["From", "Value", "Source"], points.iter().map(|one| row![one.from, one.value, one.source]))
            }
        }
        .or_say(format!("{name} has no value there."));
    }
}

/// An hourly series gives one month: the one asked for, or its latest.
fn values(inquiry: &Inquiry, name: &Name, month: Option<Month>) -> Result<Vec<SeriesPoint>, Failure> {
    let catalog = inquiry.books.catalog();
    let mut points = if *name == names::DAM_AVERAGE { worked_out_averages(inquiry)? } else { BTreeMap::new() };
    let series = catalog.series.get(name);
    if series.is_none() && catalog.series_kind(name).is_none() {
        refuse!(
            "unknown-series",
            "There is no series {name}. The series are: {known}.",
            "Ряду {name} немає. Є такі: {known}.",
            known = Text::list(catalog.series.keys())
        );
    }
    for (series, (day, entry)) in
        series.iter().flat_map(|series| series.entries.iter().map(move |entry| (series, entry)))
    {
        if series.kind == SeriesKind::Hourly {
            let latest = series.entries.keys().next_back().unwrap_or(day).month();
            return hours(inquiry, name, month.unwrap_or(latest));
        }
        let (source, monthly) =
            (if entry.built_in { "built-in" } else { "operator" }, series.kind == SeriesKind::Monthly);
        let (month, from) = (monthly.then(|| day.month()), (!monthly).then_some(*day));
        points.extend(
            entry.value.map(|value| (*day, SeriesPoint { month, from, value, source, ..SeriesPoint::default() })),
        );
    }
    if let Some(month) = month {
        let in_force = points.range(..=month.first_day()).next_back().filter(|(_, point)| point.from.is_some());
        let from = in_force.map_or(month.first_day(), |(day, _)| *day);
        points.retain(|day, _| (from..=month.last_day()).contains(day));
    }
    Ok(points.into_values().collect())
}

fn worked_out_averages(inquiry: &Inquiry) -> Result<BTreeMap<Day, SeriesPoint>, Failure> {
    let mut points = BTreeMap::new();
    for day in inquiry.books.catalog().series.get(&names::DAM).iter().flat_map(|dam| dam.entries.keys()) {
        let average = inquiry.books.hourly_series(&names::DAM, day.month())?.and_then(|dam| dam.weighted_average());
        let point = |value| {
            (*day, SeriesPoint { month: Some(day.month()), value, source: "from dam", ..SeriesPoint::default() })
        };
        points.extend(average.map(point));
    }
    Ok(points)
}

fn hours(inquiry: &Inquiry, name: &Name, month: Month) -> Result<Vec<SeriesPoint>, Failure> {
    let Some(hours) = inquiry.books.hourly_series(name, month)? else { return Ok(Vec::new()) };
    let point = |(index, (date, hour))| {
        let (value, volume) = (hours.value(index)?, hours.volume(index));
        Some(SeriesPoint {
            month: None,
            from: None,
            date: Some(date),
            hour: Some(hour),
            value,
            volume,
            source: "operator",
        })
    };
    Ok(month.each_hour().enumerate().filter_map(point).collect())
}
