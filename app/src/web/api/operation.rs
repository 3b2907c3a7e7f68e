//! Turns a request into a command line, and the command's output into the answer.
//!
//! Only a command's own arguments can be named, and none that is a path: its files are the request's uploads.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use axum::http::{HeaderName, StatusCode, header};
use clap::Arg;
use dohovir_domain::{Name, say};
use dohovir_files::Input;
use dohovir_files::READING_FILES;
use parking_lot::Mutex;
use serde_json::value::RawValue;

use super::JSON;
use crate::access::Role;
use crate::cli::{self, GRAMMAR, Terminal};
use crate::failure::Failure;
use crate::web::ask::{Ask, Upload};
use crate::web::problem::Problem;
use crate::web::route::Answer;
use crate::web::{content, encoded, with_header};

const MOST_NOTES: usize = 8;

pub struct Operation {
    /// The command's name, then what the path fills in.
    words: Vec<&'static str>,
    pub command: &'static clap::Command,
    pub parameters: Vec<Parameter>,
    pub takes_files: bool,
}

pub struct Parameter {
    pub name: String,
    pub argument: &'static Arg,
    pub for_consumers: bool,
}

type Fields = Vec<(String, String)>;

impl Operation {
    /// `line` is as the table of routes writes it.
    pub fn new(line: &'static str, records: bool) -> Operation {
        let (words, for_consumers) = line.split_once('|').unwrap_or((line, ""));
        let words: Vec<&str> = words.split_whitespace().collect();
        let command = words.iter().fold(&*GRAMMAR, |command, word| command.find_subcommand(word).unwrap_or(command));

        let paths = [TypeId::of::<PathBuf>(), TypeId::of::<(Name, PathBuf)>()];
        let is_path = |argument: &Arg| paths.iter().any(|path| argument.get_value_parser().type_id() == *path);
        let is_fixed = |long: &str| words.iter().any(|word| word.starts_with(&format!("--{long}=")));
        let positionals = command.get_positionals().skip(words.iter().filter(|word| word.starts_with('{')).count());
        let flags = command.get_arguments().filter(|argument| argument.get_long().is_some_and(|long| !is_fixed(long)));
        let shared = if records { ["on", "dry-run"] } else { ["on", "known-at"] };
        let shared = GRAMMAR.get_arguments().filter(|one| one.get_long().is_some_and(|long| shared.contains(&long)));

        let parameter = |argument: &'static Arg| {
            let name = match argument.get_long().unwrap_or(argument.get_id().as_str()) {
                "id" => "contract".into(),
                name => name.replace('-', "_"),
            };
            let for_consumers = name == "dry_run" || for_consumers.split_whitespace().any(|allowed| allowed == name);
            Parameter { name, argument, for_consumers }
        };
        let takes_files = records && command.get_positionals().any(is_path);
        let applies = |one: &&Arg| !is_path(one) && (takes_files || one.get_help_heading() != Some(READING_FILES));
        let parameters = positionals.chain(flags).chain(shared).filter(applies).map(parameter).collect();
        Operation { takes_files, words, command, parameters }
    }

    /// Such as `payment record`.
    pub fn name(&self) -> String {
        self.words.iter().copied().take_while(|word| !word.contains('{')).collect::<Vec<_>>().join(" ")
    }

    pub fn run(&self, ask: &Ask) -> Answer {
        let (mut fields, uploads) = self.read(ask)?;
        let page = self.parameters.iter().any(|one| one.name == "limit").then_some(super::limit(ask.count("limit")?));
        if let Some(rows) = page {
            fields.retain(|(name, _)| name != "limit");
            fields.push(("limit".into(), rows.to_string()));
        }
        let arguments = self.arguments(ask, &fields, uploads.len())?;
        let caller = Caller { user: &ask.profile()?.name, uploads: &uploads, output: Mutex::default() };
        let notes = cli::call(&arguments, &caller, ask.office())?;

        let output = caller.output.into_inner();
        let rows = || serde_json::from_slice::<Vec<&RawValue>>(&output).map_or(0, |rows| rows.len());
        let full_page = page.filter(|limit| rows() == *limit);
        let mut response = content(JSON, output);
        if let Some(limit) = full_page {
            let next = ask.count("offset")?.unwrap_or(0) + limit;
            let kept = fields.iter().filter(|(name, _)| name != "offset");
            let query: String = kept.map(|(name, value)| format!("{name}={}&", encoded(value))).collect();
            let link = format!("<{}?{query}offset={next}>; rel=\"next\"", ask.uri.path());
            response = with_header(response, header::LINK, &link);
        }
        let notes = within_limit(notes).into_iter().filter(|_| ask.is_staff());
        let name = HeaderName::from_static("dohovir-note");
        Ok(notes.fold(response, |response, note| with_header(response, name.clone(), &ascii(&note))))
    }

    fn read(&self, ask: &Ask) -> Result<(Fields, Vec<Upload>), Problem> {
        let (mut fields, mut uploads) = (ask.fields.clone(), ask.uploads.clone());
        let not_json = |cause: &dyn std::error::Error| {
            Problem::usage(say!("The body is not a JSON object: {cause}.", "Тіло запиту не є об’єктом JSON: {cause}."))
        };
        match (self.takes_files, ask.media_type()) {
            _ if ask.raw.is_empty() => {}
            // What the command line takes as TOML can be sent as JSON of the same shape.
            (true, JSON) => {
                let table: toml::Table = serde_json::from_slice(&ask.raw).map_err(|cause| not_json(&cause))?;
                uploads.push(Upload { name: "body".into(), bytes: table.to_string().into() });
            }
            (true, _) => uploads.push(Upload { name: "body".into(), bytes: ask.raw.clone() }),
            (false, _) => fields.extend(json_fields(&ask.raw).map_err(|cause| not_json(&cause))?),
        }
        if self.takes_files == uploads.is_empty() {
            return Err(Problem::usage(match self.takes_files {
                true => say!("Send a file, as the body or as multipart/form-data.", "Надішліть файл."),
                false => say!("This address takes no file.", "Ця адреса не приймає файлів."),
            }));
        }
        Ok((fields, uploads))
    }

    /// A value always follows its flag's `=` or the `--`, so none can be read as a flag.
    fn arguments(&self, ask: &Ask, fields: &Fields, files: usize) -> Result<Vec<String>, Problem> {
        fields.iter().try_for_each(|(name, _)| self.require_allowed(ask, name))?;
        let (mut line, mut positionals) = (vec!["dohovir".to_owned()], Vec::new());
        for word in &self.words {
            match word.trim_end_matches('}').split_once('{') {
                Some(("", name)) => positionals.push(ask.named(name)?),
                Some((flag, name)) => line.push(format!("{flag}{}", ask.named::<String>(name)?)),
                None => line.push((*word).into()),
            }
        }
        for Parameter { name, argument, .. } in &self.parameters {
            let values: Vec<&String> = fields.iter().filter(|(key, _)| key == name).map(|(_, value)| value).collect();
            match (argument.get_long(), values.as_slice()) {
                (_, []) if argument.is_required_set() => {
                    return Err(Problem::usage(say!("`{name}` is missing.", "Не вказано «{name}».")));
                }
                (_, []) => {}
                (None, [value]) => positionals.push((*value).clone()),
                (Some(long), _) if argument.get_action().takes_values() => {
                    line.extend(values.iter().map(|value| format!("--{long}={value}")))
                }
                (Some(long), [value]) if ["true", ""].contains(&value.as_str()) => line.push(format!("--{long}")),
                (Some(_), [value]) if *value == "false" => {}
                _ => {
                    return Err(Problem::usage(say!(
                        "`{name}` takes one value; that of a switch is true or false.",
                        "«{name}» має одне значення; для перемикача це true або false."
                    )));
                }
            }
        }
        if let Some(key) = ask.header("idempotency-key").filter(|key| !key.is_empty() && !ask.method.is_safe()) {
            line.push(format!("--key={}", ask.own_key(key)?));
        }
        line.extend(["--json".into(), "--".into()]);
        Ok(line.into_iter().chain(positionals).chain((0..files).map(|index| index.to_string())).collect())
    }

    fn require_allowed(&self, ask: &Ask, name: &str) -> Result<(), Problem> {
        match self.parameters.iter().find(|one| one.name == name) {
            Some(parameter) if parameter.for_consumers || !ask.is(Role::Consumer) => Ok(()),
            Some(_) => {
                let message = say!("Only the supplier can give `{name}`.", "«{name}» може вказати лише постачальник.");
                Err(Problem::new(StatusCode::FORBIDDEN, "forbidden", message))
            }
            None => {
                let known = self.parameters.iter().map(|one| one.name.as_str()).collect::<Vec<_>>().join(", ");
                Err(Problem::usage(say!(
                    "There is no parameter `{name}` here. There are: {known}.",
                    "Параметра «{name}» тут немає. Можливі: {known}."
                )))
            }
        }
    }
}

/// A number is taken as it is written, never through a float. An array repeats its name.
fn json_fields(body: &[u8]) -> serde_json::Result<Fields> {
    let mut fields = Vec::new();
    for (name, value) in serde_json::from_slice::<BTreeMap<String, &RawValue>>(body)? {
        let values = serde_json::from_str::<Vec<&RawValue>>(value.get()).unwrap_or_else(|_| vec![value]);
        for text in values.into_iter().map(RawValue::get).filter(|text| *text != "null") {
            let value = if text.starts_with(['"', '{', '[']) { serde_json::from_str(text)? } else { text.to_owned() };
            fields.push((name.clone(), value));
        }
    }
    Ok(fields)
}

/// One of those that are left out may itself be a count of others.
fn within_limit(mut notes: Vec<String>) -> Vec<String> {
    if notes.len() > MOST_NOTES {
        let more = notes.drain(MOST_NOTES - 1..).count();
        notes.push(format!("… and at least {more} more."));
    }
    notes
}

fn ascii(note: &str) -> String {
    const ESCAPED: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS.add(b'%');
    percent_encoding::utf8_percent_encode(note, ESCAPED).to_string()
}

/// A terminal whose only files are a request's uploads, each named by its place among them.
struct Caller<'a> {
    user: &'a str,
    uploads: &'a [Upload],
    output: Mutex<Vec<u8>>,
}

impl Terminal for Caller<'_> {
    fn input(&self, path: &Path) -> Result<Input, Failure> {
        let upload = path.to_str().and_then(|index| self.uploads.get(index.parse::<usize>().ok()?));
        let refusal =
            || say!("A request cannot name a file of the server's.", "Запит не може називати файл на сервері.");
        upload.map(Upload::input).ok_or_else(|| Failure::Usage(refusal()))
    }

    fn write_file(&self, _: &Path, _: &mut dyn FnMut(&mut dyn Write) -> Result<(), Failure>) -> Result<(), Failure> {
        Err(Failure::fault("a request cannot write the server's files"))
    }

    fn out(&self, bytes: &[u8]) -> io::Result<()> {
        self.output.lock().write_all(bytes)
    }

    fn err(&self, text: &str) {
        tracing::warn!("{}", text.trim_end());
    }

    fn user(&self) -> String {
        self.user.into()
    }
}
