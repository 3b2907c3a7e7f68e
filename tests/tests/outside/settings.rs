//! The supplier's settings.

use dohovir_tests::Desk;
use serde_json::json;

#[test]
fn a_negative_least_amount_is_refused_with_the_rest_of_its_command() {
    let desk = Desk::supplier();
    desk.ok("settings set --least-warning-amount 200");
    let events = desk.events();
    assert!(desk.fails(3, "settings set --reminder-days 1 --least-warning-amount=-500").contains("0 or more"));
    assert!(desk.ok("settings set --least-warning-amount 200").contains("holds already"));
    assert_eq!(desk.events(), events);
    assert_eq!(desk.json("settings set --least-warning-amount 0")["settings"]["least_warning_amount"], "0.00");
}

#[test]
fn only_a_suspension_that_holds_is_resumed() {
    let desk = Desk::supplier();
    let resumes = |day: &str| !desk.ok(&format!("settings resume --from {day}")).contains("nothing to resume");
    let held = || desk.json("settings show")["suspensions"].clone();
    assert!(!resumes("2023-01-01"));
    desk.fails(3, "settings suspend --from 2022-02-24 --until 2022-02-23");
    desk.ok("settings suspend --from 2022-02-24");
    assert_eq!(["2022-02-23", "2023-01-01", "2023-01-01"].map(resumes), [false, true, false]);
    assert_eq!(held(), json!([{ "from": "2022-02-24", "until": "2022-12-31" }]));
    assert!(resumes("2022-02-24"));
    assert_eq!(held(), json!([]));
}
