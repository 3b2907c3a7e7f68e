use std::path::{Path, PathBuf};

use clap::Subcommand;
use dohovir_domain::Text;
use serde_json::json;

use crate::cli::reply::{Reply, row, text};
use crate::cli::session::Session;
use crate::cli::terminal::stream;
use crate::failure::Failure;

#[derive(Subcommand)]
pub enum AuditCommand {
    /// Check the hash chain, every view and cached state, and work every invoice out again
    #[command(after_help = example!("audit verify"))]
    Verify {
        /// A head hash noted earlier: prove that its history is still the start of this one
        #[arg(long, value_name = "HASH", value_parser = hash)]
        head: Option<String>,
    },
    /// Write all events to standard output, as JSON Lines
    #[command(after_help = example!("audit export > events.jsonl"))]
    Export,
    /// Build an identical store from an export, in an empty place
    #[command(after_help = example!("audit replay events.jsonl --data copy"))]
    Replay { file: PathBuf },
    /// Build the views again from the events
    #[command(after_help = example!("audit rebuild"))]
    Rebuild,
}

fn hash(text: &str) -> Result<String, &'static str> {
    let fits = text.len() == 64 && text.bytes().all(|digit| digit.is_ascii_hexdigit());
    if fits { Ok(text.into()) } else { Err("a hash has 64 hexadecimal digits") }
}

impl AuditCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            AuditCommand::Verify { head } => {
                let report = session.office()?.verify(&session.request()?, head.as_deref(), &session.progress())?;
                session.reply(&report, |page| {
                    let but = if report.under_older_rules.is_empty() { "" } else { ", but for those under older rules" };
                    page.say(format!("The chain is whole, the views follow from the events, and the invoices follow from their inputs{but}."));
                    let older = report.under_older_rules.first().map(|_| text(Text::list(&report.under_older_rules)));
                    page.facts([
                        row!["Events", report.events],
                        row!["Contracts", text(report.contracts)],
                        row!["Invoices", report.invoices],
                        row!["Worked out under older rules", older],
                        row!["The noted head is event", report.noted_head_position],
                        row!["Head hash", &report.head],
                    ]);
                    page.say("Keep the head hash somewhere else: only against it can `audit verify --head` show a rewritten history.");
                })
            }
            AuditCommand::Export => {
                let progress = &session.progress();
                stream(session.terminal, |out| match session.global.known_at {
                    Some(_) => session.inquiry()?.export(out, progress).map(drop),
                    None => session.office()?.export(out, progress).map(drop),
                })?;
                Ok(Reply::Written)
            }
            AuditCommand::Replay { file } => replay(session, file),
            AuditCommand::Rebuild => session.command(|office, request| office.rebuild_views(request)),
        }
    }
}

pub fn backup(session: &Session<'_>, file: &Path) -> Result<Reply, Failure> {
    let (inquiry, mut head) = (session.inquiry()?, String::new());
    let mut write = |file: &mut dyn std::io::Write| {
        let mut compressed = zstd::Encoder::new(file, 1).map_err(Failure::fault)?;
        compressed.include_checksum(true).map_err(Failure::fault)?;
        head = inquiry.export(&mut compressed, &session.progress())?;
        compressed.finish().map(drop).map_err(Failure::fault)
    };
    if session.global.dry_run { write(&mut std::io::sink()) } else { session.terminal.write_file(file, &mut write) }?;
    let events = inquiry.books.position();
    session.reply(&json!({ "file": file.to_string_lossy(), "events": events, "head": head }), |page| {
        let holds = if session.global.dry_run { "would hold" } else { "holds" };
        page.say(format!("{} {holds} {events} events. The head hash is {head}.", file.display()));
    })
}

pub fn replay(session: &Session<'_>, file: &Path) -> Result<Reply, Failure> {
    let input = session.input(file)?;
    let request = session.request()?;
    session.tell(session.new_office()?.replay(&request, &input, &session.progress())?)
}
