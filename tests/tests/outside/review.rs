//! Looking before a tick bills: drafts, estimates, and what an import changes.

use dohovir_tests::{Desk, eic, hourly_rows};
use serde_json::{Value, json};

fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

/// The first site's readings for the days of March that `days` takes.
fn readings(desk: &Desk, kwh: u32, days: impl Fn(u32) -> bool) {
    let rows = hourly_rows(&format!("{},", eic(1)), "2024-03", |_| kwh);
    let day = |row: &&str| days(row.split(',').nth(1).unwrap()[8..].parse().unwrap());
    desk.write(
        "more.csv",
        format!("site,date,hour,kwh\n{}\n", rows.lines().filter(day).collect::<Vec<_>>().join("\n")),
    );
}

#[test]
fn a_preview_shows_what_goes_and_what_waits_and_records_nothing() {
    let desk = Desk::supplier().with_march(3);
    desk.ok("settings set --review-change-percent 20 --on 2024-04-01");
    desk.ok("contract hold K-2 --reason Doubt --on 2024-04-01");
    readings(&desk, 0, |_| true);
    desk.ok("meter import more.csv --on 2024-04-01");
    let (before, drafts) = (desk.events(), desk.json("invoice preview --on 2024-04-01"));
    assert_eq!(column(&drafts, "flags"), json!([["zero"], ["held"], []]));
    assert_eq!(
        [column(&drafts, "waits"), column(&drafts, "number")],
        [json!([true, true, false]), json!([null, null, null])]
    );
    assert_eq!([&drafts[2]["kwh"], &drafts[2]["mean_price"], &drafts[2]["to_pay"]], ["7430", "5.62857", "50184.34"]);
    desk.ok("invoice preview --on 2024-04-01 --out drafts.csv");
    assert!(std::fs::read_to_string(desk.path("drafts.csv")).unwrap().contains("Вигаданий Млин"));
    assert!(desk.ok("document draft K-2 --on 2024-04-01").contains("invoice-draft-2024-03-K-2.pdf"));
    assert!(desk.fails(3, "document draft K-2 --kind fine --on 2024-04-01").contains("invoice preview"));
    assert_eq!(desk.events(), before);

    assert_eq!(desk.json("invoice approve --month 2024-03 --on 2024-04-01")["approved"], 1);
    assert_eq!(desk.json("invoice approve --month 2024-03 --on 2024-04-01")["events"], 0);
    assert_eq!(column(&desk.json("invoice preview --on 2024-04-01"), "waits"), json!([false, true, false]));
    assert_eq!(desk.json("tick --contract K-1 --on 2024-04-01")["invoices"], 1);
    let tick = desk.json("tick --on 2024-04-01");
    assert_eq!([&tick["invoices"], &column(&tick["blocked"], "flags")], [&json!(1), &json!([["held"]])]);
    desk.ok("audit verify");
}

#[test]
fn an_estimate_fills_only_what_is_missing_and_is_recalled_until_real_readings_replace_all_of_it() {
    let desk = Desk::supplier();
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-03", |_| 4000)));
    desk.ok("series import dam dam.csv --on 2024-04-01");
    desk.ok("series set distribution/north 1000 --from 2024-01-01 --on 2024-02-20");
    desk.write("k.csv", format!("contract,offer,start,name,code,eic,group,distribution,margin\nK-1,dniprostal-vv1,2024-03-01,Млин,99000028,{},A,north,100 UAH/MWh\n", eic(1)));
    desk.ok("contract import k.csv --on 2024-02-20");
    let import = |flags: &str, kwh: u32, days: fn(u32) -> bool| {
        readings(&desk, kwh, days);
        desk.json(&format!("meter import more.csv {flags} --on 2024-04-01"))["changes"][0]["now"].clone()
    };
    let is_recalled = || desk.ok("deadlines --json --on 2024-04-01").contains("readings-estimated");
    import("", 10, |day| day <= 10);
    // 240 real hours of 10 kWh, and 503 estimated ones of 20.
    assert_eq!(import("--estimated", 20, |_| true), "12460");
    assert_eq!(column(&desk.json("invoice preview --on 2024-04-01"), "flags"), json!([["estimated"]]));
    desk.ok("tick --on 2024-04-01");
    assert_eq!(import("", 10, |day| day <= 30), "7660");
    assert!(is_recalled());
    import("", 20, |day| day == 31);
    assert!(!is_recalled());
    desk.ok("tick --on 2024-04-01");
    assert_eq!(column(&desk.json("invoice list"), "estimated"), json!([true, false]));
    desk.ok("audit verify");
}

#[test]
fn an_import_says_what_it_replaces_and_what_that_will_cost() {
    let desk = Desk::supplier().with_march(2);
    desk.ok("tick --on 2024-04-01");
    readings(&desk, 20, |_| true);
    let answer = desk.json("meter import more.csv --dry-run --on 2024-04-02");
    assert_eq!(
        answer["changes"],
        json!([{"site": eic(1), "series": null, "month": "2024-03", "was": "7430", "now": "14860"}])
    );
    // 14860 kWh cost 59440.00 + 1486.00 + 7854.55 + 14860.00, and 100368.66 with VAT.
    assert_eq!([&answer["corrections"], &answer["corrections_total"]], [&json!(1), &json!("50184.32")]);

    // From the 31st, 230 kWh of each contract cost 1.00 more.
    let said = desk.ok("series set distribution/north 2000 --from 2024-03-31 --on 2024-04-02");
    assert!(said.contains("2024-03: 1000 → 2000") && said.contains("correct 2 invoice(s), by 552.00 UAH"), "{said}");
    assert_eq!(desk.json("series set distribution/north 3000 --from 2024-04-01 --on 2024-04-02")["corrections"], 0);
}

#[test]
fn likely_slips_get_a_note_and_a_flag() {
    let desk = Desk::supplier();
    desk.write("k.csv", format!("contract,offer,start,name,code,annual_kwh,eic,group,distribution\nK-1,volyn-loyalna-2,2024-03-01,Млин,99000028,12000,{},B,nroth\n", eic(1)));
    desk.ok("contract import k.csv --on 2024-02-10");
    for month in ["2024-01", "2024-03"] {
        desk.ok(&format!("series set purchase-average 4000 --month {month} --on 2024-02-10"));
    }
    assert!(!desk.run("volume declare K-1 99999 --month 2024-03 --on 2024-02-10").err.contains("hundred times"));
    assert!(desk.run("volume declare K-1 100000 --month 2024-03 --on 2024-02-10").err.contains("hundred times"));
    assert_eq!(desk.json("invoice preview --on 2024-02-20")[0]["flags"], json!(["unusual-volume", "unknown-tariff"]));
    desk.write("month.csv", format!("site,month,kwh\n{},2024-03,1000\n", eic(1)));
    assert!(desk.run("meter import month.csv --on 2024-03-31").err.contains("2024-03 has not ended"));
    assert_eq!(
        desk.json("invoice preview --month 2024-03 --on 2024-04-04")[0]["flags"],
        json!(["early-reading", "unknown-tariff"])
    );
}
