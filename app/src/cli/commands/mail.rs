use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use chrono_tz::Europe::Kyiv;
use clap::Subcommand;
use dohovir_domain::{ContractId, Day};
use serde_json::json;

use crate::cli::reply::{Cell, Page, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::mail::{MailSettings, Round, Route, Waiting};
use crate::office::Paging;

#[derive(Subcommand)]
pub enum MailCommand {
    /// Send the outbox. With no server, write it as .eml files, none of which counts as sent
    #[command(after_help = example!("mail send --smtp mail.example.com --smtp-user billing", "mail send --since 2024-04-01 --folder letters"))]
    Send {
        /// From now on, send what was issued on this day or later [default: the day of the first `mail send`]
        #[arg(long, value_name = "DATE")]
        since: Option<Day>,
        /// Try every unsent letter now, even one that is paused, refused or written already
        #[arg(long)]
        retry: bool,
        /// Where the files go if there is no server
        #[arg(long, default_value = "outbox")]
        folder: PathBuf,
        #[command(flatten)]
        settings: MailSettings,
    },
    /// List the letters that are not yet sent, and why
    #[command(after_help = example!("mail outbox", "mail outbox --since 2024-04-01"))]
    Outbox {
        #[arg(long, value_name = "ID")]
        contract: Option<ContractId>,
        /// Show what `mail send --since` would send
        #[arg(long, value_name = "DATE")]
        since: Option<Day>,
        #[command(flatten)]
        paging: Paging,
    },
    /// List what was sent or tried, to whom and when
    #[command(after_help = example!("mail log --contract K-17"))]
    Log {
        #[arg(long, value_name = "ID")]
        contract: Option<ContractId>,
        #[command(flatten)]
        paging: Paging,
    },
}

impl MailCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            MailCommand::Send { since, retry, folder, settings } => send(session, settings, *since, *retry, folder),
            MailCommand::Outbox { contract, since, paging } => {
                let inquiry = session.inquiry()?;
                let since = since.unwrap_or(inquiry.mail_since());
                let all = paging.of(inquiry.outbox(&inquiry.one_or_all(contract.as_ref())?, since)?);
                session.reply(&all, |page| outbox(page, &all, since))
            }
            MailCommand::Log { contract, paging } => {
                let inquiry = session.inquiry()?;
                let all = paging.of(inquiry.mail_log(&inquiry.one_or_all(contract.as_ref())?)?);
                session.reply(&all, |page| {
                    let rows = all.iter().map(|one| {
                        let of = &one.posting;
                        row![
                            in_kyiv(one.recorded),
                            text(&of.contract),
                            text(&of.letter),
                            &of.to,
                            text(of.fate),
                            &of.detail
                        ]
                    });
                    page.table(["Recorded (Kyiv)", "Contract", "Letter", "To", "Fate", "Detail"], rows);
                    page.or_say("No letter has been sent or tried.");
                })
            }
        }
    }
}

fn in_kyiv(moment: DateTime<Utc>) -> Cell {
    text(moment.with_timezone(&Kyiv).format("%F %T"))
}

fn outbox(page: &mut Page, letters: &[Waiting], since: Day) {
    let rows = letters.iter().map(|one| {
        let fate = one.fate.map_or(text("new"), text);
        row![
            one.day,
            text(&one.contract),
            text(&one.letter),
            &one.to,
            fate,
            one.next_try.map(in_kyiv),
            one.detail.as_ref()
        ]
    });
    page.table(["Date", "Contract", "Letter", "To", "Fate", "Next try (Kyiv)", "Detail"], rows).or_say(nothing(since));
}

fn nothing(since: Day) -> String {
    format!(
        "No letter waits. The outbox holds what was issued since {since} to consumers with an e-mail; --since moves that day."
    )
}

fn send(
    session: &Session<'_>,
    settings: &MailSettings,
    since: Option<Day>,
    retry: bool,
    folder: &Path,
) -> Result<Reply, Failure> {
    let (mut server, request) = (settings.server()?, session.request()?);
    let office = session.office()?;
    let mut round = Round::start(office, &request, settings, since, retry)?;
    if request.dry_run {
        let due: Vec<Waiting> = round.due(office, server.is_some()).cloned().collect();
        return session.reply(&due, |page| {
            outbox(page, &due, round.since());
            page.say("Dry run: nothing is sent, written or recorded.");
        });
    }

    let mut save = |name: &str, bytes: &[u8]| {
        let path = folder.join(name);
        session.terminal.write_document(&path, bytes).map(|()| path.display().to_string())
    };
    let (mut route, all) = (server.as_mut().map_or(Route::Files(&mut save), Route::Server), round.queue.len());
    while !round.queue.is_empty() {
        session.terminal.progress((all - round.queue.len()) as u64, all as u64);
        round.step(office, &mut route)?;
    }
    server.iter_mut().for_each(|server| server.hang_up());

    let [sent, written, deferred, refused] =
        ["sent", "written", "deferred", "refused"].map(|fate| round.fates.get(fate).copied().unwrap_or(0));
    let left = round.waiting.len().saturating_sub(sent);
    let counts = json!({ "sent": sent, "written": written, "deferred": deferred, "refused": refused, "left": left });
    session.reply(&counts, |page| {
        match server {
            _ if round.waiting.is_empty() => page.say(nothing(round.since())),
            Some(_) => page.say(format!("Letters: {sent} sent, {deferred} deferred, {refused} refused; {left} left in the outbox.")),
            None => page.say(format!(
                "No mail server is set up, so {written} letter(s) are written into {}. None counts as sent; {left} left in the outbox.",
                folder.display()
            )),
        };
        page.lines(round.failures.iter().map(|one| format!("{}, {}: {}: {}", one.contract, one.letter, one.fate, one.detail)));
        if left > 0 {
            page.next("mail outbox");
        }
    })
}
