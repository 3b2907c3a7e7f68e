use clap::Args;
use dohovir_domain::{CatalogEvent, Day, Facts, Name, refuse, say};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::catalog;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Vouch that a built-in series lacks no change through a day
#[derive(Args, Deserialize)]
#[command(after_help = example!("series confirm nbu-rate --through 2026-12-10"))]
pub struct ConfirmSeries {
    pub name: Name,
    #[arg(long, value_name = "DATE")]
    pub through: Day,
}

impl Operation for ConfirmSeries {
    const NAME: &str = "series confirm";
    const ROUTES: &[Route] = &[Route::post("/series/{series}/confirmation", Access::Operator)];
    type Answer = Receipt<KnownThrough>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let ConfirmSeries { name, through } = self;
        call.record(|books, day| {
    let Some(known) = books.catalog().known_through(name) else {
        refuse!(
            "not-statutory",
            "Only the built-in series and the calendar are known through a date, and {name} is not one of them.",
            "Дату актуальності мають лише вбудовані ряди й календар, а {name} до них не належить."
        );
    };
    let confirmed = CatalogEvent::KnownThrough { name: name.clone(), through: *through };
    catalog::append(books, day, (known != *through).then_some(confirmed))?;
    let said = say!("{name} is known through {through}.", "Дані {name} відомі по {through:#}.");
    Ok(Outcome::of(KnownThrough { known_through: *through }).saying([said]))
})
    }
}

#[derive(Serialize, JsonSchema)]
pub struct KnownThrough {
    pub known_through: Day,
}
