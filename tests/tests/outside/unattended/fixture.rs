//! A store of format 1, which every later release must open, with the same answers. See `tests/fixtures/README.md`.

use std::fs;
use std::path::PathBuf;

use dohovir_tests::{Desk, eic, hourly_rows, project};
use serde_json::{Map, Value};

use super::support::*;

/// Words for people may be bettered in any release.
const WORDING: [&str; 6] = ["said", "text", "what", "reason", "title", "under_older_rules"];

fn fixture(name: &str) -> PathBuf {
    project().join("tests/fixtures/format-1").join(name)
}

fn lines(name: &str) -> Vec<String> {
    let text = fs::read_to_string(fixture(name)).unwrap();
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(Into::into).collect()
}

fn opened() -> Desk {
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

fn without_wording(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|key, _| !WORDING.contains(&key.as_str()));
            fields.values_mut().for_each(without_wording);
        }
        Value::Array(items) => items.iter_mut().for_each(without_wording),
        _ => {}
    }
}

#[test]
#[ignore = "it replaces the fixture, which must not be done once the format is released"]
fn make_the_fixture() {
    let desk = Desk::supplier();
    copy_files(&fixture("inputs"), &desk.path(""));
    copy_files(&project().join("examples/offers"), &desk.path(""));
    desk.write("may-dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-05", |_| 4000)));
    desk.write(
        "may.csv",
        format!(
            "site,date,hour,kwh\n{}",
            [1, 6].map(|n| hourly_rows(&format!("{},", eic(n)), "2024-05", |_| 10)).concat()
        ),
    );
    let site = |n| hourly_rows(&format!("{},", eic(n)), "2024-03", |_| 10);
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-03", |_| 4000)));
    desk.write("readings.csv", format!("site,date,hour,kwh\n{}{}", site(1), site(2)));
    desk.write("plan.csv", format!("site,date,hour,kwh\n{}", site(2)));
    for line in lines("commands.txt") {
        // An unmatched payment goes by the position of its event.
        let held = || {
            of_type(&events(&desk), "PaymentImported")
                .filter(|one| !one["data"]["held"].is_null())
                .cloned()
                .collect::<Vec<_>>()
        };
        let line = match line.split_once("HELD-") {
            Some((start, rest)) => {
                format!("{start}{}{}", held()[rest[..1].parse::<usize>().unwrap() - 1]["position"], &rest[1..])
            }
            None => line,
        };
        desk.ok(&format!("{line} --actor operator"));
    }

    let mut answers: Value = lines("queries.txt").into_iter().map(|query| (query.clone(), desk.json(&query))).collect();
    without_wording(&mut answers);
    fs::write(fixture("answers.json"), format!("{answers:#}\n")).unwrap();
    let _ = fs::remove_dir_all(fixture("store"));
    copy_files(&desk.path("store"), &fixture("store"));
}
