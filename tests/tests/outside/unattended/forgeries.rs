//! Each type of event, forged in a log that is then numbered and hashed again.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use dohovir_tests::{Desk, eic, hourly_rows, project};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::fixture::{fixture, lines, opened};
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
    let said = store_of(events).fails(5, "audit verify");
    assert!(said.contains(&format!("(event {})", at + 1)), "not {}: {said}", events[at]);
    said
}

enum Forgery {
    /// A JSON pointer into the event, and its new value.
    Set(&'static str, Value),
    Twice,
}

fn forgeries() -> Vec<(&'static str, Forgery)> {
    use Forgery::{Set, Twice};
    let stranger = || json!(eic(999));
    vec![
        ("RulesBegan", Set("/data/revision", json!(99))),
        ("SupplierDescribed", Set("/day", json!("2099-01-01"))),
        ("SettingsChanged", Set("/data/least_warning_amount", json!("-1.00"))),
        ("CalendarAmended", Set("/data/days", json!({}))),
        ("SeriesSet", Set("/data/values", json!({ "2024-01-01": "1.3" }))),
        ("HourlySeriesSet", Set("/data/month", json!("2024-02"))),
        ("KnownThrough", Set("/data/name", json!("unheard-of"))),
        ("OfferPublished", Set("/data/version", json!(3))),
        ("ReadingsRecorded", Set("/stream", json!(format!("site/{}", eic(999))))),
        ("PlanRecorded", Set("/data/month", json!("2024-02"))),
        ("TickRan", Set("/data/passed_over", json!(["K-99"]))),
        ("CommandAnswered", Twice),
        ("PaymentImported", Set("/data/payment/amount", json!("-5.00"))),
        ("PaymentAssigned", Set("/data/payment", json!(2))),
        ("PaymentDismissed", Twice),
        ("PaymentRestored", Twice),
        ("IbanAdded", Twice),
        ("NumbersSkipped", Set("/data/after", json!("2026-004000"))),
        ("NumbersPrefixed", Twice),
        ("PaymentReturned", Set("/data/row", json!(2))),
        ("MailStarted", Set("/day", json!("2099-01-01"))),
        ("LetterPosted", Set("/data/letter", json!({ "invoice": "2024-000999" }))),
        ("Accepted", Set("/data/application/consumer/household", json!(true))),
        ("Rejected", Set("/day", json!("2026-02-20"))),
        ("SupplyStarted", Set("/day", json!("2024-03-02"))),
        ("Lapsed", Twice),
        ("Prolonged", Set("/data/until", json!("2030-12-31"))),
        ("RenewalDeclined", Twice),
        ("TerminationNoticed", Set("/data/from", json!("2024-04-01"))),
        ("Ended", Set("/data/last_day", json!("2024-04-20"))),
        ("SwitchNoticed", Set("/data/from", json!("2024-05-01"))),
        ("OfferSwitched", Set("/data/offer", json!("volyn-loyalna-2"))),
        ("TermsChanged", Set("/data/from", json!("2024-06-01"))),
        ("TermsAgreed", Set("/data/terms", json!({ "discount": "1 UAH/MWh" }))),
        ("ConsumerChanged", Set("/data/consumer/code", json!("99000011"))),
        ("DistributionContractChanged", Set("/data/until", json!("2024-03-10"))),
        ("SiteAdded", Set("/data/site/group", json!("B"))),
        ("SiteChanged", Set("/data/site/eic", stranger())),
        ("SiteRemoved", Set("/data/site", stranger())),
        ("SiteRestored", Twice),
        ("VolumeDeclared", Set("/data/kwh", json!("7000"))),
        ("VolumeCorrectionRequested", Set("/data/cut_off", json!("2024-03-31"))),
        ("VolumeCorrectionWithdrawn", Twice),
        ("VolumeCorrectionLapsed", Set("/day", json!("2024-03-12"))),
        ("VolumeCorrected", Set("/data/kwh", json!("5000"))),
        ("InvoiceIssued", Set("/data/number", json!("2023-000001"))),
        ("InvoiceDelivered", Set("/data/due", json!("2024-12-31"))),
        ("MonthRechecked", Twice),
        ("MeteredWhileDisconnected", Set("/data/kwh", json!("1"))),
        ("FineImposed", Set("/data/month", json!("2024-04"))),
        ("ChargesDemanded", Set("/data/on_demand/penalty", json!("999.00"))),
        ("PaymentReceived", Set("/data/amount", json!("0.00"))),
        ("CompensationGranted", Set("/data/amount", json!("-400.00"))),
        ("RefundRequested", Set("/data/due", json!("2024-12-31"))),
        ("Refunded", Set("/data/amount", json!("900000.00"))),
        ("SetOff", Set("/data/fine", json!(0))),
        ("Reversed", Set("/data/movement", json!(99))),
        ("WarningIssued", Set("/data/disconnect_from", json!("2024-03-06"))),
        ("WarningClosed", Twice),
        ("Disconnected", Twice),
        ("Reconnected", Twice),
    ]
}

#[test]
fn an_honest_log_passes_when_it_is_hashed_again() {
    let report = store_of(&STORY).json("audit verify");
    assert_eq!((&report["rules_since"], &report["before_these_rules"]), (&json!(1), &json!([])));
}

#[test]
fn each_type_of_event_is_caught_when_it_is_forged() {
    let tried: BTreeSet<&str> = forgeries().iter().map(|(name, _)| *name).collect();
    let recorded: BTreeSet<&str> = STORY.iter().map(|event| event["type"].as_str().unwrap()).collect();
    assert_eq!(tried, recorded);
    for (name, forgery) in forgeries() {
        let mut at = first(&STORY, name);
        let mut events = through(&STORY, at);
        match forgery {
            Forgery::Set(pointer, value) => *events[at].pointer_mut(pointer).expect(name) = value,
            Forgery::Twice => {
                events.insert(at, events[at].clone());
                at += 1;
            }
        }
        if name == "InvoiceIssued" {
            events.drain(at + 1..events.len() - 1);
        }
        assert_caught_at(&events, at);
    }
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

fn billed_once() -> Vec<Value> {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    events(&desk)
}

#[test]
fn a_new_store_takes_no_invoice_of_the_first_revision_and_no_second_mark() {
    let honest = billed_once();
    assert_eq!((&honest[0]["type"], &honest[0]["data"]), (&json!("RulesBegan"), &json!({ "revision": 2 })));
    let (at, mut events) = (first(&honest, "InvoiceIssued"), honest.clone());
    events[at]["data"]["rules"] = json!(1);
    assert!(assert_caught_at(&events, at).contains("revision 1 of the rules, and revision 2 was in force"));

    let again = with(&honest[0], json!({ "recorded": honest[honest.len() - 1]["recorded"] }));
    assert_caught_at(&[honest.clone(), vec![again]].concat(), honest.len());
}

#[test]
fn a_mark_that_is_moved_past_an_invoice_shows() {
    let mut events = billed_once();
    let (at, last) = (first(&events, "InvoiceIssued"), events.len() - 1);
    // Another event takes its place, so that the invoice's inputs keep their positions.
    let mark = with(&events[0], json!({ "recorded": events[last]["recorded"] }));
    events[0] = with(&events[0], json!({ "stream": "office", "type": "TickRan", "data": { "passed_over": [] } }));
    assert!(assert_caught_at(&events, at).contains("revision 2 of the rules, and revision 1 was in force"));
    events.push(mark);
    assert_caught_at(&events, at);
}

fn refund_without_credit(after: &Value) -> Value {
    let data = json!({ "amount": "900000.00", "account": "energy" });
    with(after, json!({ "stream": "contract/K-3", "day": "2026-02-02", "type": "Refunded", "data": data }))
}

#[test]
fn before_the_mark_a_breach_is_listed_and_after_it_one_fails() {
    let mut old = events(&opened());
    old.push(refund_without_credit(&old[old.len() - 1]));
    let desk = store_of(&old);
    let report = desk.json("audit verify");
    let listed = report["before_these_rules"].as_array().unwrap().last().unwrap();
    assert_eq!((&listed["position"], &listed["contract"]), (&json!(old.len()), &json!("K-3")));
    assert_eq!(report["rules_since"], Value::Null);

    desk.ok("compensation record K-3 1 --reason Late --on 2026-02-03");
    assert_eq!(desk.json("audit verify")["rules_since"], old.len() + 1);
    let mut new = events(&desk);
    new.push(refund_without_credit(&new[new.len() - 1]));
    assert!(assert_caught_at(&new, new.len() - 1).contains("Money goes back out of credit only"));
}

#[test]
fn a_store_of_format_1_that_keeps_todays_rules_has_nothing_listed() {
    let report = opened().json("audit verify");
    assert_eq!(["before_these_rules", "under_older_rules", "unsettled"].map(|list| &report[list]), [&json!([]); 3]);
}

#[test]
fn before_the_mark_an_invoice_must_still_follow_from_its_inputs() {
    let mut old = events(&opened());
    let at = first(&old, "InvoiceIssued");
    old[at]["data"]["due"] = json!("2024-12-31");
    assert!(assert_caught_at(&old, at).contains("it is due by 2024-12-31"));
}

#[test]
fn the_mark_comes_with_the_first_event_of_this_release_whatever_the_command() {
    for command in ["tick", "calendar set 2026-03-02 holiday", "payment record K-3 5"] {
        let desk = opened();
        let before = desk.events();
        desk.ok("settings set --least-warning-amount 10 --on 2026-02-03");
        desk.ok(&format!("{command} --on 2026-02-03 --dry-run"));
        assert_eq!(desk.events(), before, "a repeat and a dry run record nothing");
        let counted = desk.json(&format!("{command} --on 2026-02-03"))["events"].as_u64().unwrap() as usize;
        desk.ok("calendar set 2026-03-03 holiday --on 2026-02-03");
        let marks: Vec<Value> = of_type(&events(&desk), "RulesBegan").map(|mark| mark["position"].clone()).collect();
        assert_eq!((marks, desk.events()), (vec![json!(before + 1)], before + 1 + counted + 1), "`{command}`");
        desk.ok("audit verify");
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
