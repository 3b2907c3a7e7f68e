use std::net::SocketAddr;
use std::sync::Arc;

use chrono::NaiveTime;
use clap::Args;
use dohovir_domain::say;
use dohovir_office::mail::smtp::MailSettings;
use dohovir_office::operation::{Call, Words};
use dohovir_office::{Failure, Office, example};

use super::global::Global;
use super::named_store::NamedStore;
use crate::scheduler::{DailyTick, Job, MailJob};
use crate::server::{self, LogFormat, Options, RunPassed};

/// Run the daily tick unattended, and keep the store open for other commands
#[derive(Args)]
#[command(after_help = example!("serve", "serve --tick-at 07:30 --log json", "serve --listen 127.0.0.1:8080"))]
pub struct Serve {
    /// Serve the web pages and the API here, such as 127.0.0.1:8080. Port 0 takes any free one
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<SocketAddr>,
    /// When the day's tick runs, by Kyiv's clocks
    #[arg(long, value_name = "HH:MM", default_value = "06:00", value_parser = time)]
    tick_at: NaiveTime,
    /// Leave the tick to cron, or to another process
    #[arg(long, conflicts_with = "tick_at")]
    no_tick: bool,
    /// The form of the log, which goes to standard error
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    log: LogFormat,
    #[command(flatten)]
    mail: MailSettings,
}

fn time(text: &str) -> Result<NaiveTime, &'static str> {
    NaiveTime::parse_from_str(text, "%R").map_err(|_| "write it as 06:00, from 00:00 to 23:59")
}

impl Serve {
    pub fn run(
        &self,
        global: &Global,
        store: &NamedStore<'_>,
        call: &Call<'_>,
        run_passed: RunPassed,
    ) -> Result<(), Failure> {
        if global.common.on.is_some() || call.looks_at_the_past() || call.has_key() || call.is_dry_run() {
            return Err(Failure::Usage(say!(
                "`serve` goes by the clock, and takes no --on, --known-at, --key or --dry-run. Give them to `tick`.",
                "`serve` працює за годинником і не приймає --on, --known-at, --key чи --dry-run. Передайте їх команді `tick`."
            )));
        }
        let opened = store.alone(|| call.office())?;
        let office = Arc::new(Office::new(opened.store.link().backend(), opened.clock.clone()));

        let mut jobs: Vec<Box<dyn Job>> = Vec::new();
        let actor = &global.actor.as_ref().map_or("scheduler".into(), Words::to_string);
        if let Some(mail) = MailJob::new(&self.mail, actor)? {
            jobs.push(Box::new(mail));
        }
        if !self.no_tick {
            jobs.push(Box::new(DailyTick::new(self.tick_at, actor)));
        }
        let options = Options { store: store.address()?, listen: self.listen, log: self.log, jobs, run_passed };
        server::run(office, options)
    }
}
