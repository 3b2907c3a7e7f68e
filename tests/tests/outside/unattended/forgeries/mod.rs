//! Events that are forged in a log that is then numbered and hashed again.

mod each_type;
mod mark;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dohovir_tests::{Desk, Ran, eic, hourly_rows, project};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::fixture::{fixture, lines};
use super::support::*;

/// The story of the format 1 fixture, lived under today's rules. It has nearly every type of event.
static STORY: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let desk = Desk::supplier();
    copy_files(&fixture("inputs"), &desk.path(""));
    copy_files(&project().join("examples/offers"), &desk.path(""));
    let volumes = |month, sites: &[u32]| {
        let rows = sites.iter().map(|site| hourly_rows(&format!("{},", eic(*site)), month, |_| 10));
        format!("site,date,hour,kwh\n{}", rows.collect::<String>())
    };
    let prices = |month| format!("date,hour,value\n{}", hourly_rows("", month, |_| 4000));
    desk.write("plan.csv", volumes("2024-03", &[2])).write("readings.csv", volumes("2024-03", &[1, 2]));
    desk.write("may.csv", volumes("2024-05", &[1, 6]));
    desk.write("dam.csv", prices("2024-03")).write("may-dam.csv", prices("2024-05"));
    for line in lines("commands.txt") {
        let held = || {
            of_type(&events(&desk), "PaymentImported").filter(|row| !row["data"]["held"].is_null()).cloned().collect()
        };
        let held: Vec<Value> = if line.contains("HELD-") { held() } else { Vec::new() };
        let with_id =
            |line: String, (row, n): (&Value, u8)| line.replace(&format!("HELD-{n}"), &row["position"].to_string());
        desk.ok(&held.iter().zip(1..).fold(line, with_id));
    }
    let dismissed = desk.json("payment dismissed")[0]["id"].take();
    desk.ok(&format!("payment restore {dismissed} --on 2026-02-03"));
    let further = "other_energy_ibans = ['UA583999990000026031000000055']\n";
    desk.write("further.toml", further.to_owned() + &std::fs::read_to_string(desk.path("supplier.toml")).unwrap());
    desk.ok("supplier change further.toml --on 2026-02-03");
    desk.ok("supplier numbering --last 2026-004511 --prefix EE- --on 2026-02-03");
    events(&desk)
});

/// What a forger who has read `docs/audit.md` would write.
fn sealed(events: &[Value]) -> String {
    let (mut hash, mut sequences) = ("0".repeat(64), BTreeMap::new());
    let seal = |(event, position): (&Value, u64)| {
        let sequence = sequences.entry(event["stream"].to_string()).and_modify(|last| *last += 1).or_insert(1);
        let mut line = format!(r#"{{"position":{position},"stream":{},"sequence":{sequence}"#, event["stream"]);
        for field in ["day", "recorded", "actor", "version", "type", "data"] {
            line += &format!(r#","{field}":{}"#, event[field]);
        }
        hash = hex::encode(Sha256::digest(format!("{hash}{line}")));
        format!("{line},\"hash\":\"{hash}\"}}\n")
    };
    events.iter().zip(1..).map(seal).collect()
}

fn store_of(events: &[Value]) -> Desk {
    let desk = Desk::bare();
    desk.write("events.jsonl", sealed(events)).ok("audit replay events.jsonl");
    desk
}

fn first(events: &[Value], name: &str) -> usize {
    events.iter().position(|event| event["type"] == name).unwrap_or_else(|| panic!("no {name}"))
}

/// The log through the commit that holds that event, and one harmless event more.
fn through(events: &[Value], at: usize) -> Vec<Value> {
    let recorded = &events[at]["recorded"];
    let mut kept = events[..=events.iter().rposition(|event| event["recorded"] == *recorded).unwrap()].to_vec();
    let tick = json!({ "stream": "office", "type": "TickRan", "data": { "passed_over": [] } });
    kept.push(with(&events[at], tick));
    kept
}

fn with(event: &Value, changes: Value) -> Value {
    let mut event = event.clone();
    event.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    event
}

/// Gives what the audit says.
#[track_caller]
fn assert_caught_at(events: &[Value], at: usize) -> String {
    let Ran { code, err: said, .. } = store_of(events).run("audit verify --on 2024-01-01");
    assert!(code == 5 && said.contains(&format!("(event {})", at + 1)), "not {}: {said}", events[at]);
    said
}

#[test]
fn an_honest_log_passes_when_it_is_hashed_again() {
    let report = store_of(&STORY).json("audit verify");
    assert_eq!((&report["rules_since"], &report["before_these_rules"]), (&json!(1), &json!([])));
}

#[test]
fn an_event_that_is_dropped_from_a_command_is_missed() {
    // A disconnection closes its warning first, and a correction that is paid for has its invoice first.
    let closed = first(&STORY, "Disconnected") - 1;
    let mut events = through(&STORY, closed);
    events.remove(closed);
    assert!(assert_caught_at(&events, closed).contains("in its place the rules give: WarningClosed"));

    let corrected = first(&STORY, "VolumeCorrected");
    let mut events = through(&STORY, corrected);
    events.remove(corrected);
    assert!(assert_caught_at(&events, corrected - 1).contains("missing: VolumeCorrected"));
    // A copy may stop there, though.
    store_of(&STORY[..corrected]).ok("audit verify");
}

#[test]
fn money_that_a_statement_or_an_operator_sends_to_a_contract_must_arrive() {
    for sender in ["PaymentImported", "PaymentAssigned"] {
        let at = first(&STORY, sender);
        let mut events = through(&STORY, at);
        events[at + 1]["data"]["amount"] = json!("90000.00");
        assert!(assert_caught_at(&events, at).contains("reached no contract"));
        events.remove(at + 1);
        let last = events.len() - 1;
        events[last]["recorded"] = json!("2099-01-01T00:00:00Z");
        assert_caught_at(&events, at);
    }
}

#[test]
fn invoices_that_are_due_and_not_issued_are_listed_and_pass() {
    let desk = Desk::supplier().with_march(1);
    let due = |day: &str| desk.json(&format!("audit verify --on {day}"))["due_invoices"].as_array().unwrap().clone();
    assert_eq!(due("2024-03-31"), [""; 0]);
    let march = &due("2024-04-01")[0];
    assert_eq!([&march["contract"], &march["month"], &march["total"]], ["K-1", "2024-03", "50184.34"]);
    desk.ok("tick --on 2024-04-01");
    assert_eq!(due("2024-04-02"), [""; 0]);
    let april = due("2024-05-01").into_iter().find(|one| one["month"] == "2024-04" && one["total"].is_null()).unwrap();
    assert!(april["waits_for"].to_string().contains("readings"), "{april}");
}
