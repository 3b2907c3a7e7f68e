use std::collections::BTreeMap;

use clap::{ArgGroup, Args};
use dohovir_domain::{CatalogEvent, Day, Facts, Month, Name, refuse, say};
use serde::Deserialize;

use crate::catalog;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Plain, Receipt};

/// Withdraw a monthly or dated value that was set by mistake
#[derive(Args, Deserialize)]
#[command(after_help = example!("series unset nbu-rate --from 2025-03-17"))]
#[command(group = ArgGroup::new("when").required(true))]
pub struct UnsetSeries {
    pub name: Name,
    #[arg(long, group = "when", value_name = "YYYY-MM")]
    pub month: Option<Month>,
    #[arg(long, group = "when", value_name = "DATE")]
    pub from: Option<Day>,
}

impl Operation for UnsetSeries {
    const NAME: &str = "series unset";
    const ROUTES: &[Route] = &[Route::post("/series/{series}/withdrawal", Access::Operator)];
    type Answer = Receipt<Plain>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (name, from) = (&self.name, self.month.map(Month::first_day).or(self.from).unwrap_or_default());
        call.record(|books, day| {
    let series = books.catalog().series.get(name);
    let Some((kind, value)) = series.and_then(|series| Some((series.kind, series.entries.get(&from)?.value?))) else {
        refuse!(
            "no-value",
            "The series {name} has no value of its own at {from}. `series show {name}` lists those that it has.",
            "Ряд {name} не має власного значення на {from:#}."
        );
    };
    let values = BTreeMap::from([(from, None)]);
    catalog::append(books, day, [CatalogEvent::SeriesSet { name: name.clone(), kind, values, built_in: false }])?;
    let said = say!("The value {value} of {name} is withdrawn.", "Значення {value} ряду {name} вилучено.");
    Ok(Outcome::plain().saying([said]).then("tick"))
})
    }
}
