use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{Subcommand, ValueEnum};
use dohovir_domain::{Day, Facts, names};
use dohovir_files::{FileFlags, TableFlags};
use serde_json::json;

use crate::cli::reply::{Reply, row};
use crate::cli::session::Session;
use crate::failure::Failure;

#[derive(Subcommand)]
pub enum CalendarCommand {
    /// List the days that are set apart from Monday to Friday
    #[command(after_help = example!("calendar show"))]
    Show,
    /// Make a day a holiday or a working day. Due dates that have been issued stay
    #[command(after_help = example!("calendar set 2027-08-24 holiday"))]
    Set { date: Day, kind: DayKind },
    /// Take days from a file with the columns date,kind
    #[command(after_help = example!("calendar import holidays.csv"))]
    Import {
        file: PathBuf,
        #[command(flatten)]
        flags: TableFlags,
    },
    /// Vouch that the calendar lacks no holiday through a day
    #[command(after_help = example!("calendar confirm --through 2027-06-30"))]
    Confirm {
        #[arg(long, value_name = "DATE")]
        through: Day,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum DayKind {
    Holiday,
    Working,
}

impl CalendarCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            CalendarCommand::Show => {
                let calendar = session.inquiry_or_built_in()?.books.catalog().calendar.clone();
                let listed =
                    || calendar.listed.iter().map(|(day, worked)| (*day, if *worked { "working" } else { "holiday" }));
                let days: Vec<_> = listed().map(|(date, kind)| json!({ "date": date, "kind": kind })).collect();
                session.reply(&json!({ "known_through": calendar.known_through, "days": days }), |page| {
                    page.table(["Date", "Kind"], listed().map(|(date, kind)| row![date, kind]));
                    page.say(format!(
                        "Other days are worked from Monday to Friday. Known through {}.",
                        calendar.known_through
                    ));
                })
            }
            CalendarCommand::Set { date, kind } => session.command(|office, request| {
                office.amend_calendar(request, BTreeMap::from([(*date, *kind == DayKind::Working)]))
            }),
            CalendarCommand::Import { file, flags } => {
                let read = dohovir_files::calendar(&session.input(file)?, &flags.options())?;
                session.command(|office, request| Ok(office.amend_calendar(request, read.value)?.noting(read.notes)))
            }
            CalendarCommand::Confirm { through } => {
                session.command(|office, request| office.confirm_known(request, &names::CALENDAR, *through))
            }
        }
    }
}
