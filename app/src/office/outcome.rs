//! What a command did, for a person and for a program.

use dohovir_domain::{Decision, Tally, Text, say};
use dohovir_projections::Told;
use dohovir_store::StoredAnswer;
use serde::Serialize;
use serde_json::{Map, Value, json};

/// An answer tells so many events, and counts the rest.
const MOST_TOLD: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub said: Vec<Text>,
    /// A command that is likely to be wanted next.
    pub next: Option<String>,
    pub json: Map<String, Value>,
    /// What the operator should know besides. A repeat does not give these again.
    pub notes: Vec<Text>,
    /// How many events were recorded, or would be.
    pub events: usize,
}

impl Outcome {
    pub fn saying(text: Text) -> Outcome {
        Outcome { said: vec![text], ..Outcome::default() }
    }

    pub fn with(mut self, field: &str, value: impl Serialize) -> Outcome {
        self.json.insert(field.into(), json!(value));
        self
    }

    pub fn then(self, command: impl Into<String>) -> Outcome {
        Outcome { next: Some(command.into()), ..self }
    }

    pub fn noting(mut self, notes: impl IntoIterator<Item = Text>) -> Outcome {
        self.notes.extend(notes);
        self
    }

    /// The summary of an import.
    pub(super) fn of_import(what: Text, Tally { new, changed, unchanged }: Tally) -> Outcome {
        let said = say!(
            "{what}: {new} new, {changed} changed, {unchanged} unchanged.",
            "{what:#}: нових — {new}, змінених — {changed}, без змін — {unchanged}."
        );
        Outcome::saying(said).with("new", new).with("changed", changed).with("unchanged", unchanged)
    }

    /// Adds what happened to contracts. Each line names its contract, unless the command is about one.
    pub(super) fn telling(mut self, story: Story, name_contracts: bool) -> Outcome {
        self.said.extend(story.told.iter().map(|Told { contract, day, text, .. }| match name_contracts {
            true => say!("{day}  {contract}  {text}", "{day:#}  {contract}  {text:#}"),
            false => say!("{day}  {text}", "{day:#}  {text:#}"),
        }));
        let more = story.events - story.told.len();
        self.said.extend((more > 0).then(|| say!("… and {more} more events.", "… та інші події: {more}.")));
        self.with("happened", story.told)
    }

    pub(super) fn count(&mut self, staged: usize, dry_run: bool) {
        self.events += staged;
        self.json.insert("events".into(), self.events.into());
        self.json.insert("dry_run".into(), dry_run.into());
    }

    pub(super) fn stored(&self) -> StoredAnswer {
        let said = self.said.iter().map(|text| [text.en.clone(), text.uk.clone()]).collect();
        StoredAnswer { said, next: self.next.clone(), json: self.json.clone() }
    }

    pub(super) fn repeated(StoredAnswer { said, next, json }: StoredAnswer) -> Outcome {
        let note = say!(
            "This key has been used for the same command. Nothing new is recorded; this is the first answer.",
            "Цей ключ уже використано для такої самої команди. Нічого нового не записано; це перша відповідь."
        );
        let events = json.get("events").and_then(Value::as_u64).map_or(0, |events| events as usize);
        Outcome {
            said: said.into_iter().map(|[en, uk]| Text { en, uk }).collect(),
            next,
            json,
            notes: vec![note],
            events,
        }
    }
}

/// The first events of a command in plain words, and the count of them all.
#[derive(Default)]
pub(super) struct Story {
    told: Vec<Told>,
    pub events: usize,
}

impl Story {
    pub fn of(decision: &Decision) -> Story {
        let mut story = Story::default();
        story.add(decision);
        story
    }

    pub fn add(&mut self, decision: &Decision) {
        let room = MOST_TOLD.saturating_sub(self.told.len());
        self.told.extend(decision.events.iter().take(room).map(|event| Told::of(&decision.contract, event)));
        self.events += decision.events.len();
    }
}
