//! A store of format 1, which every later release must open, with the same answers. See `tests/fixtures/README.md`.

use std::fs;
use std::path::PathBuf;

use dohovir_tests::{Desk, project};
use serde_json::{Map, Value};

use super::support::*;

pub fn fixture(name: &str) -> PathBuf {
    project().join("tests/fixtures/format-1").join(name)
}

pub fn lines(name: &str) -> Vec<String> {
    let text = fs::read_to_string(fixture(name)).unwrap();
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(Into::into).collect()
}

pub fn opened() -> Desk {
    let desk = Desk::bare();
    copy_files(&fixture("store"), &desk.path("store"));
    desk
}

/// Leaves of `now` only the fields that `then` has, since a later release may add more.
fn narrowed(now: &Value, then: &Value) -> Value {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().filter_map(|(key, then)| Some((key.clone(), narrowed(now.get(key)?, then)))).collect()
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter().zip(then).map(|(now, then)| narrowed(now, then)).collect()
        }
        _ => now.clone(),
    }
}

fn assert_same_answers(desk: &Desk) {
    let answers: Map<String, Value> = serde_json::from_slice(&fs::read(fixture("answers.json")).unwrap()).unwrap();
    assert_eq!(answers.keys().cloned().collect::<Vec<_>>(), lines("queries.txt"));
    for (query, then) in &answers {
        assert_eq!(&narrowed(&desk.json(query), then), then, "`{query}`");
    }
}

#[test]
fn a_store_of_format_1_opens_with_no_repair_and_the_same_answers() {
    let desk = opened();
    assert_eq!(desk.run("contract list").err, "");
    assert_same_answers(&desk);
}

#[test]
fn its_journal_alone_gives_the_same_answers() {
    let desk = opened();
    fs::remove_dir_all(desk.path("store/events.sled")).unwrap();
    assert_same_answers(&desk);
}

#[test]
fn its_keys_and_imports_are_still_known_and_it_takes_new_events() {
    let desk = opened();
    copy_files(&fixture("inputs"), &desk.path(""));
    let before = desk.events();
    let repeats =
        lines("commands.txt").into_iter().filter(|line| line.contains("--key") || line.starts_with("payment import"));
    let answers: Vec<String> = repeats.map(|line| desk.ok(&line)).collect();
    assert_eq!(answers.len(), 3);
    assert_eq!(desk.events(), before);
    desk.ok("tick --on 2026-02-03");
    assert!(desk.json("audit verify")["events"].as_u64().unwrap() > before as u64);
}

#[test]
fn the_manual_names_every_type_of_event_in_it() {
    let manual = fs::read_to_string(project().join("docs/audit.md")).unwrap();
    for name in events(&opened()).iter().map(|event| event["type"].as_str().unwrap()) {
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}
