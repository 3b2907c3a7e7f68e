//! Offers as files: checking and publishing.

use dohovir_tests::{Desk, eic, hourly_rows, project};
use serde_json::{Value, json};

#[test]
fn offers_are_shown_and_checked_with_no_store() {
    let desk = Desk::bare();
    assert_eq!(desk.json("offer list").as_array().unwrap().len(), 5);
    for file in std::fs::read_dir(project().join("examples/offers")).unwrap() {
        assert!(desk.ok(&format!("offer check {:?}", file.unwrap().path())).contains("no mistakes"));
    }
    // 25 February 2024 and 10 March are Sundays.
    let calendar = desk.json("offer show khmelnytskyi-1c2 --month 2024-03")["calendar"].clone();
    let dates = |part: &str| {
        calendar
            .as_array()
            .unwrap()
            .iter()
            .filter(|one| one["text"].as_str().unwrap().contains(part))
            .map(|one| one["date"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(dates("is paid by now"), ["2024-02-26", "2024-03-11", "2024-03-20", "2024-03-28"]);
    assert_eq!(dates("final invoice is due"), ["2024-04-12"]);
    assert!(!desk.path("store").exists());
}

#[test]
fn each_mistake_of_an_offer_is_told_at_its_line() {
    let desk = Desk::bare();
    desk.write(
        "mine.toml",
        "id = \"mine\"\nextends = \"volyn-loyalna-2\"\nprice.margin.rate.fixed = \"0.04\"\nadvance.isue_day = 18\ntitle = \"Моя\"\n",
    );
    let message = desk.fails(4, "offer check mine.toml");
    assert!(
        message.contains("mine.toml, line 3, key `price.margin.rate.fixed`") && message.contains("needs its unit"),
        "{message}"
    );
    assert!(message.contains("mine.toml, line 4") && message.contains("isue_day"), "{message}");

    let error = serde_json::from_str::<Value>(&desk.run("offer check mine.toml --json").out).unwrap()["error"].clone();
    let places: Vec<_> =
        error["mistakes"].as_array().unwrap().iter().map(|one| json!([one["row"], one["column"]])).collect();
    assert_eq!(json!(places), json!([[3, "price.margin.rate.fixed"], [4, "advance.isue_day"]]));
    assert_eq!(error["mistakes"][1]["message"], "unknown key; did you mean `issue_day`?");
}

#[test]
fn a_new_version_binds_after_twenty_days_and_leaves_issued_invoices_alone() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let issued = desk.json("invoice explain 2024-000001");
    desk.write(
        "new.toml",
        "id = \"dniprostal-vv1\"\nextends = \"dniprostal-vv1\"\nprice.margin.rate.fixed = \"200 UAH/MWh\"\n",
    );
    assert_eq!(desk.json("offer publish new.toml --on 2024-04-12 --dry-run")["binds_from"], "2024-06-01");
    let published = desk.json("offer publish new.toml --on 2024-04-11");
    assert_eq!((&published["binds_from"], &published["contract_count"]), (&json!("2024-05-01"), &json!(1)));
    assert_eq!(desk.json("offer publish new.toml --on 2024-04-12")["events"], 0);

    let hours =
        |prefix: &str, value: u32| ["2024-04", "2024-05"].map(|month| hourly_rows(prefix, month, |_| value)).concat();
    desk.write("dam.csv", format!("date,hour,value\n{}", hours("", 4000))).ok("series import dam dam.csv");
    desk.write("readings.csv", format!("site,date,hour,kwh\n{}", hours(&format!("{},", eic(1)), 10)))
        .ok("meter import readings.csv");
    desk.ok("tick --on 2024-06-01");
    let margin =
        |month: &str| desk.json(&format!("invoice list --kind final --month {month}"))[0]["lines"][1]["amount"].clone();
    assert_eq!((margin("2024-04"), margin("2024-05")), (json!("720.00"), json!("1488.00")));
    assert_eq!(desk.json("invoice explain 2024-000001"), issued);
    desk.ok("audit verify");
}
