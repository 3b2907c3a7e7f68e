//! A setting is a field of the domain's `Settings`, and the flag of that name here, with its label on the form.
//! The key of `[settings]` in the supplier's file, the API's parameter and the row of `settings show` follow from those.

use std::str::FromStr;

use clap::{Args, Command, FromArgMatches};
use dohovir_domain::{Invalid, Money, Number, Settings, Stop, Text, say};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::settings;
use super::settings::SettingsNow;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Parsed, Route};
use crate::outcome::Receipt;

/// Change some of them
#[derive(Args, Deserialize, Serialize)]
#[command(after_help = example!("settings set --least-warning-amount 500 --least-warning-delay-days 5"))]
#[command(arg_required_else_help = true)]
pub struct SetSettings {
    /// No warning is issued for less
    #[arg(long, value_name = "UAH")]
    pub least_warning_amount: Option<Money>,
    /// A warning names only debts that are overdue by at least so many days
    #[arg(long, value_name = "DAYS")]
    #[serde(serialize_with = "days")]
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

    fn form() -> Option<Form> {
        let form = Form::new("settings", say!("Change the settings", "Змінити налаштування"))
            .label(
                "least_warning_amount",
                say!("Least amount for a warning, UAH", "Найменший борг для попередження, грн"),
            )
            .label(
                "least_warning_delay_days",
                say!("Least delay for a warning, days", "Найменше прострочення для попередження, днів"),
            )
            .label(
                "refund_working_days",
                say!("Deadline for a refund, working days", "Строк повернення коштів, робочих днів"),
            )
            .label("six_month_limit", say!("Penalty for six months at most", "Пеня щонайбільше за шість місяців"))
            .label("reminder_days", say!("Reminder before a due date, days", "Нагадування до строку оплати, днів"))
            .label(
                "review_change_percent",
                say!(
                    "A final waits if it changes by more than, %",
                    "Рахунок чекає на погодження, якщо зміна більша за, %"
                ),
            )
            .label("review_corrections", say!("Every correction waits", "Кожне коригування чекає на погодження"));
        Some(form)
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        call.record(|books, day| settings::change(books, day, |settings| self.apply(settings)))
    }
}

impl SetSettings {
    /// What `settings set` makes of the flag of that key.
    pub(super) fn of_key(key: &str, value: &str) -> Result<SetSettings, Invalid> {
        if !keys().iter().any(|known| known == key) {
            let known = Text::list(keys());
            return Err(Invalid(say!(
                "there is no such setting; the settings are {known}",
                "такого налаштування немає; є такі: {known}"
            )));
        }
        let flag = format!("--{}={value}", key.replace('_', "-"));
        let matches = grammar().no_binary_name(true).try_get_matches_from([flag]);
        matches.and_then(|matches| SetSettings::from_arg_matches(&matches)).map_err(|error| {
            let cause = std::error::Error::source(&error).map_or("it is true or false".into(), ToString::to_string);
            Invalid(say!("`{value}` does not fit: {cause}", "значення «{value}» не підходить ({cause})"))
        })
    }

    /// Each flag that is given replaces the setting of its name.
    pub(super) fn apply(&self, settings: &mut Settings) -> Result<(), Stop> {
        let mut changed = json!(settings);
        for (key, value) in json!(self).as_object().into_iter().flatten().filter(|(_, value)| !value.is_null()) {
            changed[key] = value.clone();
        }
        *settings = serde_json::from_value(changed).map_err(|cause| Stop::Unreadable(cause.to_string()))?;
        self.least_warning_amount.map_or(Ok(()), |amount| settings.set_least_warning_amount(amount))
    }
}

fn grammar() -> Command {
    SetSettings::augment_args(Command::new(SetSettings::NAME))
}

fn keys() -> Vec<String> {
    grammar().get_arguments().map(|flag| flag.get_id().to_string()).collect()
}

/// One setting as it stands.
pub struct Setting {
    pub key: String,
    pub label: Text,
    value: Value,
}

impl Setting {
    /// The value as its flag takes it.
    pub fn typed(&self) -> String {
        match &self.value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        }
    }

    pub fn words(&self) -> Text {
        match self.value.as_bool() {
            Some(true) => say!("yes", "так"),
            Some(false) => say!("no", "ні"),
            None => self.typed().parse::<Decimal>().map_or(self.typed().into(), |number| Text::of(Number(number))),
        }
    }
}

/// Every setting that has a flag, in the order of the flags.
pub fn described(settings: &Settings) -> Vec<Setting> {
    let (values, labels) = (json!(settings), SetSettings::form().map(|form| form.labels).unwrap_or_default());
    let setting = |key: String| {
        let label = labels.get(key.as_str()).cloned().unwrap_or_else(|| key.clone().into());
        Setting { label, value: values[&key].clone(), key }
    };
    keys().into_iter().map(setting).collect()
}

fn days<S: serde::Serializer>(delay: &Option<Parsed<Delay>>, serializer: S) -> Result<S::Ok, S::Error> {
    delay.map(|Parsed(Delay(days))| days).serialize(serializer)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_flag_has_a_setting_of_its_name() {
        let settings = json!(Settings::default());
        assert_eq!(Vec::from_iter(keys().into_iter().filter(|key| settings.get(key).is_none())), [""; 0]);
    }
}
