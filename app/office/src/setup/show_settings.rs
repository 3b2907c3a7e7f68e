use clap::Args;
use dohovir_domain::{Facts, Settings, Text};
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// Show them
#[derive(Args, Deserialize)]
#[command(after_help = example!("settings show"))]
pub struct ShowSettings {}

impl Operation for ShowSettings {
    const NAME: &str = "settings show";
    const ROUTES: &[Route] = &[Route::get("/settings", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Settings;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(call.inquiry()?.books.catalog().settings.clone())
    }
}

impl Answer for Settings {
    fn show(&self, page: &mut Page) {
        page.facts([
            row!["Least amount for a warning, UAH", self.least_warning_amount],
            row!["Least delay for a warning, days", text(self.least_warning_delay_days)],
            row!["Deadline for a refund, working days", text(self.refund_working_days)],
            row!["Penalty for six months at most", self.six_month_limit],
            row!["Reminder before a due date, days", text(self.reminder_days)],
            row!["Penalty and fines suspended", self.suspensions.first().map(|_| text(Text::list(&self.suspensions)))],
        ]);
    }
}
