//! Compares what the binary gives with the recording, and with what a peer gives.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use dohovir_tests::{binary, project};
use serde_json::{Value, json};

use super::recorded;
use super::script::texts_in;
use super::seen::Seen;

/// A JSON answer of so many bytes is recorded once, and named by its call after that.
const WORTH_NAMING: usize = 200;
const SHOWN_LINES: usize = 4;
const SHOWN_SIGNS: usize = 200;

/// A recorded result that was wrong, and so may differ. They are listed in `corrected/`. One that excuses nothing fails.
#[derive(serde::Deserialize)]
struct Excuse {
    /// Such as `story`.
    recording: String,
    /// A part of the call.
    call: String,
    /// The start of the place that the failure names, such as `/json/energy/owed`.
    place: String,
    reason: String,
}

fn named_binary(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).map(|path| project().join(path))
}

/// A binary that must give the very same answers, down to the words.
pub fn peer() -> Option<PathBuf> {
    named_binary("DOHOVIR_PEER")
}

/// The release's own binary, to write the recording from.
pub fn recording_from() -> Option<PathBuf> {
    named_binary("DOHOVIR_RECORD_FROM")
}

/// `observe` makes the calls of the recording `name` on a binary.
pub fn hold(name: &str, observe: impl Fn(&Path) -> Vec<Seen>) {
    if let Some(release) = recording_from() {
        write_recording(name, numbered(observe(&release)));
    }
    let (seen, mut faults) = (numbered(observe(&binary())), Vec::new());
    let by_call: HashMap<&str, &Seen> = seen.iter().map(|one| (one.call.as_str(), one)).collect();
    let excuses =
        texts_in("corrected").into_iter().flat_map(|text| serde_json::from_str::<Vec<Excuse>>(&text).unwrap());
    let excuses: Vec<Excuse> = excuses.filter(|excuse| excuse.recording == name).collect();
    let mut unused = vec![true; excuses.len()];
    for (call, then) in read_recording(name) {
        let now = by_call.get(call.as_str()).map(|one| &one.lasting);
        for (place, change) in losses("", &then, now) {
            match excuses.iter().position(|excuse| call.contains(&excuse.call) && place.starts_with(&excuse.place)) {
                Some(excuse) => unused[excuse] = false,
                None => faults.push(format!("{call}\n  {place}: {change}")),
            }
        }
    }
    let needless = excuses.iter().zip(unused).filter(|(_, unused)| *unused);
    faults.extend(needless.map(|(excuse, _)| format!("Nothing needs the excuse “{}”.", excuse.reason)));
    for theirs in peer().into_iter().flat_map(|peer| numbered(observe(&peer))) {
        let ours = by_call.get(theirs.call.as_str()).map_or("", |one| &one.exact);
        faults
            .extend(difference(&theirs.exact, ours).map(|lines| format!("{} (- peer, + ours)\n{lines}", theirs.call)));
    }
    assert!(faults.is_empty(), "{} difference(s) in `{name}`:\n{}", faults.len(), faults.join("\n"));
}

/// Tells repeats of a call apart.
fn numbered(mut seen: Vec<Seen>) -> Vec<Seen> {
    let mut counts = HashMap::new();
    for one in &mut seen {
        let count = counts.entry(one.call.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 {
            one.call += &format!(" #{count}");
        }
    }
    seen
}

fn write_recording(name: &str, seen: Vec<Seen>) {
    let (mut text, mut first_calls) = (String::new(), HashMap::new());
    for Seen { call, mut lasting, .. } in seen.into_iter().filter(|one| !one.lasting.is_null()) {
        let answer = lasting["json"].to_string();
        if answer.len() >= WORTH_NAMING {
            let first = first_calls.entry(answer).or_insert(call.clone());
            if *first != call {
                lasting["json"] = json!({ "same_as": first });
            }
        }
        text += &format!("{}\n", json!([call, lasting]));
    }
    fs::write(recorded(&format!("answers/{name}.jsonl")), text).unwrap();
}

pub fn read_recording(name: &str) -> Vec<(String, Value)> {
    let mut calls: Vec<(String, Value)> = Vec::new();
    for line in fs::read_to_string(recorded(&format!("answers/{name}.jsonl"))).unwrap().lines() {
        let (call, mut lasting): (String, Value) = serde_json::from_str(line).unwrap();
        if let Some(first) = lasting["json"]["same_as"].as_str() {
            lasting["json"] = calls.iter().find(|(call, _)| call == first).unwrap().1["json"].clone();
        }
        calls.push((call, lasting));
    }
    assert!(!calls.is_empty(), "nothing is recorded in `{name}`");
    calls
}

/// Each place of `then` that `now` lacks or has changed. An object may gain fields, and a list named `includes` items.
fn losses(place: &str, then: &Value, now: Option<&Value>) -> Vec<(String, String)> {
    let loss = |change: String| vec![(place.to_owned(), change)];
    match (then, now) {
        (_, None) => loss("is gone".into()),
        (Value::Object(then), Some(Value::Object(now))) => {
            then.iter().flat_map(|(name, then)| losses(&format!("{place}/{name}"), then, now.get(name))).collect()
        }
        (Value::Array(then), Some(Value::Array(now))) if place.ends_with("/includes") => {
            then.iter().filter(|item| !now.contains(item)).flat_map(|item| loss(format!("{item} is gone"))).collect()
        }
        (Value::Array(then), Some(Value::Array(now))) if then.len() == now.len() => {
            (0..then.len()).flat_map(|at| losses(&format!("{place}/{at}"), &then[at], now.get(at))).collect()
        }
        (Value::Array(then), Some(Value::Array(now))) => loss(format!("had {} items, has {}", then.len(), now.len())),
        (then, Some(now)) if then == now => Vec::new(),
        (then, Some(now)) => {
            loss(format!("was {:.SHOWN_SIGNS$}, is {:.SHOWN_SIGNS$}", then.to_string(), now.to_string()))
        }
    }
}

/// The first lines between what two texts share at their start and at their end.
fn difference(theirs: &str, ours: &str) -> Option<String> {
    let [theirs, ours] = [theirs, ours].map(|text| text.split('\n').collect::<Vec<_>>());
    let start = theirs.iter().zip(&ours).take_while(|(one, other)| one == other).count();
    let (theirs, ours) = (&theirs[start..], &ours[start..]);
    let end = theirs.iter().rev().zip(ours.iter().rev()).take_while(|(one, other)| one == other).count();
    let pairs = theirs.first().zip(ours.first()).into_iter().flat_map(|(one, other)| one.chars().zip(other.chars()));
    let skipped = pairs.take_while(|(one, other)| one == other).count().saturating_sub(SHOWN_SIGNS / 2);
    let shown = |mark: char, lines: &[&str]| -> Vec<String> {
        let cut = |(at, line): (usize, &&str)| {
            let signs = line.chars().skip(if at == 0 { skipped } else { 0 }).take(SHOWN_SIGNS);
            format!("  {mark} {}", signs.collect::<String>())
        };
        lines[..lines.len() - end].iter().take(SHOWN_LINES).enumerate().map(cut).collect()
    };
    (theirs != ours).then(|| [shown('-', theirs), shown('+', ours)].concat().join("\n"))
}

#[test]
fn an_answer_may_gain_fields_and_may_lose_or_change_nothing() {
    let then = json!({ "sum": "1.00", "rows": [{ "due": null }], "includes": ["--on"] });
    let places = |now: Value| losses("", &then, Some(&now)).into_iter().map(|(place, _)| place).collect::<Vec<_>>();
    assert!(
        places(json!({ "sum": "1.00", "rows": [{ "due": null, "new": 1 }], "includes": ["-n", "--on"] })).is_empty()
    );
    assert_eq!(places(json!({ "sum": "1.0", "rows": [{}], "includes": ["-n"] })), ["/sum", "/rows/0/due", "/includes"]);
    assert_eq!(places(json!({ "sum": 1, "rows": [] })), ["/sum", "/rows", "/includes"]);
}

#[test]
fn a_peers_text_may_differ_in_nothing() {
    assert_eq!(difference("a\nb\nc", "a\nb\nc"), None);
    assert_eq!(difference("a\nb\nc", "a\nB\nc").unwrap(), "  - b\n  + B");
    assert_eq!(difference("a", "a\n").unwrap(), "  + ");
}
