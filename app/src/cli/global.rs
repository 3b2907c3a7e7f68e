//! The flags of every command.

use std::path::PathBuf;

use chrono::{DateTime, NaiveDateTime, NaiveTime, TimeZone, Utc};
use chrono_tz::Europe::Kyiv;
use clap::Args;
use dohovir_domain::Day;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Flags of every command")]
pub struct Global {
    /// The store: a folder, or postgres://…
    #[arg(
        long,
        global = true,
        env = "DOHOVIR_DATA",
        hide_env_values = true,
        default_value = "./dohovir-data",
        value_name = "STORE"
    )]
    pub data: String,
    /// The business day: when a command happened, or as of when a query looks [default: today in Kyiv]
    #[arg(long, global = true, value_name = "DATE")]
    pub on: Option<Day>,
    /// Answer a query by what was recorded at that moment, such as 2024-05-12T18:00 in Kyiv, or RFC 3339
    #[arg(long, global = true, value_name = "TIMESTAMP", value_parser = moment)]
    pub known_at: Option<DateTime<Utc>>,
    /// Print one JSON value
    #[arg(long, global = true)]
    pub json: bool,
    /// Save a list as FILE.csv or FILE.xlsx
    #[arg(long, global = true, value_name = "FILE", value_parser = super::export::file)]
    pub out: Option<PathBuf>,
    /// Show what would be recorded, and record nothing
    #[arg(long, global = true)]
    pub dry_run: bool,
    /// Who acts [default: the user of the operating system]
    #[arg(long, global = true, value_name = "NAME", value_parser = words)]
    pub actor: Option<String>,
    /// An idempotency key: a repeat records nothing and gives the first answer
    #[arg(long, global = true, value_name = "TEXT", value_parser = words)]
    pub key: Option<String>,
}

/// A short text that says something.
pub fn words(text: &str) -> Result<String, String> {
    const LONGEST: usize = 400;
    match text.trim() {
        "" => Err("it is empty".into()),
        text if text.chars().count() > LONGEST => Err(format!("it is longer than {LONGEST} characters")),
        text if text.contains(char::is_control) => Err("it must be one line of plain text".into()),
        text => Ok(text.into()),
    }
}

/// A date alone is the end of that day.
fn moment(text: &str) -> Result<DateTime<Utc>, String> {
    let local = |format: &str| NaiveDateTime::parse_from_str(&text.replace(' ', "T"), format).ok();
    let end_of_day =
        || Some(text.parse::<Day>().ok()?.date().and_time(NaiveTime::from_hms_micro_opt(23, 59, 59, 999_999)?));
    let in_kyiv = || Kyiv.from_local_datetime(&local("%FT%T%.f").or(local("%FT%R")).or_else(end_of_day)?).latest();
    let moment =
        DateTime::parse_from_rfc3339(text).ok().map(|moment| moment.to_utc()).or_else(|| Some(in_kyiv()?.to_utc()));
    let in_range = |moment: &DateTime<Utc>| (Day::FIRST..=Day::LAST).contains(&Day::at(*moment));
    moment
        .filter(in_range)
        .ok_or_else(|| "write it as 2024-05-12, 2024-05-12T18:00 (Kyiv time) or 2024-05-12T15:00:00Z".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moment_without_a_zone_is_kyivs() {
        let utc = |text: &str| moment(text).unwrap().to_rfc3339();
        assert_eq!(utc("2024-05-12T18:00"), "2024-05-12T15:00:00+00:00");
        assert_eq!(utc("2024-01-12 18:00:30"), "2024-01-12T16:00:30+00:00");
        assert_eq!(utc("2024-05-12"), "2024-05-12T20:59:59.999999+00:00");
        assert_eq!(utc("2024-05-12T18:00:00Z"), "2024-05-12T18:00:00+00:00");
        assert!(moment("2024-03-31T03:30").is_err(), "the clock skips that time");
    }
}
