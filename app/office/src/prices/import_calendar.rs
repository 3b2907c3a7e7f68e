use std::path::PathBuf;

use clap::Args;
use dohovir_domain::Tally;
use dohovir_files::TableFlags;
use serde::Deserialize;

use super::calendar;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Take days from a file with the columns date,kind
#[derive(Args, Deserialize)]
#[command(after_help = example!("calendar import holidays.csv"))]
pub struct ImportCalendar {
    pub file: PathBuf,
    #[command(flatten)]
    #[serde(flatten)]
    pub flags: TableFlags,
}

impl Operation for ImportCalendar {
    const NAME: &str = "calendar import";
    const ROUTES: &[Route] = &[Route::post("/imports/calendar", Access::Operator)];
    type Answer = Receipt<Tally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let read = dohovir_files::calendar(&call.input(&self.file)?, &call.options(&self.flags)?)?;
        call.record(|books, day| Ok(calendar::amend(books, day, read.value)?.noting(read.notes)))
    }
}
