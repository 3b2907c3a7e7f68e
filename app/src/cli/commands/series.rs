use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{ArgGroup, Subcommand};
use dohovir_domain::{Day, Invalid, Month, Name, Number, SeriesValues};
use dohovir_files::{FileFlags, HourFlags};
use rust_decimal::Decimal;

use crate::cli::reply::{Cell, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::DayOrMonth;

#[derive(Subcommand)]
pub enum SeriesCommand {
    /// List the series, and how far each reaches
    #[command(after_help = example!("series list"))]
    List,
    /// Show a series' values; of an hourly one, a month
    #[command(after_help = example!("series show nbu-rate", "series show dam --month 2024-03"))]
    Show {
        name: Name,
        #[arg(long, value_name = "YYYY-MM")]
        month: Option<Month>,
    },
    /// Take values from files. Prices are in UAH/MWh
    #[command(after_help = example!("series import dam prices.csv", "series import distribution/north-2 tariff.xlsx"))]
    Import {
        name: Name,
        #[arg(required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        flags: HourFlags,
    },
    /// Set one value. Prices are in UAH/MWh, and rates in percent
    #[command(after_help = example!("series set purchase-average 5120.40 --month 2024-03", "series set nbu-rate 15.5 --from 2025-03-07"))]
    #[command(group = ArgGroup::new("when").required(true), allow_negative_numbers = true)]
    Set {
        name: Name,
        #[arg(value_parser = value)]
        value: Decimal,
        /// For a monthly series
        #[arg(long, group = "when", value_name = "YYYY-MM")]
        month: Option<Month>,
        /// For a series that holds from a date
        #[arg(long, group = "when", value_name = "DATE")]
        from: Option<Day>,
        /// For an hourly series, with --hour
        #[arg(long, group = "when", requires = "hour")]
        date: Option<Day>,
        /// From 1, in the order that the day's hours pass
        #[arg(long, requires = "date")]
        hour: Option<usize>,
        /// The MWh traded in that hour
        #[arg(long, requires = "date", value_parser = value, value_name = "MWH")]
        volume: Option<Decimal>,
    },
    /// Withdraw a monthly or dated value that was set by mistake
    #[command(after_help = example!("series unset nbu-rate --from 2025-03-17"), group = ArgGroup::new("when").required(true))]
    Unset {
        name: Name,
        #[arg(long, group = "when", value_name = "YYYY-MM")]
        month: Option<Month>,
        #[arg(long, group = "when", value_name = "DATE")]
        from: Option<Day>,
    },
    /// Vouch that a built-in series lacks no change through a day
    #[command(after_help = example!("series confirm nbu-rate --through 2026-12-10"))]
    Confirm {
        name: Name,
        #[arg(long, value_name = "DATE")]
        through: Day,
    },
}

pub fn value(text: &str) -> Result<Decimal, Invalid> {
    SeriesValues::check(Number::parse_unambiguous(text)?)
}

impl SeriesCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            SeriesCommand::List => list(session),
            SeriesCommand::Show { name, month } => show(session, name, *month),
            SeriesCommand::Import { name, files, flags } => {
                let inputs = session.inputs(files)?;
                session.command(|office, request| {
                    office.import_series(request, name, &inputs, &flags.options(), &session.progress())
                })
            }
            SeriesCommand::Set { name, value, month, from, date, hour, volume } => {
                let values = match (month, date.zip(*hour)) {
                    (Some(month), _) => SeriesValues::Monthly(BTreeMap::from([(*month, *value)])),
                    (_, Some(hour)) => SeriesValues::Hourly(BTreeMap::from([(hour, (*value, *volume))])),
                    _ => SeriesValues::Dated(from.iter().map(|from| (*from, *value)).collect()),
                };
                session.command(|office, request| office.set_series(request, name, &values))
            }
            SeriesCommand::Unset { name, month, from } => {
                let day = month.map(Month::first_day).or(*from).unwrap_or_default();
                session.command(|office, request| office.unset_series(request, name, day))
            }
            SeriesCommand::Confirm { name, through } => {
                session.command(|office, request| office.confirm_known(request, name, *through))
            }
        }
    }
}

fn list(session: &Session<'_>) -> Result<Reply, Failure> {
    let all = session.inquiry_or_built_in()?.series_list();
    session.reply(&all, |page| {
        let rows = all.iter().map(|one| {
            let when = |when: DayOrMonth| match when {
                DayOrMonth::Day(day) => Cell::Date(day),
                DayOrMonth::Month(month) => text(month),
            };
            row![text(&one.series), text(one.kind), one.first.map(when), one.last.map(when), one.known_through]
        });
        page.table(["Series", "Kind", "First", "Last", "Known through"], rows);
    })
}

fn show(session: &Session<'_>, name: &Name, month: Option<Month>) -> Result<Reply, Failure> {
    let points = session.inquiry_or_built_in()?.series_values(name, month)?;
    session.reply(&points, |page| {
        match points.first() {
            Some(first) if first.hour.is_some() => page.table(
                ["Date", "Hour", "Value", "Volume"],
                points.iter().map(|one| row![one.date, one.hour, one.value, one.volume]),
            ),
            Some(first) if first.month.is_some() => page.table(
                ["Month", "Value", "Source"],
                points.iter().map(|one| row![one.month.map(text), one.value, one.source]),
            ),
            _ => {
                page.table(["From", "Value", "Source"], points.iter().map(|one| row![one.from, one.value, one.source]))
            }
        }
        .or_say(format!("{name} has no value there."));
    })
}
