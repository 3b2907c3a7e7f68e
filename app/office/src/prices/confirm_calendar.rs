use clap::Args;
use dohovir_domain::{Day, names};
use serde::Deserialize;

use super::confirm_series::{ConfirmSeries, KnownThrough};
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Vouch that the calendar lacks no holiday through a day
#[derive(Args, Deserialize)]
#[command(after_help = example!("calendar confirm --through 2027-06-30"))]
pub struct ConfirmCalendar {
    #[arg(long, value_name = "DATE")]
    pub through: Day,
}

impl Operation for ConfirmCalendar {
    const NAME: &str = "calendar confirm";
    const ROUTES: &[Route] = &[Route::post("/calendar/confirmation", Access::Operator)];
    type Answer = Receipt<KnownThrough>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        ConfirmSeries { name: names::CALENDAR, through: self.through }.run(call)
    }
}
