//! The business day and the time of recording, in queries and in a contract's history.

use dohovir_tests::Desk;
use serde_json::Value;

use super::support::*;

/// An invoice of 50184.34 falls due on 10 April. A payment of 10 May is keyed in only after the tick of 12 May.
/// Gives the moment at which that tick was recorded.
fn paid_but_not_yet_known() -> (Desk, String) {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01 --actor scheduler");
    desk.ok("tick --on 2024-05-12 --actor scheduler");
    let moment = events(&desk).last().unwrap()["recorded"].as_str().unwrap().into();
    desk.ok("payment record K-1 50184.34 --month 2024-03 --on 2024-05-10 --actor cashier");
    (desk, moment)
}

#[test]
fn what_was_believed_on_12_may_is_not_what_is_now_known_of_it() {
    let (desk, then) = paid_but_not_yet_known();
    let both = |query: &str| {
        [format!("--known-at {then}"), String::new()]
            .map(|known| desk.json(&format!("{query} --on 2024-05-12 {known}")))
    };
    let [believed, known] = both("balance K-1");
    assert_eq!([&believed["energy"]["overdue"], &known["energy"]["overdue"]], ["50184.34", "0.00"]);
    let [believed, known] = both("contract show K-1");
    assert_eq!([&believed["warning"]["issued"], &known["warning"]], [&Value::from("2024-05-12"), &Value::Null]);
    for query in ["history K-1", "invoice list", "statement K-1", "late-charges show K-1", "report aging", "deadlines"]
    {
        let [believed, known] = both(query);
        assert_ne!(believed, known, "`{query}`");
    }
    assert_eq!(desk.json("balance K-1 --on 2024-05-09")["energy"]["overdue"], "50184.34");
    assert!(!desk.ok(&format!("audit export --known-at {then}")).contains("PaymentReceived"));
}

#[test]
fn nothing_is_known_before_it_is_recorded_and_nothing_is_recorded_in_the_past() {
    let desk = Desk::supplier().with_march(1);
    assert!(desk.fails(3, "balance K-1 --known-at 2024-05-12").contains("There is no contract K-1"));
    assert!(desk.fails(2, "payment record K-1 1 --known-at 2024-05-12").contains("for queries only"));
}

#[test]
fn history_is_filtered_by_kind_period_and_actor() {
    let (desk, _) = paid_but_not_yet_known();
    let told = |filter: &str| {
        let entries = desk.json(&format!("history K-1 {filter}"));
        let entry = |one: &Value| format!("{} {}", one["date"].as_str().unwrap(), one["event"].as_str().unwrap());
        entries.as_array().unwrap().iter().map(entry).collect::<Vec<_>>()
    };
    assert_eq!(told("--kind payment"), ["2024-05-10 PaymentReceived"]);
    assert_eq!(told("--kind reading,payment"), ["2024-04-01 ReadingsRecorded", "2024-05-10 PaymentReceived"]);
    assert_eq!(told("--until 2024-03-01"), ["2024-02-20 Accepted", "2024-03-01 SupplyStarted"]);
    assert_eq!(told("--on 2024-02-29"), ["2024-02-20 Accepted"]);
    assert_eq!(told("--from 2024-05-10 --until 2024-05-10"), ["2024-05-10 PaymentReceived"]);
    assert_eq!(told("--recorded-by scheduler --kind invoice --until 2024-04-30"), ["2024-04-01 InvoiceIssued"]);
    assert_eq!(told("--recorded-by nobody"), [""; 0]);

    let page = desk.ok("history K-1 --kind payment");
    assert!(["2024-05-10", "cashier", "50184.34", "Recorded"].iter().all(|word| page.contains(word)), "{page}");
}
