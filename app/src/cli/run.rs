//! From a command line to its exit code.

use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{ArgMatches, FromArgMatches};
use dohovir_domain::say;
use dohovir_office::operation::{Answered, Call, Repeatable, Terminal, Words};
use dohovir_office::operation::{Request, StoreSource, print};
use dohovir_office::{Failure, Office};

use super::global::Global;
use super::grammar::Completions;
use super::named_store::NamedStore;
use super::output::Format;
use super::serve::Serve;
use super::{demo, export, grammar, output};

/// `held` is the store of the daemon that the command was passed to.
pub fn run(arguments: Vec<OsString>, terminal: &dyn Terminal, held: Option<&Office>) -> u8 {
    let grammar = if held.is_some() { grammar::PASSED_IN.clone() } else { grammar::own() };
    let (command, matches) = match grammar
        .try_get_matches_from(&arguments)
        .and_then(|matches| Ok((CommandLine::read(&matches)?, matches)))
    {
        Ok(read) => read,
        Err(error) => return output::usage(&error, &arguments, terminal),
    };
    let CommandLine { name, global, .. } = &command;
    let fail = |failure| output::fail(&failure, if global.json { Format::Json } else { Format::Words }, terminal);
    if let Err(failure) = command.require_list_for_out() {
        return fail(failure);
    }

    let store = NamedStore::new(&global.data, terminal, held);
    let call = Call::new(&store, terminal, global.common)
        .by(global.actor.as_ref().map(Words::to_string))
        .with_key(global.key.as_ref().map(Words::to_string), command.repeatable.clone());
    let answer = command.perform(&store, &call).inspect(|_| call.note_unused_flags());
    if let Some(daemon) = store.take_daemon() {
        return daemon.run(name, grammar::spelled_out(arguments, &matches), terminal).unwrap_or_else(fail);
    }

    terminal.progress(0, 0);
    let repairs = store.opened().map(|office| office.store.link().repairs()).unwrap_or_default();
    let notes = repairs.into_iter().chain(call.take_notes().into_iter().map(|note| note.en));
    notes.for_each(|note| output::print_note(terminal, &note));
    let printed = answer.and_then(|answer| match answer.filter(|answer| !answer.is_written()) {
        Some(answer) => print_answer(answer.as_ref(), global, terminal),
        None => Ok(()),
    });
    printed.map_or_else(fail, |()| 0)
}

fn print_answer(answer: &dyn Answered, global: &Global, terminal: &dyn Terminal) -> Result<(), Failure> {
    match &global.out {
        Some(path) => {
            output::print_page(terminal, &export::save(answer.page(), path, global.common.dry_run, terminal)?)
        }
        None if global.json => output::print_json(terminal, answer),
        None => output::print_page(terminal, &answer.page()),
    }
}

struct CommandLine {
    /// Such as `payment record`.
    name: String,
    global: Global,
    repeatable: Repeatable,
    wanted: Wanted,
}

/// An operation of the office, or one of the commands that only this program has.
enum Wanted {
    Operation { request: Box<dyn Request>, is_list: bool },
    Demo { names_store: bool },
    Serve(Serve),
    Completions(Completions),
}

impl CommandLine {
    fn read(matches: &ArgMatches) -> Result<CommandLine, clap::Error> {
        let levels: Vec<_> = std::iter::successors(matches.subcommand(), |(_, inner)| inner.subcommand()).collect();
        let name = levels.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(" ");
        let (own, global) = (levels.last().map_or(matches, |(_, inner)| inner), Global::from_arg_matches(matches)?);
        let operation = dohovir_office::operations().find(|one| one.name == name);
        let keyed = operation.filter(|_| global.key.is_some());
        let repeatable = keyed.map(|operation| operation.repeatable(own, &global.common)).unwrap_or_default();
        let wanted = match (operation, name.as_str()) {
            (Some(operation), _) => {
                Wanted::Operation { request: operation.read_matches(own)?, is_list: operation.is_list }
            }
            (None, "demo") => {
                Wanted::Demo { names_store: matches.value_source("data") != Some(ValueSource::DefaultValue) }
            }
            (None, "serve") => Wanted::Serve(Serve::from_arg_matches(own)?),
            (None, "completions") => Wanted::Completions(Completions::from_arg_matches(own)?),
            (None, _) => return Err(clap::Error::new(ErrorKind::InvalidSubcommand)),
        };
        Ok(CommandLine { name, global, repeatable, wanted })
    }

    /// Checked before the command runs, so that a refusal leaves nothing recorded.
    fn require_list_for_out(&self) -> Result<(), Failure> {
        let CommandLine { name, global, wanted, .. } = self;
        Err(Failure::Usage(match wanted {
            _ if global.out.is_none() => return Ok(()),
            _ if global.json => say!("Give --out or --json, not both.", "Вкажіть або --out, або --json."),
            Wanted::Operation { is_list: true, .. } => return Ok(()),
            _ => say!(
                "--out saves a list, such as `invoice list`, and `{name}` is not one. Nothing is done.",
                "--out зберігає перелік, як-от `invoice list`, а `{name}` не є переліком. Нічого не зроблено."
            ),
        }))
    }

    /// None for a command that has no answer.
    fn perform(&self, store: &NamedStore<'_>, call: &Call<'_>) -> Result<Option<Box<dyn Answered>>, Failure> {
        match &self.wanted {
            Wanted::Operation { request, .. } => request.perform(call).map(Some),
            Wanted::Demo { names_store } => {
                let address = names_store.then(|| store.address()).transpose()?;
                Ok(Some(Box::new(demo::run(call, address)?)))
            }
            Wanted::Serve(serve) => {
                let run_passed =
                    |arguments, terminal: &dyn Terminal, office: &Office| run(arguments, terminal, Some(office));
                serve.run(&self.global, store, call, run_passed).map(|()| None)
            }
            Wanted::Completions(Completions { shell }) => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut grammar::own(), "dohovir", &mut script);
                print(call.terminal, &script).map(|()| None)
            }
        }
    }
}
