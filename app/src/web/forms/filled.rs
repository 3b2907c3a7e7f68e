//! What was put into a form, read into the domain's types.

use std::collections::{BTreeMap, HashMap};
use std::str::FromStr;
use std::time::{Duration, Instant};

use dohovir_domain::{Action, Invalid, Name, Price, Text, say};
use parking_lot::Mutex;

use super::field::Field;
use crate::cli;
use crate::failure::Failure;
use crate::office::{Outcome, Request};
use crate::web::ask::{Ask, Upload};
use crate::web::problem::Problem;

const HELD_FOR: Duration = Duration::from_secs(30 * 60);

pub struct Filled<'a> {
    pub ask: &'a Ask,
    pub fields: &'a [Field],
    pub uploads: &'a [Upload],
    pub request: Request,
}

/// A problem, with the field that it lies in.
pub struct Refusal {
    pub field: Option<String>,
    pub problem: Problem,
}

impl dohovir_store::MayBeFault for Refusal {
    fn is_fault(&self) -> bool {
        self.problem.is_fault()
    }
}

impl<T: Into<Problem>> From<T> for Refusal {
    fn from(problem: T) -> Refusal {
        Refusal { field: None, problem: problem.into() }
    }
}

impl Filled<'_> {
    /// Only what the form offered this user counts, whatever else was sent.
    pub fn read<T>(&self, name: &str, read: impl Fn(&str) -> Result<T, Invalid>) -> Result<Option<T>, Refusal> {
        let offered = self.fields.iter().any(|field| field.name == name);
        let typed = Some(self.ask.field(name).trim()).filter(|text| offered && !text.is_empty());
        typed.map(read).transpose().map_err(|Invalid(cause)| self.wrong(name, cause))
    }

    pub fn get<T: FromStr<Err = Invalid>>(&self, name: &str) -> Result<Option<T>, Refusal> {
        self.read(name, str::parse)
    }

    pub fn need<T: FromStr<Err = Invalid>>(&self, name: &str) -> Result<T, Refusal> {
        self.get(name)?.ok_or_else(|| self.missing(name))
    }

    pub fn words(&self, name: &str) -> Result<Option<String>, Refusal> {
        let too_long = |cause: String| Invalid(say!("{cause}", "потрібен один рядок тексту, не надто довгий"));
        self.read(name, |text| cli::words(text).map_err(too_long))
    }

    pub fn need_words(&self, name: &str) -> Result<String, Refusal> {
        self.words(name)?.ok_or_else(|| self.missing(name))
    }

    pub fn is_on(&self, name: &str) -> Result<bool, Refusal> {
        Ok(self.read(name, |_| Ok(()))?.is_some())
    }

    pub fn terms(&self) -> Result<BTreeMap<Name, Price>, Refusal> {
        let mut terms = BTreeMap::new();
        for field in self.fields {
            if let Some(term) = field.name.strip_prefix("term.") {
                terms.extend(term.parse().ok().zip(self.get(&field.name)?));
            }
        }
        Ok(terms)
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

    /// On the contract of the form's address.
    pub fn act(&self, action: Action) -> Result<Outcome, Refusal> {
        Ok(self.ask.office().act(&self.request, &self.ask.named("contract")?, action)?)
    }

    pub fn call(
        &self,
        call: impl FnOnce(&crate::office::Office, &Request) -> Result<Outcome, Failure>,
    ) -> Result<Outcome, Refusal> {
        Ok(call(self.ask.office(), &self.request)?)
    }
}

/// Each user's latest files, between a preview and its confirmation: a browser cannot be made to send them again.
#[derive(Default)]
pub struct Held(Mutex<HashMap<String, Kept>>);

struct Kept {
    key: String,
    uploads: Vec<Upload>,
    since: Instant,
}

impl Held {
    pub(super) fn keep(&self, user: &str, key: &str, uploads: &[Upload]) {
        self.0.lock().insert(user.into(), Kept { key: key.into(), uploads: uploads.to_vec(), since: Instant::now() });
    }

    pub(super) fn get(&self, user: &str, key: &str) -> Vec<Upload> {
        let mut all = self.0.lock();
        all.retain(|_, kept| kept.since.elapsed() < HELD_FOR);
        all.get(user).filter(|kept| kept.key == key).map(|kept| kept.uploads.clone()).unwrap_or_default()
    }
}
