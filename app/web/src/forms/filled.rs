//! What was put into a form, read into an operation's request.

use std::str::FromStr;

use dohovir_domain::{Invalid, Text, say};
use dohovir_files::Input;
use dohovir_office::operation::Request;
use dohovir_office::operation::{Parameters, Term, Uploads, Wrong};

use super::field::{Field, Kind};
use crate::ask::Ask;
use crate::problem::Problem;
use crate::uploads::Upload;

pub struct Filled<'a> {
    pub ask: &'a Ask,
    pub fields: &'a [Field],
    pub uploads: &'a [Upload],
}

/// A request, with the files that it names.
pub struct Submission {
    pub request: Box<dyn Request>,
    pub files: Uploads,
}

/// A problem, with the field that it lies in.
pub struct Refusal {
    pub field: Option<String>,
    pub problem: Problem,
}

impl<T: Into<Problem>> From<T> for Refusal {
    fn from(problem: T) -> Refusal {
        Refusal { field: None, problem: problem.into() }
    }
}

impl Filled<'_> {
    /// Only what the form offered this user counts, whatever else was sent.
    fn typed(&self, name: &str) -> Option<&str> {
        let offered = self.fields.iter().any(|field| field.name == name);
        Some(self.ask.field(name).trim()).filter(|text| offered && !text.is_empty())
    }

    pub fn read<T>(&self, name: &str, read: impl Fn(&str) -> Result<T, Invalid>) -> Result<Option<T>, Refusal> {
        self.typed(name).map(read).transpose().map_err(|Invalid(cause)| self.wrong(name, cause))
    }

    pub fn get<T: FromStr<Err = Invalid>>(&self, name: &str) -> Result<Option<T>, Refusal> {
        self.read(name, str::parse)
    }

    pub fn need<T: FromStr<Err = Invalid>>(&self, name: &str) -> Result<T, Refusal> {
        self.get(name)?.ok_or_else(|| self.missing(name))
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.typed(name).is_some()
    }

    pub fn terms(&self) -> Result<Vec<Term>, Refusal> {
        let mut terms = Vec::new();
        for field in self.fields {
            if let Some(name) = field.name.strip_prefix("term.").and_then(|name| name.parse().ok()) {
                terms.extend(self.get(&field.name)?.map(|price| Term { name, price }));
            }
        }
        Ok(terms)
    }

    /// Each field gives the parameter of its name. `path` gives those that the operation's address would.
    pub fn by_name(&self, parameters: &Parameters, path: &[(String, String)]) -> Result<Submission, Refusal> {
        if parameters.takes_files() && self.uploads.is_empty() {
            return Err(self.missing("file"));
        }
        let value = |field: &Field| {
            let text = self.typed(&field.name)?;
            Some((field.name.clone(), if matches!(field.kind, Kind::Switch) { "true" } else { text }.to_owned()))
        };
        let files = Uploads::new(&self.ask.profile()?.name, self.uploads.iter().map(Upload::input));
        match parameters.read(path, &Vec::from_iter(self.fields.iter().filter_map(value)), &files) {
            Ok(given) => Ok(Submission { request: given.request, files }),
            Err(Wrong::Missing(name)) => Err(self.missing(&name)),
            Err(Wrong::Value { name, cause }) => Err(self.wrong(&name, cause)),
            Err(together @ Wrong::Together(_)) => Err(together.into()),
        }
    }

    /// For a request that a form has built itself.
    pub fn submit(&self, request: impl Request + 'static, files: Option<Input>) -> Result<Submission, Refusal> {
        Ok(Submission { request: Box::new(request), files: Uploads::new(&self.ask.profile()?.name, files) })
    }

    pub fn missing(&self, name: &str) -> Refusal {
        self.wrong(name, say!("this is needed", "потрібно заповнити"))
    }

    pub fn wrong(&self, name: &str, cause: Text) -> Refusal {
        let label =
            self.fields.iter().find(|field| field.name == name).map(|field| field.label.clone()).unwrap_or_default();
        Refusal {
            field: Some(name.into()),
            problem: Problem::usage(say!("{label}: {cause}.", "{label:#}: {cause:#}.")),
        }
    }
}
