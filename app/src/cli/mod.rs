//! The command line: parses arguments, calls a use case, and prints its answer.

mod commands;
mod embedded;
mod export;
mod global;
mod grammar;
mod reply;
mod session;
mod terminal;

use std::ffi::OsString;

use clap::{ArgMatches, FromArgMatches, Parser};
use dohovir_domain::Text;
use serde_json::json;

use self::commands::Command;
pub use self::embedded::call;
use self::global::Global;
pub use self::global::words;
pub use self::grammar::GRAMMAR;
use self::session::Session;
pub use self::terminal::{LocalTerminal, Terminal};
use crate::failure::Failure;
use crate::office::Office;

/// Contract lifecycle and billing for Ukrainian suppliers of electricity to businesses
#[derive(Parser)]
#[command(name = "dohovir", version, arg_required_else_help = true)]
#[command(after_help = "Start with `dohovir demo`. Each command's --help has an example.")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

/// Runs one command line, and gives its exit code. `held` is the store of the daemon that it was passed to.
pub fn run(arguments: Vec<OsString>, terminal: &dyn Terminal, held: Option<&Office>) -> u8 {
    let grammar = if held.is_some() { GRAMMAR.clone() } else { grammar::own() };
    let parsed =
        grammar.try_get_matches_from(&arguments).and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, matches)));
    let (cli, matches) = match parsed {
        Ok(parsed) => parsed,
        Err(error) => return usage(&error, &arguments, terminal),
    };
    if let Some(Err(failure)) = cli.global.out.as_ref().map(|_| export::require_list(&name(&matches), cli.global.json))
    {
        return fail(&failure, cli.global.json, terminal);
    }
    let session = Session::new(&cli.global, &matches, terminal, held);
    let result = session.run(|| cli.command.run(&session)).inspect(|_| session.note_unused_flags());
    if let Some(daemon) = session.take_daemon() {
        return daemon
            .run(&name(&matches), grammar::spelled_out(arguments, &matches), terminal)
            .unwrap_or_else(|failure| fail(&failure, cli.global.json, terminal));
    }
    terminal.progress(0, 0);
    session.take_notes().iter().for_each(|note| terminal.err(&format!("note: {}\n", reply::printable(note))));
    let result = match &cli.global.out {
        Some(path) => result.and_then(|reply| export::save(reply, path, cli.global.dry_run, terminal)),
        None => result,
    };
    match result.and_then(|reply| reply.print(terminal)) {
        Ok(()) => 0,
        Err(failure) => fail(&failure, cli.global.json, terminal),
    }
}

/// Such as `payment record`.
fn name(matches: &ArgMatches) -> String {
    let words = std::iter::successors(matches.subcommand(), |(_, inner)| inner.subcommand());
    words.map(|(word, _)| word).collect::<Vec<_>>().join(" ")
}

fn usage(error: &clap::Error, arguments: &[OsString], terminal: &dyn Terminal) -> u8 {
    // The error quotes a misplaced argument, which may be a database's URL with its password.
    let logins = arguments.iter().filter_map(|word| Some(word.to_str()?.split_once("://")?.1.rsplit_once('@')?.0));
    let text = logins.fold(error.render().to_string(), |text, login| text.replace(&format!("//{login}@"), "//…@"));
    match (error.use_stderr(), arguments.iter().any(|word| word == "--json")) {
        (false, _) => terminal::print(terminal, text.as_bytes()).map_or(1, |()| 0),
        (true, true) => {
            fail(&Failure::Usage(Text::from(text.trim_start_matches("error: ").trim().to_owned())), true, terminal)
        }
        (true, false) => {
            terminal.err(&text);
            2
        }
    }
}

fn fail(failure: &Failure, json: bool, terminal: &dyn Terminal) -> u8 {
    let mut error = json!({ "code": failure.code(), "message": failure.to_string() });
    if let Failure::File(bad) = failure {
        bad.add_to(&mut error);
    }
    if !json || terminal.out(format!("{:#}\n", json!({ "error": error })).as_bytes()).is_err() {
        let (label, message) = match failure {
            Failure::Refused { message, .. } => ("refused", message.en.replace(". The ", ".\nThe ")),
            Failure::File(_) => ("bad file", format!("{failure}\nNothing of it is recorded.")),
            Failure::Difference(_) => ("difference", failure.to_string()),
            Failure::Fault(_) | Failure::Usage(_) => ("error", failure.to_string()),
        };
        terminal.err(&format!("{label}: {}\n", reply::printable(&message).replace('\n', "\n  ")));
    }
    failure.exit_code()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn leaves(command: &clap::Command, path: &str, found: &mut Vec<(String, Option<String>)>) {
        let path = format!("{path} {}", command.get_name());
        if !command.has_subcommands() {
            found.push((path.trim().into(), command.get_after_help().map(ToString::to_string)));
        }
        command.get_subcommands().for_each(|inner| leaves(inner, &path, found));
    }

    #[test]
    fn every_command_has_an_example_that_parses() {
        GRAMMAR.clone().debug_assert();
        let mut found = Vec::new();
        leaves(&GRAMMAR, "", &mut found);
        for (path, help) in found {
            let help = help.unwrap_or_else(|| panic!("`{path}` has no example"));
            let examples: Vec<&str> = help.lines().map(str::trim).filter(|line| line.starts_with("dohovir ")).collect();
            assert!(!examples.is_empty(), "`{path}` has no example");
            for example in examples {
                assert!(example.starts_with(&path), "`{example}` is not an example of `{path}`");
                let words = shlex::split(example.split(" > ").next().unwrap()).unwrap();
                assert!(Cli::try_parse_from(words).is_ok(), "`{example}` does not parse");
            }
        }
    }
}
