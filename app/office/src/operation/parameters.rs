//! An operation's request from values that come by name, as the API and the forms get them.
//!
//! The names, defaults and constraints are those that the request's type declares. Only an operation's own fields can
//! be named, and none that is a path: its files are what the caller sent.

use std::any::TypeId;
use std::path::PathBuf;

use clap::{Arg, ArgAction, Args, Command};
use dohovir_domain::{Invalid, Name, Text, say};
use dohovir_files::READING_FILES;
use serde_json::{Map, Value};

use super::call::Repeatable;
use super::common::CommonFlags;
use super::listed::{Listed, Request};
use super::route::{Method, Route};
use super::shapes::{Shape, ValueType};
use super::terminal::Uploads;

/// What one route of an operation takes.
pub struct Parameters {
    operation: Listed,
    grammar: Command,
    /// Those that the route's path fills in.
    pub in_path: Vec<Parameter>,
    pub named: Vec<Parameter>,
    /// The field that takes the caller's files.
    files: Option<Arg>,
}

pub struct Parameter {
    pub name: String,
    pub shape: Shape,
    pub for_consumers: bool,
    /// One of the [`CommonFlags`].
    pub is_common: bool,
    pub(super) argument: Arg,
}

/// A request that is ready to run.
pub struct Given {
    pub request: Box<dyn Request>,
    pub flags: CommonFlags,
    pub repeatable: Repeatable,
}

/// Why the values make no request.
#[derive(Debug)]
pub enum Wrong {
    Missing(String),
    Value {
        name: String,
        cause: Text,
    },
    /// A mistake that lies in no single parameter.
    Together(Text),
}

impl Parameters {
    pub fn of(operation: &Listed, route: &Route) -> Parameters {
        let mut grammar = CommonFlags::augment_args(operation.grammar(Command::new(operation.name)));
        grammar = grammar.disable_help_flag(true);
        grammar.build();
        let is_flag = |one: &&Arg| !one.is_positional() && !one.is_global_set();
        let common = if route.method == Method::Post { ["on", "dry_run"] } else { ["on", "known_at"] };
        let common = grammar.get_arguments().filter(|one| common.contains(&one.get_id().as_str()));
        let mut left: Vec<&Arg> =
            grammar.get_positionals().chain(grammar.get_arguments().filter(is_flag)).chain(common).collect();

        let files = left.iter().find(|one| route.method == Method::Post && one.is_positional() && is_path(one));
        let files = files.map(|one| (*one).clone());
        left.retain(|one| !is_path(one) && (files.is_some() || one.get_help_heading() != Some(READING_FILES)));

        let mut in_path = Vec::new();
        for name in route.placeholders() {
            let own = left.iter().position(|one| one.get_id() == name);
            let filled = own.or_else(|| left.iter().position(|one| one.is_positional())).map(|at| left.remove(at));
            in_path.extend(filled.map(|argument| Parameter::new(name, argument, route)));
        }
        // On the command line a contract's number goes by the name `id`.
        let named = left.into_iter().map(|argument| match argument.get_id().as_str() {
            "id" => Parameter::new("contract", argument, route),
            name => Parameter::new(name, argument, route),
        });
        let named = named.collect();
        Parameters { operation: *operation, grammar, in_path, named, files }
    }

    pub fn summary(&self) -> String {
        self.grammar.get_about().map(ToString::to_string).unwrap_or_default()
    }

    pub fn takes_files(&self) -> bool {
        self.files.is_some()
    }

    pub fn find(&self, name: &str) -> Option<&Parameter> {
        self.named.iter().find(|one| one.name == name)
    }

    /// `path` and `fields` are names with their values. A field whose name is no parameter's is passed over.
    pub fn read(
        &self,
        path: &[(String, String)],
        fields: &[(String, String)],
        uploads: &Uploads,
    ) -> Result<Given, Wrong> {
        let (mut request, mut given) = (self.defaults()?, Vec::new());
        let sources = self.in_path.iter().map(|one| (one, path)).chain(self.named.iter().map(|one| (one, fields)));
        for (parameter, source) in sources {
            let texts = parameter.texts(source)?;
            if texts.is_empty() && parameter.is_required() {
                return Err(Wrong::Missing(parameter.name.clone()));
            }
            if !texts.is_empty() {
                request.insert(parameter.id().into(), parameter.value(&texts)?);
                given.push((parameter, texts));
            }
        }
        if let Some(argument) = &self.files {
            request.insert(argument.get_id().as_str().into(), files(argument, uploads)?);
        }
        self.check_together(&given.iter().map(|(parameter, _)| *parameter).collect::<Vec<_>>())?;

        let wrong = |cause| self.blame(&request, cause);
        let flags = serde::Deserialize::deserialize(&request).map_err(wrong)?;
        let own = given.iter().filter(|(parameter, _)| !parameter.is_common);
        let values = own.flat_map(|(parameter, texts)| texts.iter().map(|text| (parameter.id(), (*text).to_owned())));
        let repeatable = Repeatable::new(self.operation.name, values, &flags);
        Ok(Given { request: self.operation.read_json(&request).map_err(wrong)?, flags, repeatable })
    }

    /// Finds the parameter that its own type's `Deserialize` refused: without it, the mistake is gone.
    fn blame(&self, request: &Map<String, Value>, cause: serde_json::Error) -> Wrong {
        let cause = cause.to_string();
        let is_to_blame = |parameter: &&Parameter| {
            let mut others = request.clone();
            others.remove(parameter.id());
            self.operation.read_json(&others).err().is_none_or(|left| left.to_string() != cause)
        };
        let mut unchecked =
            self.named.iter().filter(|one| one.shape == Shape::Line && ValueType::of(&one.argument).is_none());
        match unchecked.find(is_to_blame) {
            Some(parameter) => parameter.wrong(cause.into()),
            None => Wrong::Together(say!("A value is wrong: {cause}.", "Хибне значення: {cause}.")),
        }
    }

    /// What each field is when it is not given.
    fn defaults(&self) -> Result<Map<String, Value>, Wrong> {
        let mut defaults = Map::new();
        for argument in self.grammar.get_arguments() {
            let (id, default) = (argument.get_id().as_str(), argument.get_default_values().first());
            let value = match default.and_then(|text| text.to_str()) {
                Some(text) => read(argument, text).map_err(|Invalid(cause)| Wrong::Value { name: id.into(), cause })?,
                None if is_repeated(argument) => Value::Array(Vec::new()),
                None => continue,
            };
            defaults.insert(id.into(), value);
        }
        Ok(defaults)
    }

    fn check_together(&self, given: &[&Parameter]) -> Result<(), Wrong> {
        let is_given = |id: &str| given.iter().any(|one| one.id() == id);
        let rival_of = |id: &str| given.iter().find(|other| self.exclude_each_other(id, other.id()));
        if let Some((one, other)) = given.iter().find_map(|one| Some((&one.name, &rival_of(one.id())?.name))) {
            return Err(Wrong::Together(say!(
                "`{one}` cannot be given with `{other}`.",
                "«{one}» не можна вказувати разом із «{other}»."
            )));
        }
        for (one, needed) in self.operation.needs {
            if is_given(one) && !is_given(needed) && rival_of(needed).is_none() {
                return Err(Wrong::Missing((*needed).into()));
            }
        }
        let mut required = self.grammar.get_groups().filter(|group| group.is_required_set());
        match required.find(|group| !group.get_args().any(|id| is_given(id.as_str()))) {
            Some(group) => {
                let names = Text::list(group.get_args().map(|id| format!("`{id}`")));
                Err(Wrong::Together(say!("Give one of these: {names}.", "Укажіть одне з такого: {names}.")))
            }
            None => Ok(()),
        }
    }

    fn exclude_each_other(&self, one: &str, other: &str) -> bool {
        let forbids = |one: &str, other: &str| {
            let argument = self.grammar.get_arguments().find(|argument| argument.get_id() == one);
            argument.is_some_and(|one| self.grammar.get_arg_conflicts_with(one).iter().any(|it| it.get_id() == other))
        };
        let only_one_of = self.grammar.get_groups().any(|group| {
            !group.clone().is_multiple() && [one, other].iter().all(|id| group.get_args().any(|member| member == id))
        });
        one != other && (forbids(one, other) || forbids(other, one) || only_one_of)
    }
}

impl Parameter {
    fn new(name: &str, argument: &Arg, route: &Route) -> Parameter {
        let choices: Vec<_> = argument.get_possible_values().iter().map(|one| one.get_name().to_owned()).collect();
        let shape = match ValueType::of(argument) {
            _ if !argument.get_action().takes_values() => Shape::Switch,
            Some(known) => known.shape.clone(),
            None if choices.is_empty() => Shape::Line,
            None => Shape::Choice(choices.into_iter().map(|name| (name.clone(), name.into())).collect()),
        };
        Parameter {
            name: name.into(),
            shape,
            for_consumers: name == "dry_run" || route.consumer_gives.contains(&name),
            is_common: argument.is_global_set(),
            argument: argument.clone(),
        }
    }

    fn id(&self) -> &str {
        self.argument.get_id().as_str()
    }

    pub fn is_required(&self) -> bool {
        self.argument.is_required_set()
    }

    pub fn is_repeated(&self) -> bool {
        is_repeated(&self.argument)
    }

    pub fn default(&self) -> Option<&str> {
        self.argument.get_default_values().first().filter(|_| self.shape != Shape::Switch)?.to_str()
    }

    /// The form of its value, and what it is for.
    pub fn help(&self) -> String {
        let form = self.argument.get_value_names().and_then(<[_]>::first).filter(|_| self.shape != Shape::Switch);
        let help = self.argument.get_help().map(ToString::to_string);
        form.map(ToString::to_string).into_iter().chain(help).collect::<Vec<_>>().join(": ")
    }

    /// What a form calls it, unless its operation has a better word.
    pub fn usual_label(&self) -> Option<Text> {
        match self.name.as_str() {
            "reason" => Some(say!("Reason", "Причина")),
            _ => ValueType::of(&self.argument)?.label.clone(),
        }
    }

    /// Its values among those that were sent. A switch that is off has none.
    fn texts<'a>(&self, sent: &'a [(String, String)]) -> Result<Vec<&'a str>, Wrong> {
        let own = sent.iter().filter(|(name, _)| *name == self.name).map(|(_, text)| text.as_str());
        let is_delimiter = |sign| Some(sign) == self.argument.get_value_delimiter();
        let texts: Vec<&str> = own.flat_map(|text| text.split(is_delimiter)).collect();
        match (&self.shape, texts.as_slice()) {
            (_, []) | (Shape::Switch, ["false"]) => Ok(Vec::new()),
            (Shape::Switch, ["true" | ""]) => Ok(vec!["true"]),
            (Shape::Switch, _) => Err(self
                .wrong(say!("it takes one value, which is true or false", "потрібне одне значення: true або false"))),
            (_, [_, _, ..]) if !self.is_repeated() => {
                Err(self.wrong(say!("it takes one value", "потрібне одне значення")))
            }
            _ => Ok(texts),
        }
    }

    fn value(&self, texts: &[&str]) -> Result<Value, Wrong> {
        let values = texts.iter().map(|text| read(&self.argument, text).map_err(|Invalid(cause)| self.wrong(cause)));
        let mut values = values.collect::<Result<Vec<_>, _>>()?;
        Ok(if self.is_repeated() { values.into() } else { values.pop().unwrap_or_default() })
    }

    fn wrong(&self, cause: Text) -> Wrong {
        Wrong::Value { name: self.name.clone(), cause }
    }
}

fn is_repeated(argument: &Arg) -> bool {
    matches!(argument.get_action(), ArgAction::Append)
}

/// Whether it names a file of the caller's.
fn is_path(argument: &Arg) -> bool {
    let paths = [TypeId::of::<PathBuf>(), TypeId::of::<(Name, PathBuf)>()];
    paths.iter().any(|path| argument.get_value_parser().type_id() == *path)
}

/// A value of any other type stays text, for that type's `Deserialize` to check.
fn read(argument: &Arg, text: &str) -> Result<Value, Invalid> {
    if let Some(known) = ValueType::of(argument) {
        return (known.read)(text);
    }
    let choices = argument.get_possible_values();
    match choices.iter().find(|choice| choice.matches(text, argument.is_ignore_case_set())) {
        Some(chosen) => Ok(chosen.get_name().into()),
        None if choices.is_empty() => Ok(text.into()),
        None => {
            let all = Text::list(choices.iter().map(|choice| choice.get_name()));
            Err(Invalid(say!("the possible values are: {all}", "можливі значення: {all}")))
        }
    }
}

fn files(argument: &Arg, uploads: &Uploads) -> Result<Value, Wrong> {
    match uploads.paths().as_slice() {
        all if is_repeated(argument) => Ok(serde_json::json!(all)),
        [only] => Ok(serde_json::json!(only)),
        _ => Err(Wrong::Value {
            name: "file".into(),
            cause: say!("this kind comes one file at a time", "такі файли завантажують по одному"),
        }),
    }
}
