use std::path::PathBuf;

use clap::Args;
use dohovir_domain::Day;
use dohovir_store::Posting;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::round::{Carrier, Round, Scope};
use super::show_outbox::Outbox;
use super::show_outbox::nothing_waits;
use super::smtp::MailSettings;
use crate::failure::Failure;
use crate::operation::{Answer, Call, Operation, Page, Route};

/// Send the outbox. With no server, write it as .eml files, none of which counts as sent
#[derive(Args, Deserialize)]
#[command(after_help = example!("mail send --smtp mail.example.com --smtp-user billing", "mail send --since 2024-04-01 --folder letters"))]
pub struct SendMail {
    /// From now on, send what was issued on this day or later [default: the day of the first `mail send`]
    #[arg(long, value_name = "DATE")]
    pub since: Option<Day>,
    /// Try every unsent letter now, even one that is paused, refused or written already
    #[arg(long)]
    pub retry: bool,
    /// Where the files go if there is no server
    #[arg(long, default_value = "outbox")]
    pub folder: PathBuf,
    #[command(flatten)]
    #[serde(flatten)]
    pub settings: MailSettings,
}

impl Operation for SendMail {
    const NAME: &str = "mail send";
    const ROUTES: &[Route] = &[];
    type Answer = Mailed;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (mut server, occasion, office) = (self.settings.server()?, call.occasion()?, call.office()?);
        let scope = Scope { since: self.since, retry: self.retry };
        let mut round = Round::start(office, &occasion, &self.settings, scope)?;
        if occasion.dry_run {
            let letters = round.due(office, server.is_some()).cloned().collect();
            return Ok(Mailed::WouldSend(Outbox { letters, since: round.since() }));
        }

        let mut save = |name: &str, bytes: &[u8]| {
            let path = self.folder.join(name);
            call.terminal.write_document(&path, bytes).map(|()| path.display().to_string())
        };
        let (mut carrier, all) =
            (server.as_mut().map_or(Carrier::Files(&mut save), Carrier::Server), round.queue.len());
        while !round.queue.is_empty() {
            call.terminal.progress((all - round.queue.len()) as u64, all as u64);
            round.step(office, &mut carrier)?;
        }
        server.iter_mut().for_each(|server| server.hang_up());

        let [sent, written, deferred, refused] =
            ["sent", "written", "deferred", "refused"].map(|fate| round.fates.get(fate).copied().unwrap_or(0));
        let left = round.waiting.len().saturating_sub(sent);
        let summary = match server {
            _ if round.waiting.is_empty() => nothing_waits(round.since()),
            Some(_) => {
                format!("Letters: {sent} sent, {deferred} deferred, {refused} refused; {left} left in the outbox.")
            }
            None => format!(
                "No mail server is set up, so {written} letter(s) are written into {}. None counts as sent; {left} left in the outbox.",
                self.folder.display()
            ),
        };
        Ok(Mailed::Done { sent, written, deferred, refused, left, summary, failures: round.failures })
    }
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Mailed {
    WouldSend(Outbox),
    Done {
        sent: usize,
        written: usize,
        deferred: usize,
        refused: usize,
        left: usize,
        #[serde(skip)]
        summary: String,
        #[serde(skip)]
        failures: Vec<Posting>,
    },
}

impl Answer for Mailed {
    fn show(&self, page: &mut Page) {
        match self {
            Mailed::WouldSend(outbox) => {
                outbox.show(page);
                page.say("Dry run: nothing is sent, written or recorded.");
            }
            Mailed::Done { left, summary, failures, .. } => {
                let failed = |one: &Posting| format!("{}, {}: {}: {}", one.contract, one.letter, one.fate, one.detail);
                page.say(summary).lines(failures.iter().map(failed));
                if *left > 0 {
                    page.next("mail outbox");
                }
            }
        }
    }
}
