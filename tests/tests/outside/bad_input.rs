//! Each wrong input gets its exit code and a message that names the cause, and records nothing.

use dohovir_tests::{CODES, Desk, eic};
use serde_json::{Value, json};

#[test]
fn a_wrong_file_names_its_row_and_column_and_none_of_it_is_recorded() {
    let desk = Desk::supplier().with_march(1);
    let (events, site) = (desk.events(), eic(1));
    for (row, column, cause) in [
        (format!("{},2024-03-01,2,5", eic(9)), None, "no contract has the site"),
        (format!("{site},2024-03-01,2,-5"), Some("kwh"), "negative"),
        (format!("{site},2024-03-01,25,5"), Some("hour"), "25"),
        (format!("{site},2024-03-01,1,8"), Some("kwh"), "7"),
        (format!("{site},2024-03-01,2,99999999999999999999"), Some("kwh"), "too large"),
        (format!("{site},2024-02-30,2,5"), Some("date"), "2024-02-30"),
    ] {
        desk.write("wrong.csv", format!("site,date,hour,kwh\n{site},2024-03-01,1,7\n{row}\n"));
        let ran = desk.run("meter import wrong.csv --json");
        let error = &serde_json::from_str::<Value>(&ran.out).unwrap()["error"];
        assert_eq!((ran.code, &error["file"], &error["row"]), (4, &json!("wrong.csv"), &json!(3)), "{error}");
        assert!(column.is_none_or(|column| error["column"] == column), "{error}");
        assert!(error["message"].as_str().unwrap().contains(cause), "{error}");
    }
    assert_eq!(desk.events(), events);
}

#[test]
fn one_refused_application_stops_the_whole_portfolio() {
    let desk = Desk::supplier();
    let header = "contract,offer,start,name,code,eic,group,distribution,margin";
    let row = |id: &str, site: u32, margin: &str| {
        format!("{id},dniprostal-vv1,2024-03-01,ТОВ «Вигадка»,{},{},A,north,{margin}", CODES[0], eic(site))
    };
    let events = desk.events();
    for (second, code, cause) in
        [(row("K-2", 2, "100"), 4, "unit"), (row("K-2", 1, "100 UAH/MWh"), 3, "supplied under K-1")]
    {
        desk.write("all.csv", format!("{header}\n{}\n{second}\n", row("K-1", 1, "100 UAH/MWh")));
        let message = desk.fails(code, "contract import all.csv --on 2024-02-20");
        assert!(message.contains("all.csv, row 3") && message.contains(cause), "{message}");
    }
    assert_eq!(desk.events(), events);
}

#[test]
fn nothing_is_recorded_for_a_day_that_has_not_come() {
    let desk = Desk::supplier().with_march(1);
    let events = desk.events();
    desk.write("readings.csv", format!("site,date,hour,kwh\n{},2099-01-05,1,7\n", eic(1)));
    desk.write("payments.csv", "contract,date,amount\nK-1,2099-01-05,10\n");
    for command in [
        "payment record K-1 10 --on 2099-01-05",
        "tick --on 2099-01-05",
        "meter import readings.csv",
        "payment import payments.csv",
    ] {
        assert!(desk.fails(3, command).contains("2099-01-05 has not come"), "{command}");
    }
    assert_eq!(desk.json("balance K-1 --on 2099-01-05")["energy"]["owed"], "0.00");
    assert_eq!(desk.events(), events);
}

#[test]
fn wrong_usage_and_unknown_names_have_their_own_codes() {
    let desk = Desk::supplier().with_march(1);
    for (command, exit, code) in [
        ("payment record K-1 1,000", 2, "usage"),
        ("volume declare K-1 -5 --month 2024-04", 2, "usage"),
        ("payment record K-1 5 --known-at 2024-04-01", 2, "usage"),
        ("payment record K-1 -5", 3, "not-positive"),
        ("balance K-9", 3, "unknown-contract"),
        ("invoice show 2024-000009", 3, "unknown-invoice"),
        ("series set vat 0.2 --from 2024-01-01", 3, "out-of-range"),
        ("series set dam 5 --month 2024-01", 3, "series-kind"),
        ("meter import absent.csv", 4, "bad-file"),
        ("balance K-1 --data elsewhere", 1, "fault"),
    ] {
        let ran = desk.run(&format!("{command} --json"));
        assert_eq!(
            (ran.code, &serde_json::from_str::<Value>(&ran.out).unwrap()["error"]["code"]),
            (exit, &json!(code)),
            "{command}"
        );
    }
    assert!(!desk.path("elsewhere").exists());
}

#[test]
fn a_bad_file_is_told_with_place_cause_and_consequence() {
    let desk = Desk::supplier().with_march(1);
    desk.write("march.csv", format!("site,month,kwh\n{},2024-03,7430\n", eic(1)));
    assert_eq!(
        desk.fails(4, "meter import march.csv"),
        format!(
            "bad file: march.csv, row 2: the site {} is in group A, so it needs readings by the hour: site,date,hour,kwh\n  Nothing of it is recorded.\n",
            eic(1)
        )
    );
}

#[test]
fn overdue_debt_refuses_a_consumers_import_onto_an_offer_for_those_without() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let row = |n: u32, code: &str| format!("N-{n},volyn-loyalna-2,2024-05-01,ТОВ «Вигадка»,{code},{},B,9000\n", eic(n));
    let rows = [row(2, CODES[1]), row(3, CODES[1]), row(4, CODES[0]), row(5, CODES[0])].concat();
    desk.write("more.csv", format!("contract,offer,start,name,code,eic,group,annual_kwh\n{rows}"));
    let message = desk.fails(3, "contract import more.csv --on 2024-04-11");
    assert!(message.contains("row 4") && message.contains("50184.34 UAH is overdue under K-1"), "{message}");
    assert_eq!(desk.json("contract import more.csv --on 2024-04-10")["new"], 4);
}
