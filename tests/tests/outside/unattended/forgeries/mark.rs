//! Where the rules begin, and what holds on each side of that.

use dohovir_tests::{Desk, eic, hourly_rows};
use serde_json::{Value, json};

use super::{assert_caught_at, first, store_of, with};
use crate::unattended::fixture::opened;
use crate::unattended::support::*;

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
fn the_tick_that_brings_the_mark_is_decided_under_the_rules_that_it_marks() {
    let desk = Desk::supplier().with_march(1);
    let columns = "contract,offer,start,running_since,name,code,eic,group,distribution";
    desk.write(
        "next.csv",
        format!("{columns}\nK-2,platforma4-a1,2024-04-01,2024-03-01,Млин,99000034,{},A,north\n", eic(1)),
    );
    desk.write("april.csv", format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(1)), "2024-04", |_| 10)));
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-04", |_| 4000)));
    for command in ["plan import april.csv", "contract terminate K-1 --from 2024-04-01", "contract import next.csv"] {
        desk.ok(&format!("{command} --on 2024-03-05"));
    }
    desk.ok("series import dam dam.csv --on 2024-05-01");
    desk.ok("meter import april.csv --on 2024-05-01");
    let mut unmarked = events(&desk);
    unmarked[0] = with(&unmarked[0], json!({ "stream": "office", "type": "TickRan", "data": { "passed_over": [] } }));

    // The first revision would bill April on the plan that K-1 gave.
    let desk = store_of(&unmarked);
    let waiting = desk.json("tick --on 2024-05-01")["blocked"].to_string();
    assert!(waiting.contains("has no hourly plan for 2024-04"), "{waiting}");
    assert_eq!(desk.json("audit verify")["rules_since"], unmarked.len() + 1);
}
