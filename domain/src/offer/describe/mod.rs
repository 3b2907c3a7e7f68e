//! An offer's terms in plain words, and how two versions differ.

/// The phrases that are there, with semicolons between.
macro_rules! phrases {
    ($($phrase:expr),+ $(,)?) => {
        Text::join(&[$(Option::<Text>::from($phrase)),+].into_iter().flatten().collect::<Vec<_>>(), "; ")
    };
}

mod life;
mod payment;
mod price;
mod sanctions;
mod words;

use serde::Serialize;

use super::{Clause, Offer};
use crate::Text;

/// One block of an offer, with the clause that it comes from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Provision {
    /// As in the file: `late_charges`, `price.margin`.
    pub block: String,
    pub topic: Text,
    pub clause: Clause,
    pub text: Text,
}

impl Provision {
    fn new(block: &str, topic: Text, clause: &Clause, text: Text) -> Provision {
        Provision { block: block.into(), topic, clause: clause.clone(), text }
    }
}

/// A provision that a new version adds, takes away or alters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    pub block: String,
    pub topic: Text,
    pub clause: Clause,
    pub before: Option<Text>,
    pub after: Option<Text>,
}

impl Offer {
    pub fn provisions(&self) -> Vec<Provision> {
        let parts =
            [life::provisions(self), price::provisions(self), payment::provisions(self), sanctions::provisions(self)];
        parts.into_iter().flatten().collect()
    }

    /// What this version says otherwise than `old`. A new title or clause number alone changes no provision.
    pub fn changes_from(&self, old: &Offer) -> Vec<Change> {
        let (new, mut old, mut changes) = (self.provisions(), old.provisions(), Vec::new());
        for Provision { block, topic, clause, text } in new {
            let before = old.iter().position(|one| one.block == block).map(|at| old.remove(at).text);
            if before.as_ref() != Some(&text) {
                changes.push(Change { block, topic, clause, before, after: Some(text) });
            }
        }
        let gone =
            |Provision { block, topic, clause, text }| Change { block, topic, clause, before: Some(text), after: None };
        changes.extend(old.into_iter().map(gone));
        changes
    }
}

impl Change {
    /// In one line, with only the phrases that differ.
    pub fn summary(&self) -> Text {
        let only_in = |own: &Option<Text>, other: &Option<Text>| {
            let (own, other) = (own.clone().unwrap_or_default(), other.clone().unwrap_or_default());
            let rest = |own: &str, other: &str| {
                let kept: Vec<&str> =
                    own.split("; ").filter(|phrase| other.split("; ").all(|one| one != *phrase)).collect();
                kept.join("; ")
            };
            Some(Text { en: rest(&own.en, &other.en), uk: rest(&own.uk, &other.uk) }).filter(|rest| !rest.en.is_empty())
        };
        let what = match (only_in(&self.before, &self.after), only_in(&self.after, &self.before)) {
            (Some(before), Some(after)) if before.uk.is_empty() => {
                say!("was “{before}”, is now “{after}”", "ціну треба узгодити заново")
            }
            (Some(before), Some(after)) => {
                say!("was “{before}”, is now “{after}”", "було «{before:#}», стає «{after:#}»")
            }
            (Some(before), None) => say!("drops “{before}”", "вилучено «{before:#}»"),
            (None, after) => say!("adds “{after}”", "додано «{after:#}»", after = after.unwrap_or_default()),
        };
        say!("{topic} ({clause}): {what}", "{topic:#} ({clause:#}): {what:#}", topic = self.topic, clause = self.clause)
    }

    /// False if only a name differs that a consumer never meets.
    pub fn concerns_consumer(&self) -> bool {
        self.before.as_ref().map(|text| &text.uk) != self.after.as_ref().map(|text| &text.uk)
    }
}
