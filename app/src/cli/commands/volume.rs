use std::path::PathBuf;

use clap::{Args, Subcommand};
use dohovir_domain::{Action, ContractId, Eic, Energy, Month};
use dohovir_files::{FileFlags, HourFlags, MonthFlags, SiteFlags};

use crate::cli::reply::Reply;
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::{Office, Outcome, Request, VolumeFiles};

#[derive(Subcommand)]
pub enum VolumeCommand {
    /// Declare a site's volume for a month. It can be declared again until the advance is issued
    #[command(after_help = example!("volume declare K-17 52000 --month 2024-03"))]
    Declare(Figure),
    /// Ask to correct a volume after its advance
    #[command(after_help = example!("volume correct K-17 58000 --month 2024-03"))]
    Correct(Figure),
    /// Declare many volumes from files with the columns site,month,kwh
    #[command(after_help = example!("volume import volumes.xlsx"))]
    Import(Files<SiteFlags<MonthFlags>>),
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Figure {
    id: ContractId,
    /// The site's whole volume for the month
    kwh: Energy,
    #[arg(long, value_name = "YYYY-MM")]
    month: Month,
    /// Needed only with several sites
    #[arg(long, value_name = "EIC")]
    site: Option<Eic>,
}

#[derive(Args)]
pub struct Files<Flags: FileFlags> {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Pass over sites that no contract has, instead of refusing the file
    #[arg(long)]
    skip_unknown: bool,
    /// Take only this contract's sites
    #[arg(long, value_name = "ID")]
    contract: Option<ContractId>,
    #[command(flatten)]
    flags: Flags,
}

impl<Flags: FileFlags> Files<Flags> {
    fn import(
        &self,
        session: &Session<'_>,
        import: fn(&Office, &Request, &VolumeFiles<'_>) -> Result<Outcome, Failure>,
    ) -> Result<Reply, Failure> {
        let (inputs, progress) = (&session.inputs(&self.files)?, &session.progress());
        let files = VolumeFiles {
            inputs,
            options: &self.flags.options(),
            skip_unknown: self.skip_unknown,
            only: self.contract.as_ref(),
            progress,
        };
        session.command(|office, request| import(office, request, &files))
    }
}

impl VolumeCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match *self {
            VolumeCommand::Declare(Figure { ref id, kwh, month, site }) => {
                session.act(id, Action::DeclareVolume { month, site, kwh })
            }
            VolumeCommand::Correct(Figure { ref id, kwh, month, site }) => {
                session.act(id, Action::CorrectVolume { month, site, kwh })
            }
            VolumeCommand::Import(ref files) => files.import(session, Office::import_volumes),
        }
    }
}

#[derive(Subcommand)]
pub enum PlanCommand {
    /// Take plans from files with the columns site,date,hour,kwh. A correction needs only the days that change
    #[command(after_help = example!("plan import plan.csv"))]
    Import(Files<SiteFlags<HourFlags>>),
}

impl PlanCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let PlanCommand::Import(files) = self;
        files.import(session, Office::import_plans)
    }
}

#[derive(Subcommand)]
pub enum MeterCommand {
    /// Take hourly or monthly readings from files. A later reading replaces an earlier one
    #[command(after_help = example!("meter import readings.csv", "meter import 30817-0301.txt 30817-0302.txt --year 2024 --skip-unknown"))]
    Import(Files<SiteFlags<HourFlags>>),
}

impl MeterCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let MeterCommand::Import(files) = self;
        files.import(session, Office::import_readings)
    }
}
