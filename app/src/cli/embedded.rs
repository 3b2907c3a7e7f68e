//! The commands, for a caller inside the process that runs many of them.

use std::sync::LazyLock;

use clap::FromArgMatches;
use parking_lot::Mutex;

use super::session::Session;
use super::{Cli, GRAMMAR, Terminal};
use crate::failure::Failure;
use crate::office::Office;

static PARSER: LazyLock<Mutex<clap::Command>> = LazyLock::new(|| Mutex::new(GRAMMAR.clone()));

/// Runs a command line on an open store and prints its answer. Gives its notes, or its failure unprinted.
pub fn call(arguments: &[String], terminal: &dyn Terminal, office: &Office) -> Result<Vec<String>, Failure> {
    let matches = PARSER.lock().try_get_matches_from_mut(arguments).map_err(usage)?;
    let cli = Cli::from_arg_matches(&matches).map_err(usage)?;
    let session = Session::new(&cli.global, &matches, terminal, Some(office));
    session.run(|| cli.command.run(&session))?.print(terminal)?;
    office.store.link().repairs().iter().for_each(|repair| tracing::warn!(repair, "store repaired"));
    Ok(session.take_notes())
}

/// The mistake alone, without the advice for a shell that follows it.
fn usage(error: clap::Error) -> Failure {
    let text = error.render().to_string();
    let mistake = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    Failure::Usage(mistake.split_whitespace().collect::<Vec<_>>().join(" ").into())
}
