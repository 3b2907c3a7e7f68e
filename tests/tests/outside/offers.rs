//! Offers as files: checking, publishing, comparing, and testing a bill against one.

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
            .filter(|one| one["what"].as_str().unwrap().contains(part))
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
        "id = \"mine\"\nextends = \"volyn-loyalna-2\"\nprice.margin.rate.fixed = \"0.04\"\nadvance.isue_day = 18\n",
    );
    let message = desk.fails(4, "offer check mine.toml");
    assert!(message.contains("mine.toml, row 3") && message.contains("needs its unit"), "{message}");
    assert!(message.contains("mine.toml, row 4") && message.contains("isue_day"), "{message}");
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
    assert_eq!((&published["binds_from"], &published["contracts"]), (&json!("2024-05-01"), &json!(1)));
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

fn offer<'a>(comparison: &'a Value, id: &str) -> &'a Value {
    comparison["offers"].as_array().unwrap().iter().find(|one| one["offer"] == id).unwrap()
}

#[test]
fn a_comparison_equals_the_invoices_for_the_own_offer_and_counts_distribution_for_all() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let events = desk.events();
    let compared = desk.json("offer compare K-1 --set purchase-average=3900 --on 2024-04-10");
    let own = offer(&compared, "dniprostal-vv1");
    assert_eq!(
        (&own["own"], &own["cost"]["invoiced"], &own["cost"]["tied_up"]),
        (&json!(true), &json!("50184.34"), &json!("0.00"))
    );

    // 7430 kWh: 28977.00 + 260.05 + 3927.28 = 33164.33, or 39797.20 with VAT; and 8916.00 to the grid operator.
    let volyn = &offer(&compared, "volyn-loyalna-2")["cost"];
    assert_eq!(
        (&volyn["invoiced"], &volyn["total"], &volyn["items"]["distribution"]),
        (&json!("39797.20"), &json!("48713.20"), &json!("7430.00"))
    );
    // Half of 7430 kWh × 4463.57 is 16582.16, or 19898.59 with VAT. It is paid on 26 February, 45 days before 11 April.
    assert_eq!((&volyn["advances"], &volyn["tied_up"]), (&json!("19898.59"), &json!("28885.05")));
    assert_eq!(compared["offers"][0]["offer"], "volyn-loyalna-2");

    assert!(offer(&compared, "mykolaiv-7ab")["not_open"].as_str().unwrap().contains("2022-12-31"));
    assert!(offer(&compared, "platforma4-a1")["missing"].as_str().unwrap().contains("no hourly plan"));
    assert_eq!((&compared["switch_from"], &compared["last_notice_day"]), (&json!("2024-05-01"), &json!("2024-04-10")));
    assert_eq!(desk.events(), events);
}

#[test]
fn a_file_of_readings_is_compared_and_a_bill_checked_with_no_store() {
    let desk = Desk::bare();
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-04", |_| 4000)));
    for (name, kwh) in [("readings.csv", 12), ("plan.csv", 10)] {
        desk.write(name, format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(1)), "2024-04", |_| kwh)));
    }
    let inputs =
        "--readings readings.csv --plan plan.csv --series dam=dam.csv --distribution own --set distribution/own=1000";
    // Each of 720 hours is 1 kWh over the band: 720 × 20% × 4 UAH = 576.00.
    let compared = desk.json(&format!("offer compare {inputs}"));
    assert_eq!(offer(&compared, "platforma4-a1")["cost"]["items"]["deviation"], "576.00");

    // With no tariff known, distribution is in no offer's total: 34560.00 + 576.00 + 4320.00 + 4566.84 = 44022.84.
    let bare = desk.json("offer compare --readings readings.csv --plan plan.csv --series dam=dam.csv");
    assert_eq!(offer(&bare, "platforma4-a1")["cost"]["net"], "44022.84");

    let check = |amounts: &str| desk.json(&format!("invoice check --offer platforma4-a1 {inputs} {amounts}"));
    assert_eq!(check("--billed energy=34560.00 --billed deviation=576.00")["matches"], true);
    let wrong = check(&format!("--billed {}:deviation=1152.00 --billed service=50", eic(1)));
    let differences: Vec<_> = wrong["lines"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|line| !line["difference"].is_null())
        .map(|line| json!([line["item"], line["difference"]]))
        .collect();
    assert_eq!(
        (json!(differences), &wrong["matches"]),
        (json!([["deviation", "576.00"], ["service", "50.00"]]), &json!(false))
    );
    assert!(
        desk.fails(3, "invoice check --offer platforma4-a1 --readings readings.csv --billed total=1")
            .contains("--series")
    );
    assert!(!desk.path("store").exists());
}
