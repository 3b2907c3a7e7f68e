//! Reads an offer's TOML, and finds each mistake at its line.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};
use serde_path_to_error::Segment;
use toml::de::{DeTable, DeValue};

use super::Offer;
use crate::{Name, Text};

/// Something wrong in an offer's file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// From 1.
    pub line: usize,
    /// Such as `price.margin.rate`; empty for the file as a whole.
    pub key: String,
    pub cause: Text,
}

/// The keys that lead to a value. A list's place is a key too.
pub(super) type Path = Vec<String>;

/// Keys that hold one of several forms, so that a new value replaces the old one whole.
const CHOICES: [&str; 4] = ["rate", "notice", "cut_off", "before_next_month"];

impl Offer {
    /// `base` finds the offer that the file `extends`.
    pub fn parse(text: &str, base: &dyn Fn(&Name) -> Option<Offer>) -> Result<Offer, Vec<Mistake>> {
        let line_at = |offset: usize| text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1;
        let table = DeTable::parse(text).map_err(|error| {
            let line = line_at(error.span().map_or(0, |span| span.start));
            vec![Mistake { line, key: String::new(), cause: error.message().to_owned().into() }]
        })?;
        let file = DeValue::Table(table.into_inner());
        resolve(to_json(&file), base).and_then(checked).map_err(|mistakes| {
            let placed = |(path, cause): (Path, Text)| Mistake {
                line: line_at(offset_of(&file, &path)),
                key: path.join("."),
                cause,
            };
            let mut mistakes: Vec<Mistake> = mistakes.into_iter().map(placed).collect();
            mistakes.sort_by_key(|mistake| mistake.line);
            mistakes
        })
    }
}

/// Lays the file over the offer that it extends.
fn resolve(mut file: Value, base: &dyn Fn(&Name) -> Option<Offer>) -> Result<Value, Vec<(Path, Text)>> {
    let Some(extends) = file.as_object_mut().and_then(|keys| keys.shift_remove("extends")) else { return Ok(file) };
    let found = extends.as_str().and_then(|id| base(&id.parse().ok()?));
    let Some(mut resolved) = found.and_then(|offer| serde_json::to_value(offer).ok()) else {
        let cause = say!("there is no offer {extends} to extend", "немає пропозиції {extends}, яку треба доповнити");
        return Err(vec![(vec!["extends".into()], cause)]);
    };
    // A file that forgets its id must not become a new version of its base.
    resolved.as_object_mut().map(|keys| keys.shift_remove("id"));
    overlay(&mut resolved, file);
    Ok(resolved)
}

fn overlay(base: &mut Value, changes: Value) {
    match (base, changes) {
        (Value::Object(base), Value::Object(changes)) => {
            for (key, change) in changes {
                let same_form = |old: &Value| {
                    !CHOICES.contains(&key.as_str())
                        || change.as_object().is_some_and(|new| new.keys().all(|form| old.get(form).is_some()))
                };
                match base.get_mut(&key) {
                    // `false` takes a block or an optional value away.
                    Some(old) if change == false && !old.is_boolean() => drop(base.shift_remove(&key)),
                    Some(old) if same_form(old) => overlay(old, change),
                    _ => drop(base.insert(key, change)),
                }
            }
        }
        (base, change) => *base = change,
    }
}

/// Drops each wrong value and tries again, so that one run finds them all.
fn checked(mut value: Value) -> Result<Offer, Vec<(Path, Text)>> {
    let mut mistakes: Vec<(Path, Text)> = Vec::new();
    let (mut blocks_whole, mut filled_in) = (true, BTreeSet::new());
    let offer: Offer = loop {
        let error = match serde_path_to_error::deserialize(&value) {
            Ok(offer) => break offer,
            Err(error) => error,
        };
        let key = |segment: &Segment| match segment {
            Segment::Seq { index } => Some(index.to_string()),
            Segment::Map { key } | Segment::Enum { variant: key } => Some(key.clone()),
            Segment::Unknown => None,
        };
        let (mut path, cause) = (error.path().iter().filter_map(key).collect::<Path>(), error.inner().to_string());
        let missing = cause.strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`'));
        let goes_on = match missing.filter(|_| path.is_empty()) {
            Some(block) => {
                path.push(block.into());
                fill_in(&mut value, block);
                filled_in.insert(block.to_owned())
            }
            None => drop_at(&mut value, &path),
        };
        let lacks = missing.is_some() || cause.contains("single key");
        blocks_whole &= !lacks && path.len() > 1;
        // A block from which a wrong value was dropped now lacks it: that is no new mistake.
        if !(lacks && mistakes.iter().any(|(earlier, _)| earlier.starts_with(&path))) {
            mistakes.push((path, in_file_words(&cause).into()));
        }
        if !goes_on {
            return Err(mistakes);
        }
    };
    // What a dropped value leaves behind need not make sense.
    let in_sound_block = |(path, _): &(Path, Text)| mistakes.iter().all(|(wrong, _)| wrong.first() != path.first());
    let of_sense: Vec<_> = offer.mistakes().into_iter().filter(|one| blocks_whole && in_sound_block(one)).collect();
    mistakes.extend(of_sense);
    if mistakes.is_empty() { Ok(offer) } else { Err(mistakes) }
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

fn in_file_words(cause: &str) -> String {
    let words = [
        ("invalid value: map, expected map with a single key", "give exactly one form here"),
        ("field", "key"),
        ("variant", "choice"),
        ("expected u8", "expected a whole number up to 255"),
    ];
    let cause = words.iter().fold(cause.to_owned(), |cause, (serde, file)| cause.replace(serde, file));
    cause.replace("expected a string", "expected text in quotes, with its unit: \"10%\", \"0.12 UAH/kWh\"")
}

fn drop_at(value: &mut Value, path: &[String]) -> bool {
    let Some((key, rest)) = path.split_first() else { return false };
    match (value, key.parse::<usize>()) {
        (Value::Object(keys), _) => {
            keys.get_mut(key).is_some_and(|inner| drop_at(inner, rest)) || keys.shift_remove(key).is_some()
        }
        (Value::Array(items), Ok(index)) if index < items.len() => {
            // The whole list goes with its last try, so that the places of other items stay true.
            drop_at(&mut items[index], rest)
        }
        _ => false,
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

/// Where the file has the longest start of `path`.
fn offset_of(mut value: &DeValue<'_>, path: &[String]) -> usize {
    let mut offset = 0;
    for key in path {
        let inner = match value {
            DeValue::Table(keys) => keys.iter().find(|(name, _)| name.get_ref() == key).map(|(_, inner)| inner),
            DeValue::Array(items) => key.parse().ok().and_then(|index: usize| items.get(index)),
            _ => None,
        };
        let Some(inner) = inner else { break };
        (offset, value) = (inner.span().start, inner.get_ref());
    }
    offset
}
