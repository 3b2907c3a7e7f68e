//! Operations with their types put aside, so that one list can hold them all.

use std::any::TypeId;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use dohovir_domain::Text;
use schemars::{Schema, SchemaGenerator};
use serde_json::{Map, Value};

use super::answer::Answer;
use super::call::{Call, Repeatable};
use super::common::CommonFlags;
use super::declaration::{Operation, perform};
use super::form::Form;
use super::page::Page;
use super::route::Route;
use crate::failure::Failure;

/// A part of the supplier's work, with its operations.
pub struct Job {
    /// The first word of each name that has two, and what those operations are about.
    pub subjects: &'static [(&'static str, &'static str)],
    pub operations: Vec<Listed>,
}

type AnyRequest = Box<dyn Request>;

/// All that an [`Operation`] declares.
#[derive(Clone, Copy)]
pub struct Listed {
    pub name: &'static str,
    pub routes: &'static [Route],
    pub is_list: bool,
    pub form: fn() -> Option<Form>,
    pub answer_schema: fn(&mut SchemaGenerator) -> Schema,
    pub(super) needs: &'static [(&'static str, &'static str)],
    fields: fn(Command) -> Command,
    from_matches: fn(&ArgMatches) -> Result<Box<dyn Request>, clap::Error>,
    from_json: fn(&Map<String, Value>) -> serde_json::Result<AnyRequest>,
}

pub fn listed<O: Operation>() -> Listed {
    Listed {
        name: O::NAME,
        routes: O::ROUTES,
        is_list: O::IS_LIST,
        form: O::form,
        answer_schema: SchemaGenerator::subschema_for::<O::Answer>,
        needs: O::NEEDS,
        fields: O::augment_args,
        from_matches: |matches| Ok(Box::new(O::from_arg_matches(matches)?)),
        from_json: |json| Ok(Box::new(O::deserialize(json)?)),
    }
}

impl Listed {
    /// Gives a command the operation's help and arguments.
    pub fn grammar(&self, command: Command) -> Command {
        let need = |command: Command, &(one, needed): &(&'static str, &'static str)| {
            command.mut_arg(one, |argument| argument.requires(needed))
        };
        self.needs.iter().fold((self.fields)(command), need)
    }

    pub fn read_matches(&self, matches: &ArgMatches) -> Result<Box<dyn Request>, clap::Error> {
        (self.from_matches)(matches)
    }

    /// For a request that came as a command line.
    pub fn repeatable(&self, matches: &ArgMatches, flags: &CommonFlags) -> Repeatable {
        let grammar = self.grammar(Command::new(self.name));
        let fields = grammar.get_arguments().filter(|one| one.get_value_parser().type_id() != TypeId::of::<PathBuf>());
        let given = fields.map(|one| one.get_id().as_str());
        let given = given.filter(|id| matches.value_source(id) == Some(ValueSource::CommandLine));
        let values = given.flat_map(|id| {
            matches.get_raw(id).into_iter().flatten().map(move |value| (id, value.to_string_lossy().into_owned()))
        });
        Repeatable::new(self.name, values, flags)
    }

    pub(super) fn read_json(&self, json: &Map<String, Value>) -> serde_json::Result<Box<dyn Request>> {
        (self.from_json)(json)
    }
}

/// A request for any operation.
pub trait Request {
    fn perform(&self, call: &Call<'_>) -> Result<Box<dyn Answered>, Failure>;
}

impl<O: Operation> Request for O {
    fn perform(&self, call: &Call<'_>) -> Result<Box<dyn Answered>, Failure> {
        Ok(Box::new(perform(self, call)?))
    }
}

/// The answer of any operation.
pub trait Answered {
    fn is_written(&self) -> bool;

    fn json(&self) -> Result<Vec<u8>, Failure>;

    fn page(&self) -> Page;

    /// What was done, in both languages.
    fn words(&self) -> Vec<Text>;
}

impl<A: Answer> Answered for A {
    fn is_written(&self) -> bool {
        A::IS_WRITTEN
    }

    fn json(&self) -> Result<Vec<u8>, Failure> {
        serde_json::to_vec_pretty(self).map_err(Failure::fault)
    }

    fn page(&self) -> Page {
        let mut page = Page::default();
        self.show(&mut page);
        page
    }

    fn words(&self) -> Vec<Text> {
        [self.said(), &self.reading_lines()].concat()
    }
}
