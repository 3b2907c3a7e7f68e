//! Reads an offer's TOML, and finds each mistake at its line.

mod advice;
mod extends;
mod mistake;
mod reader;
mod syntax;

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};
use toml::de::DeValue;

use self::advice::Spot;
pub(super) use self::advice::constant_factor;
pub use self::mistake::Mistake;
pub(super) use self::mistake::Path;
use self::mistake::line_at;
use self::reader::{Fault, FaultAtKey};
pub use self::syntax::read_toml;
use super::{Offer, Rate};
use crate::inputs::Catalog;

impl Offer {
    /// The catalog has the offers that the file can extend, and the kinds of the series that it can read.
    pub fn parse(text: &str, catalog: &Catalog) -> Result<Offer, Vec<Mistake>> {
        let file = File { text, keys: DeValue::Table(read_toml(text)?) };
        let mut own = to_json(&file.keys);
        let base = extends::take_base(&mut own, catalog)
            .map_err(|cause| vec![Mistake { line: file.line_of(&["extends"]).0, key: "extends".into(), cause }])?;
        let whole = base.into_iter().fold(own, |own, base| extends::extended(base, own));
        let (offer, mut wrongs) = read_past_mistakes(whole.clone(), catalog);
        if let Some(offer) = offer {
            let titled = whole.get("title").is_some();
            let taken = base.filter(|_| titled).and_then(|base| extends::taken_id(&offer, base, catalog));
            wrongs.extend(taken.map(|cause| FaultAtKey { path: vec!["id".into()], fault: Fault::Said(cause) }));
            if wrongs.is_empty() {
                return Ok(offer);
            }
        }
        let mut mistakes: Vec<_> = wrongs.into_iter().map(|wrong| file.mistake(wrong, &whole, base, catalog)).collect();
        mistakes.sort_by_key(|mistake| (mistake.line.is_none(), mistake.line));
        mistakes.dedup();
        Err(mistakes)
    }
}

/// Drops each wrong value and tries again, so that one run finds them all. The offer is what is left.
fn read_past_mistakes(mut value: Value, catalog: &Catalog) -> (Option<Offer>, Vec<FaultAtKey>) {
    let mut wrongs: Vec<FaultAtKey> = Vec::new();
    let mut filled_in = BTreeSet::new();
    let offer = loop {
        let mut wrong = match reader::read(&value) {
            Ok(offer) => break offer,
            Err(wrong) => wrong,
        };
        let lacks = matches!(wrong.fault, Fault::Missing(_) | Fault::NotOneForm { .. });
        let goes_on = match wrong.fault {
            Fault::Missing(block) if wrong.path.is_empty() => {
                wrong.path.push(block.into());
                fill_in(&mut value, block);
                filled_in.insert(block)
            }
            Fault::NotAFlag
            | Fault::NotACount { .. }
            | Fault::NotText
            | Fault::NotAList
            | Fault::NotABlock
            | Fault::UnknownKey { .. }
            | Fault::UnknownChoice { .. }
            | Fault::NotOneForm { .. }
            | Fault::Missing(_)
            | Fault::Said(_) => drop_at(&mut value, &wrong.path),
        };
        // A block from which a wrong value was dropped now lacks it: that is no new mistake.
        if !(lacks && wrongs.iter().any(|earlier| earlier.path.starts_with(&wrong.path))) {
            wrongs.push(wrong);
        }
        if !goes_on {
            return (None, wrongs);
        }
    };
    let mut of_sense = offer.mistakes(catalog);
    of_sense.retain(|(path, _)| !wrongs.iter().any(|dropped| rests_on(&offer, path, &dropped.path)));
    wrongs.extend(of_sense.into_iter().map(|(path, cause)| FaultAtKey { path, fault: Fault::Said(cause) }));
    (Some(offer), wrongs)
}

/// What a dropped value leaves behind need not make sense, in its own block or in one that rests on it.
fn rests_on(offer: &Offer, path: &[String], dropped: &[String]) -> bool {
    let [path, dropped] = [path, dropped].map(|keys| keys.iter().map(String::as_str).collect::<Vec<_>>());
    let is_percentage = |part: &str| {
        offer.price.iter().any(|(key, one)| key.as_str() == part && matches!(one.rate, Rate::Percentage { .. }))
    };
    match (&path[..], &dropped[..]) {
        (["price", part, ..], ["price", other, ..]) => part == other || is_percentage(part),
        (["price", ..], ["joining"] | ["joining", "group"])
        | (["advance_price", "plus"] | ["no_consumption", "replaces"], ["price", ..])
        | (["advance"] | ["termination", ..], ["advance_price", ..])
        | (["start", ..] | ["volume_correction"], ["advance", ..]) => true,
        _ => path.first() == dropped.first(),
    }
}

/// Stands in for a missing block, so that the search for mistakes gets past it.
fn fill_in(offer: &mut Value, block: &str) {
    let stand_in = match block {
        "id" | "title" => json!(block),
        "price" => json!({}),
        "switch" => json!({ "clause": "", "notice": { "days": 0 } }),
        "warnings" => json!({ "clause": "", "advances_due": "own-date" }),
        _ => json!({ "clause": "" }),
    };
    offer.as_object_mut().map(|blocks| blocks.insert(block.into(), stand_in));
}

fn drop_at(value: &mut Value, path: &[String]) -> bool {
    let Some((key, rest)) = path.split_first() else { return false };
    match value {
        Value::Object(keys) => {
            keys.get_mut(key).is_some_and(|inner| drop_at(inner, rest)) || keys.shift_remove(key).is_some()
        }
        // The whole list goes with its last try, so that the places of other items stay true.
        Value::Array(items) => {
            key.parse().ok().and_then(|index: usize| items.get_mut(index)).is_some_and(|item| drop_at(item, rest))
        }
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => false,
    }
}

struct File<'a> {
    text: &'a str,
    keys: DeValue<'a>,
}

impl File<'_> {
    /// `whole` is the file laid over its `base`.
    fn mistake(
        &self,
        FaultAtKey { path, fault }: FaultAtKey,
        whole: &Value,
        base: Option<&Offer>,
        catalog: &Catalog,
    ) -> Mistake {
        let path: Vec<&str> = path.iter().map(String::as_str).collect();
        let (line, is_own) = self.line_of(&path);
        let (mut given, mut shown) = (whole, Vec::new());
        for key in &path {
            // People count a list's items from 1.
            let place = key.parse::<usize>().ok().filter(|_| given.is_array());
            given = place.map_or_else(|| &given[*key], |index| &given[index]);
            shown.push(place.map_or_else(|| key.to_string(), |index| (index + 1).to_string()));
        }
        let key = shown.join(".");
        let written = line.and_then(|line| Some(self.text.lines().nth(line - 1)?.split_once('=')?.0.trim()));
        let typed = written.filter(|typed| key.ends_with(typed)).or(path.last().copied()).unwrap_or_default();
        let cause = Spot { path: &path, typed, given, base, catalog }.advice(fault);
        let Some(Offer { id, .. }) = base.filter(|_| !is_own && !given.is_null()) else {
            return Mistake { line, key, cause };
        };
        let value = given.as_str().map_or_else(|| given.to_string(), str::to_owned);
        let cause = match given.is_object() {
            true => say!("{cause} (`{key}` is inherited from {id})", "{cause:#} («{key}» успадковано від {id})"),
            false => say!(
                "{cause} (`{key}` is {value}, inherited from {id})",
                "{cause:#} («{key}» — {value}, успадковано від {id})"
            ),
        };
        Mistake { line: line.or(self.line_of(&["extends"]).0), key, cause }
    }

    /// Where the file has the longest start of `path`, and whether that is all of it.
    fn line_of(&self, path: &[&str]) -> (Option<usize>, bool) {
        let (mut value, mut line) = (&self.keys, None);
        for key in path {
            let inner = match value {
                DeValue::Table(keys) => keys.iter().find(|(name, _)| name.get_ref() == key).map(|(_, inner)| inner),
                DeValue::Array(items) => key.parse().ok().and_then(|index: usize| items.get(index)),
                DeValue::String(_)
                | DeValue::Integer(_)
                | DeValue::Float(_)
                | DeValue::Boolean(_)
                | DeValue::Datetime(_) => None,
            };
            let Some(inner) = inner else { return (line, false) };
            (line, value) = (Some(line_at(self.text, inner.span().start)), inner.get_ref());
        }
        (line, true)
    }
}

fn to_json(value: &DeValue<'_>) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => {
            i64::from_str_radix(number.as_str(), number.radix()).map_or_else(|_| number.as_str().into(), Value::from)
        }
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| to_json(item.get_ref())).collect(),
        DeValue::Table(keys) => {
            let mut keys: Vec<_> = keys.iter().collect();
            keys.sort_by_key(|(key, _)| key.span().start);
            let entries = keys.into_iter().map(|(key, value)| (key.get_ref().to_string(), to_json(value.get_ref())));
            entries.collect::<Map<_, _>>().into()
        }
    }
}
