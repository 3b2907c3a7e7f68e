use std::str::FromStr;

use clap::Args;
use dohovir_domain::{Money, Settings};
use serde::Deserialize;

use super::settings;
use super::settings::SettingsNow;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Parsed, Route};
use crate::outcome::Receipt;

/// Change some of them
#[derive(Args, Deserialize)]
#[command(after_help = example!("settings set --least-warning-amount 500 --least-warning-delay-days 5"))]
#[command(arg_required_else_help = true)]
pub struct SetSettings {
    /// No warning is issued for less
    #[arg(long, value_name = "UAH")]
    pub least_warning_amount: Option<Money>,
    /// A warning names only debts that are overdue by at least so many days
    #[arg(long, value_name = "DAYS")]
    pub least_warning_delay_days: Option<Parsed<Delay>>,
    /// The supplier's deadline for a refund that was asked for
    #[arg(long, value_name = "DAYS")]
    pub refund_working_days: Option<u8>,
    /// Whether penalty stops six months after each due date
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    pub six_month_limit: Option<bool>,
    /// How long before a due date the consumer is reminded by e-mail; 0 for never
    #[arg(long, value_name = "DAYS")]
    pub reminder_days: Option<u8>,
    /// A final invoice waits for approval if its kWh a day or its mean price has changed by more; 0 for never
    #[arg(long, value_name = "N")]
    pub review_change_percent: Option<u16>,
    /// Whether every correction waits for approval
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    pub review_corrections: Option<bool>,
}

impl Operation for SetSettings {
    const NAME: &str = "settings set";
    const ROUTES: &[Route] = &[Route::post("/settings", Access::Operator)];
    type Answer = Receipt<SettingsNow>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let set = |settings: &mut Settings| {
            let delay = self.least_warning_delay_days.map(|Parsed(Delay(days))| days);
            settings.least_warning_delay_days = delay.unwrap_or(settings.least_warning_delay_days);
            settings.refund_working_days = self.refund_working_days.unwrap_or(settings.refund_working_days);
            settings.six_month_limit = self.six_month_limit.unwrap_or(settings.six_month_limit);
            settings.reminder_days = self.reminder_days.unwrap_or(settings.reminder_days);
            settings.review_change_percent = self.review_change_percent.unwrap_or(settings.review_change_percent);
            settings.review_corrections = self.review_corrections.unwrap_or(settings.review_corrections);
            self.least_warning_amount.map_or(Ok(()), |amount| settings.set_least_warning_amount(amount))
        };
        call.record(|books, day| settings::change(books, day, set))
    }
}

/// From a day to ten years.
#[derive(Clone, Copy)]
pub struct Delay(u16);

impl FromStr for Delay {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Delay, Self::Err> {
        text.parse().ok().filter(|days| (1..=3660).contains(days)).map(Delay).ok_or("it is 1 to 3660 days")
    }
}
