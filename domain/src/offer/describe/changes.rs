//! How two versions of an offer differ.

use schemars::JsonSchema;
use serde::Serialize;

use super::Provision;
use crate::ids::Name;
use crate::offer::{Clause, Component, Offer, Rate};
use crate::text::Text;

/// A provision that a new version adds, takes away or alters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Change {
    pub block: String,
    pub topic: Text,
    pub clause: Clause,
    pub before: Option<Text>,
    pub after: Option<Text>,
}

impl Offer {
    /// What this version says otherwise than `old`. A new clause number alone changes no provision.
    pub fn changes_from(&self, old: &Offer) -> Vec<Change> {
        let (mut earlier, mut changes) = (old.provisions(), Vec::new());
        for Provision { block, topic, clause, text: mut after } in self.provisions() {
            let mut before = earlier.iter().position(|one| one.block == block).map(|at| earlier.remove(at).text);
            let (was, now) = (Part::of(old, &block), Part::of(self, &block));
            if let (Some(before), Some(was), Some(now)) = (&mut before, &was, &now) {
                for (was, now) in was.unsaid().into_iter().zip(now.unsaid()) {
                    if let Some((was, now)) = was.zip(now).filter(|(was, now)| was.en != now.en) {
                        (*before, after) = (phrases![before.clone(), was], phrases![after, now]);
                    }
                }
            }
            let after = phrases![after, now.and_then(|now| now.new_source(old, was))];
            if before.as_ref() != Some(&after) {
                changes.push(Change { block, topic, clause, before, after: Some(after) });
            }
        }
        let gone =
            |Provision { block, topic, clause, text }| Change { block, topic, clause, before: Some(text), after: None };
        changes.extend(earlier.into_iter().map(gone));
        changes
    }
}

/// A part of the price in one version.
struct Part<'a> {
    offer: &'a Offer,
    place: usize,
    item: &'a Name,
    component: &'a Component,
}

impl<'a> Part<'a> {
    fn of(offer: &'a Offer, block: &str) -> Option<Part<'a>> {
        let key = block.strip_prefix("price.")?;
        let place = offer.price.keys().position(|one| one.as_str() == key)?;
        offer.items().nth(place).map(|(item, component)| Part { offer, place, item, component })
    }

    /// What moves money and is not in the part's provision: its item, and the parts that a percentage is taken of.
    fn unsaid(&self) -> [Option<Text>; 2] {
        let (offer, item) = (self.offer, self.offer.quoted_items([self.item]));
        let billed = Some(say!("billed as {item}", "входить до статті {item:#}"));
        let Rate::Percentage { of, .. } = &self.component.rate else { return [billed, None] };
        let above = offer.price.keys().zip(offer.items()).take(self.place);
        let mut base: Vec<_> = above.filter(|(_, (item, _))| of.contains(item)).collect();
        base.sort_by_key(|(key, _)| *key);
        let parts = Text::list(base.iter().map(|(key, (_, part))| say!("{key}", "{clause:#}", clause = part.clause)));
        [billed, Some(say!("taken of the parts {parts}", "база нарахування — складові ціни ({parts:#})"))]
    }

    /// The Ukrainian has no names of terms and series, so it would not show that one takes another's place.
    fn new_source(&self, old: &Offer, was: Option<Part<'_>>) -> Option<Text> {
        let rate = &self.component.rate;
        if rate.term().is_some_and(|term| old.blank_terms().all(|blank| blank != term)) {
            return Some(say!("the price must be agreed again", "ціну треба узгодити заново"));
        }
        let was = &was?.component.rate;
        if was.term().zip(rate.term()).is_some_and(|(was, now)| was != now) {
            return Some(say!("another agreed price applies", "діє інша з узгоджених у договорі цін"));
        }
        let mut series = was.series_read().into_iter().zip(rate.series_read());
        series
            .any(|((was, _), (now, _))| was != now && old.series_title(was).uk == self.offer.series_title(now).uk)
            .then(|| say!("the values come from another series", "значення беруться з іншого джерела"))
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
            (Some(before), Some(after)) if before.uk.is_empty() && after.uk.is_empty() => {
                say!("was “{before}”, is now “{after}”", "змінено лише внутрішнє позначення")
            }
            (Some(before), Some(after)) if before.uk.is_empty() => {
                say!("was “{before}”, is now “{after}”", "{after:#}")
            }
            (Some(before), Some(after)) => {
                say!("was “{before}”, is now “{after}”", "було «{before:#}», стає «{after:#}»")
            }
            (Some(before), None) => say!("drops “{before}”", "вилучено «{before:#}»"),
            (None, Some(after)) => say!("adds “{after}”", "додано «{after:#}»"),
            (None, None) => say!("only a title differs", "змінено лише назву"),
        };
        say!("{topic} ({clause}): {what}", "{topic:#} ({clause:#}): {what:#}", topic = self.topic, clause = self.clause)
    }

    /// False if only a name differs that a consumer never meets.
    pub fn concerns_consumer(&self) -> bool {
        self.before.as_ref().map(|text| &text.uk) != self.after.as_ref().map(|text| &text.uk)
    }
}
