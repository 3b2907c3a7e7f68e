use clap::Args;
use dohovir_domain::{Day, Facts};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::calendar::DayKind;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route};

/// List the days that are set apart from Monday to Friday
#[derive(Args, Deserialize)]
#[command(after_help = example!("calendar show"))]
pub struct ShowCalendar {}

impl Operation for ShowCalendar {
    const NAME: &str = "calendar show";
    const ROUTES: &[Route] = &[Route::get("/calendar", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = ListedDays;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let inquiry = call.inquiry_or_built_in()?;
        let calendar = &inquiry.books.catalog().calendar;
        let listed = |(date, worked): (&Day, &bool)| ListedDay {
            date: *date,
            kind: if *worked { DayKind::Working } else { DayKind::Holiday },
        };
        Ok(ListedDays { known_through: calendar.known_through, days: calendar.listed.iter().map(listed).collect() })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct ListedDays {
    pub known_through: Day,
    pub days: Vec<ListedDay>,
}

#[derive(Serialize, JsonSchema)]
pub struct ListedDay {
    pub date: Day,
    pub kind: DayKind,
}

impl Answer for ListedDays {
    fn show(&self, page: &mut Page) {
        let kind = |kind| match kind {
            DayKind::Holiday => "holiday",
            DayKind::Working => "working",
        };
        page.table(["Date", "Kind"], self.days.iter().map(|one| row![one.date, kind(one.kind)]));
        page.say(format!("Other days are worked from Monday to Friday. Known through {}.", self.known_through));
    }
}
