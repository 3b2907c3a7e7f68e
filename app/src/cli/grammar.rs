//! The tree of commands, and whose environment stands in for their flags.

use std::ffi::OsString;
use std::sync::LazyLock;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command, CommandFactory};

use super::{Cli, export};

/// For a command that comes from elsewhere, passed to `serve` or sent to the API: no flag falls back on this process's
/// environment. It is kept, since building it takes longer than most commands do.
pub static GRAMMAR: LazyLock<Command> = LazyLock::new(|| without_environment(own()));

/// For this process's own command line.
pub fn own() -> Command {
    Cli::command().mut_subcommands(|command| export::tell_in_help(command, ""))
}

fn without_environment(command: Command) -> Command {
    command.mut_args(|flag| flag.env(None::<&str>)).mut_subcommands(without_environment)
}

/// The command line with all that it took from the environment written out as flags.
pub fn spelled_out(mut arguments: Vec<OsString>, matches: &ArgMatches) -> Vec<OsString> {
    let levels = std::iter::successors(Some((&*GRAMMAR, matches)), |(command, matches)| {
        let (name, inner) = matches.subcommand()?;
        Some((command.find_subcommand(name)?, inner))
    });
    let mut flags = Vec::new();
    for (command, matches) in levels {
        for (id, long) in command.get_arguments().filter_map(|flag| Some((flag.get_id().as_str(), flag.get_long()?))) {
            let values = matches.get_raw(id).filter(|_| matches.value_source(id) == Some(ValueSource::EnvVariable));
            for value in values.into_iter().flatten() {
                flags.push(OsString::from_iter([format!("--{long}=").as_ref(), value]));
            }
        }
    }
    let end = arguments.iter().position(|word| word == "--").unwrap_or(arguments.len());
    arguments.splice(end..end, flags);
    arguments
}
