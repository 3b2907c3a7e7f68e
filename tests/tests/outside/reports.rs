//! Deadlines, aging and statements, on March's invoices of 50184.34 that are due on 2024-04-10.

use dohovir_tests::Desk;
use serde_json::{Value, json};

fn billed(contracts: u32) -> Desk {
    let desk = Desk::supplier().with_march(contracts);
    desk.ok("tick --on 2024-04-01");
    desk
}

fn deadlines(desk: &Desk, day: &str) -> Vec<String> {
    let line = |one: &Value| ["date", "contract", "who", "kind"].map(|field| one[field].as_str().unwrap()).join(" ");
    desk.json(&format!("deadlines --days 10 --on {day}")).as_array().unwrap().iter().map(line).collect()
}

#[test]
fn the_morning_list_follows_a_debt_from_due_to_disconnection() {
    let desk = billed(1);
    assert_eq!(
        deadlines(&desk, "2024-04-02"),
        [
            "2024-03-19 K-1 consumer volume-missing",
            "2024-04-10 K-1 consumer payment-due",
            "2024-04-10 K-1 consumer last-day-for-notice"
        ]
    );
    desk.ok("volume declare K-1 7000 --month 2024-04 --on 2024-04-02");
    desk.ok("volume declare K-1 7000 --month 2024-05 --on 2024-04-02");
    desk.ok("tick --on 2024-04-11");
    assert_eq!(
        deadlines(&desk, "2024-04-24"),
        ["2024-04-10 K-1 consumer overdue", "2024-04-24 K-1 consumer disconnection-coming"]
    );
    assert_eq!(
        deadlines(&desk, "2024-04-25"),
        ["2024-04-10 K-1 consumer overdue", "2024-04-25 K-1 supplier disconnection-allowed"]
    );

    desk.ok("disconnection execute K-1 --on 2024-04-25");
    desk.ok("payment record K-1 50200 --on 2024-04-26");
    desk.ok("settings set --refund-working-days 3");
    desk.ok("refund request K-1 --on 2024-04-29");
    assert_eq!(
        deadlines(&desk, "2024-05-01"),
        [
            "2024-05-01 K-1 supplier inputs-missing",
            "2024-05-01 K-1 supplier reconnection-owed",
            "2024-05-02 K-1 supplier refund-owed",
            "2024-05-11 K-1 consumer last-day-for-notice"
        ]
    );
}

#[test]
fn an_invoice_that_could_be_issued_is_owed_by_the_supplier() {
    let desk = Desk::supplier().with_march(1);
    let owed = desk
        .json("deadlines --on 2024-04-02")
        .as_array()
        .unwrap()
        .iter()
        .find(|one| one["kind"] == "invoice-owed")
        .cloned()
        .unwrap();
    assert_eq!((&owed["who"], &owed["amount"]), (&json!("supplier"), &json!("50184.34")));
}

#[test]
fn debt_ages_by_whole_days_past_its_due_date() {
    let desk = billed(2);
    desk.ok("payment record K-1 184.34 --on 2024-04-05");
    for (day, bucket) in [
        ("2024-04-10", "not_due"),
        ("2024-04-11", "days_1_30"),
        ("2024-05-10", "days_1_30"),
        ("2024-05-11", "days_31_60"),
        ("2024-07-09", "days_61_90"),
        ("2024-07-10", "days_over_90"),
    ] {
        let report = desk.json(&format!("report aging --on {day}"));
        assert_eq!(
            (&report["total"][bucket], &report["total"]["total"]),
            (&json!("100184.34"), &json!("100184.34")),
            "{day}"
        );
        assert_eq!(report["contracts"][0]["contract"], "K-2", "the larger debt comes first");
    }
}

#[test]
fn a_statement_carries_its_balance_from_period_to_period() {
    let desk = billed(1);
    desk.ok("payment record K-1 20000 --on 2024-04-09");
    desk.ok("payment record K-1 777 --on 2024-04-10");
    desk.ok("payment reverse K-1 2 --reason Mistake");
    desk.ok("payment record K-1 31000 --on 2024-04-10");
    desk.ok("refund record K-1 815.66 --on 2024-04-12");
    let figures = |period: &str| {
        let energy = &desk.json(&format!("statement K-1 {period}"))["energy"];
        ["opening", "billed", "paid", "closing"].map(|field| energy[field].as_str().unwrap().to_owned())
    };
    assert_eq!(figures("--until 2024-04-09"), ["0.00", "50184.34", "20000.00", "30184.34"]);
    assert_eq!(figures("--from 2024-04-10 --until 2024-04-11"), ["30184.34", "0.00", "31000.00", "-815.66"]);
    assert_eq!(figures("--from 2024-04-12"), ["-815.66", "0.00", "-815.66", "0.00"]);
}

#[test]
fn contracts_are_found_by_any_part_and_paged() {
    let desk = Desk::supplier().with_march(3);
    let ids = |flags: &str| {
        desk.json(&format!("contract list {flags}"))
            .as_array()
            .unwrap()
            .iter()
            .map(|one| one["contract"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(ids("--search МЛИН --offset 1 --limit 1"), ["K-2"]);
    assert_eq!(ids(&format!("--search {}", dohovir_tests::eic(3))), ["K-3"]);
    assert_eq!(ids("--status pending --on 2024-02-25 --offset 2"), ["K-3"]);
    assert!(ids("--on 2024-02-19").is_empty());
}

#[test]
fn output_into_a_closed_pipe_ends_quietly() {
    let desk = Desk::supplier();
    for line in ["audit export", "completions bash", "offer list", "offer list --json", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = desk.command(line).stdout(writer).output().unwrap();
        assert_eq!((ran.status.code(), String::from_utf8(ran.stderr).unwrap()), (Some(0), String::new()), "{line}");
    }
}

#[test]
fn a_payment_recorded_late_shows_that_a_disconnection_had_no_grounds() {
    let desk = Desk::supplier().with_march(2);
    desk.ok("tick --from 2024-04-01 --on 2024-05-01");
    let refused = desk.fails(3, "disconnection execute K-1 --on 2024-04-30");
    assert!(refused.contains("before the invoice 2024-00000") && refused.contains("of 2024-05-01"), "{refused}");
    let unfounded = |id: &str, paid: &str| {
        desk.ok(&format!("disconnection execute {id} --on 2024-05-02"));
        let told = desk.ok(&format!("payment record {id} 50184.34 --on {paid}"));
        let listed = desk.ok(&format!("deadlines --contract {id} --on 2024-05-06 --json"));
        (told.contains("for a debt that had been paid"), listed.contains("unfounded-disconnection"))
    };
    assert_eq!(unfounded("K-1", "2024-04-09"), (true, true));
    assert_eq!(unfounded("K-2", "2024-05-03"), (false, false));
}

#[test]
fn a_search_finds_a_contract_by_what_it_had_on_the_day_and_at_the_moment() {
    let desk = Desk::supplier().with_march(1);
    let last: serde_json::Value = serde_json::from_str(desk.ok("audit export").lines().last().unwrap()).unwrap();
    let site = dohovir_tests::eic(7);
    desk.ok("contract amend K-1 --name 'ТОВ «Пекарня»' --on 2024-03-10");
    desk.ok(&format!("site add K-1 {site} --group A --distribution north --from 2024-04-01 --on 2024-03-10"));
    let found = |when: &str| {
        ["млин", "пекарня", &site]
            .map(|text| desk.json(&format!("contract list --search {text} {when}")).as_array().unwrap().len())
    };
    assert_eq!(found("--on 2024-03-09"), [1, 0, 0]);
    assert_eq!(found("--on 2024-03-10"), [0, 1, 1]);
    assert_eq!(found(&format!("--on 2024-03-10 --known-at {}", last["recorded"])), [1, 0, 0]);
}
