//! The tree of commands, and whose environment stands in for their flags.

use std::ffi::OsString;
use std::sync::LazyLock;

use clap::Args;
use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use dohovir_office::example;
use dohovir_office::operation::Job;
use dohovir_office::operation::Listed;

use super::demo::Demo;
use super::global::Global;
use super::serve::Serve;

const SAVES_TABLES: &str = "--out FILE.csv or --out FILE.xlsx saves this command's tables.";

/// For a command that was passed to `serve`: no flag falls back on this process's environment. It is kept, since
/// building it takes longer than most commands do.
pub static PASSED_IN: LazyLock<Command> = LazyLock::new(|| without_environment(own()));

/// Print a shell's completions
#[derive(Args)]
#[command(after_help = example!("completions bash > ~/.local/share/bash-completion/completions/dohovir"))]
pub struct Completions {
    pub shell: clap_complete::Shell,
}

/// For this process's own command line.
pub fn own() -> Command {
    let top = Command::new("dohovir")
        .subcommand(Demo::augment_args(Command::new("demo")))
        .subcommands(commands(&dohovir_office::jobs()))
        .subcommand(Serve::augment_args(Command::new("serve")))
        .subcommand(Completions::augment_args(Command::new("completions")));
    with_subcommands(Global::augment_args(top))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .version(env!("CARGO_PKG_VERSION"))
        .after_help("Start with `dohovir demo`. Each command's --help has an example.")
}

fn with_subcommands(command: Command) -> Command {
    command.subcommand_required(true).arg_required_else_help(true)
}

/// The operations whose names share a first word go under that word, whichever jobs they serve.
fn commands(jobs: &[Job]) -> Vec<Command> {
    let subject = |operation: &Listed| operation.name.split_once(' ').map(|(subject, _)| subject);
    let mut commands: Vec<Command> = Vec::new();
    let operations = || jobs.iter().flat_map(|job| &job.operations);
    for operation in operations() {
        match jobs.iter().flat_map(|job| job.subjects).find(|(word, _)| Some(*word) == subject(operation)) {
            None => commands.push(command(operation)),
            Some((word, _)) if commands.iter().any(|made| made.get_name() == *word) => {}
            Some((word, about)) => {
                let own = operations().filter(|other| subject(other) == Some(word));
                commands.push(with_subcommands(Command::new(word).about(about).subcommands(own.map(command))));
            }
        }
    }
    commands
}

fn command(operation: &Listed) -> Command {
    let command = operation.grammar(Command::new(operation.name.rsplit(' ').next().unwrap_or_default()));
    match command.get_after_help().filter(|_| operation.is_list) {
        Some(examples) => {
            let help = format!("{SAVES_TABLES}\n\n{examples}");
            command.after_help(help)
        }
        None => command,
    }
}

fn without_environment(command: Command) -> Command {
    command.mut_args(|flag| flag.env(None::<&str>)).mut_subcommands(without_environment)
}

/// The command line with all that it took from the environment written out as flags.
pub fn spelled_out(mut arguments: Vec<OsString>, matches: &ArgMatches) -> Vec<OsString> {
    let levels = std::iter::successors(Some((&*PASSED_IN, matches)), |(command, matches)| {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn leaves(command: &Command, path: &str, found: &mut Vec<(String, Option<String>)>) {
        let path = format!("{path} {}", command.get_name());
        if !command.has_subcommands() {
            found.push((path.trim().into(), command.get_after_help().map(ToString::to_string)));
        }
        command.get_subcommands().for_each(|inner| leaves(inner, &path, found));
    }

    #[test]
    fn every_command_has_an_example_that_parses() {
        PASSED_IN.clone().debug_assert();
        let mut found = Vec::new();
        leaves(&PASSED_IN, "", &mut found);
        for (path, help) in found {
            let help = help.unwrap_or_else(|| panic!("`{path}` has no example"));
            let examples: Vec<&str> = help.lines().map(str::trim).filter(|line| line.starts_with("dohovir ")).collect();
            assert!(!examples.is_empty(), "`{path}` has no example");
            for example in examples {
                assert!(example.starts_with(&path), "`{example}` is not an example of `{path}`");
                let words = shlex::split(example.split(" > ").next().unwrap()).unwrap();
                assert!(PASSED_IN.clone().try_get_matches_from(words).is_ok(), "`{example}` does not parse");
            }
        }
    }

    #[test]
    fn each_list_is_a_command_whose_help_says_so() {
        for list in dohovir_office::operations().filter(|one| one.is_list).map(|one| one.name) {
            let command = list.split(' ').try_fold(&*PASSED_IN, |outer, word| outer.find_subcommand(word));
            let help = command.and_then(Command::get_after_help);
            assert!(help.is_some_and(|help| help.to_string().starts_with("--out FILE.csv")), "{list}");
        }
    }
}
