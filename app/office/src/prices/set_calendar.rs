use std::collections::BTreeMap;

use clap::Args;
use dohovir_domain::{Day, Tally};
use serde::Deserialize;

use super::calendar;
use super::calendar::DayKind;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Make a day a holiday or a working day. Due dates that have been issued stay
#[derive(Args, Deserialize)]
#[command(after_help = example!("calendar set 2027-08-24 holiday"))]
pub struct SetCalendar {
    pub date: Day,
    pub kind: DayKind,
}

impl Operation for SetCalendar {
    const NAME: &str = "calendar set";
    const ROUTES: &[Route] = &[Route::post("/calendar", Access::Operator)];
    type Answer = Receipt<Tally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        call.record(|books, day| {
            calendar::amend(books, day, BTreeMap::from([(self.date, self.kind == DayKind::Working)]))
        })
    }
}
