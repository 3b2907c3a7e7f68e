use clap::Args;
use dohovir_domain::{Day, Facts, Month, Name, Series, SeriesKind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Cell, Operation, Page, Route, text};

/// List the series, and how far each reaches
#[derive(Args, Deserialize)]
#[command(after_help = example!("series list"))]
pub struct ListSeries {}

impl Operation for ListSeries {
    const NAME: &str = "series list";
    const ROUTES: &[Route] = &[Route::get("/series", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Vec<SeriesSummary>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let summary = |(name, series): (&Name, &Series)| {
            let when = |day: &Day| match series.kind {
                SeriesKind::Dated => DayOrMonth::Day(*day),
                SeriesKind::Hourly | SeriesKind::Monthly => DayOrMonth::Month(day.month()),
            };
            SeriesSummary {
                series: name.clone(),
                kind: series.kind,
                first: series.entries.keys().next().map(when),
                last: series.entries.keys().next_back().map(when),
                known_through: series.known_through,
            }
        };
        Ok(call.inquiry_or_built_in()?.books.catalog().series.iter().map(summary).collect())
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct SeriesSummary {
    pub series: Name,
    pub kind: SeriesKind,
    pub first: Option<DayOrMonth>,
    pub last: Option<DayOrMonth>,
    pub known_through: Option<Day>,
}

/// A monthly or hourly series reaches to a month, and a dated one to a day.
#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum DayOrMonth {
    Day(Day),
    Month(Month),
}

impl Answer for Vec<SeriesSummary> {
    fn show(&self, page: &mut Page) {
        let when = |when: DayOrMonth| match when {
            DayOrMonth::Day(day) => Cell::Date(day),
            DayOrMonth::Month(month) => text(month),
        };
        let rows = self.iter().map(|one| {
            row![text(&one.series), text(one.kind), one.first.map(when), one.last.map(when), one.known_through]
        });
        page.table(["Series", "Kind", "First", "Last", "Known through"], rows);
    }
}
