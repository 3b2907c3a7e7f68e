//! What an operation that records has done.

use dohovir_domain::{Tally, Text, say};
use dohovir_files::{ReadRow, Reading};
use dohovir_store::StoredAnswer;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::failure::Failure;
use crate::operation::{Answer, Page};

/// The fields that an operation adds to those of every [`Receipt`].
pub trait Details: Serialize + JsonSchema + 'static {}

impl<T: Serialize + JsonSchema + 'static> Details for T {}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Plain {}

/// What a piece of work has to tell, before it is committed.
#[derive(Clone, Debug)]
pub struct Outcome<T> {
    pub details: T,
    pub said: Vec<Text>,
    /// A command that is likely to be wanted next.
    pub next: Option<String>,
    /// What the operator should know besides. A repeat does not give these again.
    pub notes: Vec<Text>,
    events: usize,
}

impl Outcome<Plain> {
    pub fn plain() -> Outcome<Plain> {
        Outcome::of(Plain {})
    }
}

impl Outcome<Tally> {
    /// The summary of an import.
    pub(crate) fn of_import(what: Text, tally: Tally) -> Outcome<Tally> {
        let Tally { new, changed, unchanged } = tally;
        Outcome::of(tally).saying([say!(
            "{what}: {new} new, {changed} changed, {unchanged} unchanged.",
            "{what:#}: нових — {new}, змінених — {changed}, без змін — {unchanged}."
        )])
    }
}

impl<T> Outcome<T> {
    pub fn of(details: T) -> Outcome<T> {
        Outcome { details, said: Vec::new(), next: None, notes: Vec::new(), events: 0 }
    }

    pub fn saying(mut self, lines: impl IntoIterator<Item = Text>) -> Outcome<T> {
        self.said.extend(lines);
        self
    }

    pub fn then(self, command: impl Into<String>) -> Outcome<T> {
        Outcome { next: Some(command.into()), ..self }
    }

    pub fn then_if(self, is_wanted: bool, command: impl Into<String>) -> Outcome<T> {
        if is_wanted { self.then(command) } else { self }
    }

    pub fn noting(mut self, notes: impl IntoIterator<Item = Text>) -> Outcome<T> {
        self.notes.extend(notes);
        self
    }

    /// Adds to the events that it has recorded.
    pub(crate) fn counting(self, events: usize) -> Outcome<T> {
        Outcome { events: self.events + events, ..self }
    }

    pub fn map<U>(self, details: impl FnOnce(T) -> U) -> Outcome<U> {
        let Outcome { said, next, notes, events, .. } = self;
        Outcome { details: details(self.details), said, next, notes, events }
    }
}

/// The answer of an operation that records.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "{T}Receipt")]
pub struct Receipt<T> {
    #[serde(flatten)]
    #[schemars(with = "Counted<T>")]
    fields: Fields<T>,
    /// What was done, in plain words.
    pub said: Vec<Text>,
    /// How each file or sheet was read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub read: Vec<Reading>,
    #[serde(skip)]
    pub next: Option<String>,
    #[serde(skip)]
    pub notes: Vec<Text>,
    #[serde(skip)]
    is_dry_run: bool,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
enum Fields<T> {
    Fresh(Counted<T>),
    /// As they were stored, perhaps by an earlier release.
    Repeated(Map<String, Value>),
}

#[derive(Debug, Serialize, JsonSchema)]
struct Counted<T> {
    #[serde(flatten)]
    details: T,
    /// How many events were recorded, or would be.
    events: usize,
    dry_run: bool,
}

impl<T> Receipt<T> {
    pub(crate) fn of(Outcome { details, said, next, notes, events }: Outcome<T>, dry_run: bool) -> Receipt<T> {
        Receipt {
            fields: Fields::Fresh(Counted { details, events, dry_run }),
            said,
            read: Vec::new(),
            next,
            notes,
            is_dry_run: dry_run,
        }
    }

    pub(crate) fn repeated(StoredAnswer { said, next, json }: StoredAnswer, is_dry_run: bool) -> Receipt<T> {
        let note = say!(
            "This key has been used for the same command. Nothing new is recorded; this is the first answer.",
            "Цей ключ уже використано для такої самої команди. Нічого нового не записано; це перша відповідь."
        );
        let said = said.into_iter().map(|[en, uk]| Text { en, uk }).collect();
        Receipt { fields: Fields::Repeated(json), said, read: Vec::new(), next, notes: vec![note], is_dry_run }
    }

    /// None for a repeat under an idempotency key, which has only the first answer's JSON.
    pub fn details(&self) -> Option<&T> {
        match &self.fields {
            Fields::Fresh(counted) => Some(&counted.details),
            Fields::Repeated(_) => None,
        }
    }

    pub fn events(&self) -> usize {
        match &self.fields {
            Fields::Fresh(counted) => counted.events,
            Fields::Repeated(json) => json.get("events").and_then(Value::as_u64).map_or(0, |events| events as usize),
        }
    }
}

impl<T: Details> Receipt<T> {
    pub(crate) fn stored(&self) -> Result<StoredAnswer, Failure> {
        let said = self.said.iter().map(|text| [text.en.clone(), text.uk.clone()]).collect();
        let json = serde_json::to_value(&self.fields).and_then(serde_json::from_value).map_err(Failure::fault)?;
        Ok(StoredAnswer { said, next: self.next.clone(), json })
    }
}

impl<T: Details> Answer for Receipt<T> {
    fn show(&self, page: &mut Page) {
        page.lines(&self.said).or_say("That holds already; nothing is recorded.");
        page.lines(self.reading_lines());
        if self.is_dry_run {
            page.say(format!("Dry run: {} event(s) would be recorded, and none is.", self.events()));
        } else if let Some(command) = &self.next {
            page.next(command);
        }
    }

    fn said(&self) -> &[Text] {
        &self.said
    }

    fn keep_readings(&mut self, readings: Vec<Reading>) {
        self.read = readings;
    }

    fn reading_lines(&self) -> Vec<Text> {
        const TOLD: usize = 3;
        let lines = |reading: &Reading| {
            [vec![reading.words()], reading.first_rows.iter().map(ReadRow::words).collect()].concat()
        };
        let more = self.read.len().checked_sub(TOLD).filter(|more| *more > 0).map(|more| {
            say!(
                "Read {more} more file(s) or sheet(s); --json tells how.",
                "Прочитано ще файлів чи аркушів: {more}; подробиці дає --json."
            )
        });
        self.read.iter().take(TOLD).flat_map(lines).chain(more).collect()
    }

    fn notes(&self) -> &[Text] {
        &self.notes
    }
}
