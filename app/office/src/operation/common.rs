//! The flags that every operation takes, from any caller.

use chrono::{DateTime, NaiveDateTime, NaiveTime, TimeZone, Utc};
use chrono_tz::Europe::Kyiv;
use clap::Args;
use dohovir_domain::{Day, Invalid, say};
use serde::Deserialize;

#[derive(Args, Clone, Copy, Debug, Default, Deserialize)]
#[group(skip)]
pub struct CommonFlags {
    /// The business day: when a command happened, or as of when a query looks [default: today in Kyiv]
    #[arg(long, global = true, value_name = "DATE")]
    pub on: Option<Day>,
    /// Answer a query by what was recorded at that moment, such as 2024-05-12T18:00 in Kyiv, or RFC 3339
    #[arg(long, global = true, value_name = "TIMESTAMP", value_parser = moment)]
    pub known_at: Option<DateTime<Utc>>,
    /// Show what would be recorded, and record nothing
    #[arg(long, global = true)]
    pub dry_run: bool,
}

/// A date alone is the end of that day.
pub(super) fn moment(text: &str) -> Result<DateTime<Utc>, Invalid> {
    let local = |format: &str| NaiveDateTime::parse_from_str(&text.replace(' ', "T"), format).ok();
    let end_of_day =
        || Some(text.parse::<Day>().ok()?.date().and_time(NaiveTime::from_hms_micro_opt(23, 59, 59, 999_999)?));
    let in_kyiv = || Kyiv.from_local_datetime(&local("%FT%T%.f").or(local("%FT%R")).or_else(end_of_day)?).latest();
    let moment =
        DateTime::parse_from_rfc3339(text).ok().map(|moment| moment.to_utc()).or_else(|| Some(in_kyiv()?.to_utc()));
    let in_range = |moment: &DateTime<Utc>| (Day::FIRST..=Day::LAST).contains(&Day::at(*moment));
    moment.filter(in_range).ok_or_else(|| {
        Invalid(say!(
            "write it as 2024-05-12, 2024-05-12T18:00 (Kyiv time) or 2024-05-12T15:00:00Z",
            "запишіть як 2024-05-12, 2024-05-12T18:00 (київський час) або 2024-05-12T15:00:00Z"
        ))
    })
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
