use dohovir_domain::Money;
use dohovir_tests::{CODES, Desk, eic, hourly_rows};
use serde_json::{Value, json};

#[test]
fn a_month_is_billed_paid_and_settled() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let invoice = &desk.json("invoice list")[0];
    assert_eq!((&invoice["number"], &invoice["net"]), (&json!("2024-000001"), &json!("41820.28")));
    assert_eq!(invoice["payable"], json!([{ "due": "2024-04-10", "amount": "50184.34" }]));

    desk.ok("payment record K-1 50184.34 --month 2024-03 --on 2024-04-10");
    let energy = &desk.json("balance K-1 --on 2024-04-11")["energy"];
    assert_eq!((&energy["owed"], &energy["credit"]), (&json!("0.00"), &json!("0.00")));
}

#[test]
fn repeats_and_dry_runs_record_nothing() {
    let desk = Desk::supplier().with_march(2);
    let before = desk.events();
    assert_eq!(desk.json("tick --from 2024-03-30 --on 2024-04-01 --dry-run")["invoices"], 2);
    assert_eq!(desk.events(), before);

    desk.ok("tick --on 2024-04-01");
    let billed = desk.events();
    for repeat in [
        "init supplier.toml",
        "contract import contracts.csv",
        "series import dam dam.csv",
        "meter import readings.csv",
        "tick --on 2024-04-01",
        "payment record K-1 5 --dry-run",
    ] {
        desk.ok(repeat);
        assert_eq!(desk.events(), billed, "{repeat}");
    }
}

#[test]
fn a_missing_hour_blocks_one_invoice_until_it_comes() {
    let desk = Desk::supplier().with_march(2);
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-04", |_| 4000)));
    let readings: String = [1, 2].map(|n| hourly_rows(&format!("{},", eic(n)), "2024-04", |_| 10)).concat();
    let lost = format!("{},2024-04-17,5,10\n", eic(2));
    desk.write("readings.csv", format!("site,date,hour,kwh\n{}", readings.replace(&lost, "")));
    desk.ok("series import dam dam.csv");
    desk.ok("meter import readings.csv");

    let blocked = &desk.json("tick --on 2024-05-01")["blocked"];
    let reason =
        format!("the readings of site {} lack hour 5 of 2024-04-17 (give it with `meter import FILE`)", eic(2));
    assert_eq!(
        *blocked,
        json!([{ "contract": "K-2", "month": "2024-04", "invoice": "final invoice", "reason": reason }])
    );
    assert_eq!(desk.json("invoice list --month 2024-04").as_array().unwrap().len(), 1);

    desk.write("lost.csv", format!("site,date,hour,kwh\n{lost}")).ok("meter import lost.csv");
    assert_eq!(desk.json("tick --on 2024-05-02")["blocked"], json!([]));
    // 7200 kWh × (4000 + 100 + 528.57 + 1000) UAH/MWh = 28800.00 + 720.00 + 3805.70 + 7200.00
    assert_eq!(desk.json("invoice list --month 2024-04 --contract K-2")[0]["net"], "40525.70");
}

#[test]
fn an_explanation_keeps_the_inputs_of_its_invoice_and_its_hours_add_up() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    desk.ok("series set dam -250 --date 2024-03-31 --hour 23 --on 2024-04-02");
    desk.ok("tick --on 2024-04-02");

    // One hour of 10 kWh goes from 4000 to −250 UAH/MWh: 42.50 less.
    for (number, last_price, energy) in [("2024-000001", "4000", 2_972_000), ("2024-000002", "-250", 2_967_750)] {
        let explained = desk.json(&format!("invoice explain {number} --hours"));
        let hours = explained["hours"][0]["hours"].as_array().unwrap();
        let kopecks = |hour: &Value| hour["costs"][0]["cost"].as_str().unwrap().parse::<Money>().unwrap().kopecks();
        assert_eq!((hours.len(), &hours[742]["costs"][0]["price"]), (743, &json!(last_price)));
        assert_eq!((hours.iter().map(kopecks).sum::<i128>(), &explained["reproduced"]), (energy, &json!(true)));
    }
    assert_eq!(desk.json("invoice show 2024-000002")["total"], "-51.00");
}

#[test]
fn a_rate_used_past_its_known_day_warns_until_it_is_confirmed() {
    let desk = Desk::supplier();
    let charges = "late-charges calculate 1000 --due 2030-01-01 --on 2030-01-10";
    assert!(desk.run(charges).err.contains("`dohovir series set nbu-rate VALUE --from DATE`"));
    desk.ok("series confirm nbu-rate --through 2030-01-10");
    assert_eq!(desk.run(charges).err, "");
}

#[test]
fn a_site_that_changes_hands_in_mid_month_is_billed_to_each_holder() {
    let desk = Desk::supplier();
    let header = "contract,offer,start,name,code,eic,group,annual_kwh";
    let application = |id: &str, start: &str, code: &str| {
        format!("{header}\n{id},volyn-loyalna-2,{start},ТОВ «Вигадка»,{code},{},B,9000\n", eic(1))
    };
    desk.write("first.csv", application("K-1", "2024-03-01", CODES[0])).ok("contract import first.csv --on 2024-02-01");
    desk.ok("contract terminate K-1 --from 2024-03-11 --on 2024-02-02");
    desk.write("second.csv", application("K-2", "2024-03-11", CODES[1]))
        .ok("contract import second.csv --on 2024-02-03");
    desk.ok("series set purchase-average 4000 --month 2024-03");

    desk.write("whole.csv", format!("site,month,kwh\n{},2024-03,300\n", eic(1)));
    assert!(desk.fails(4, "meter import whole.csv").contains("`contract` column"));
    desk.write("parts.csv", format!("site,month,kwh,contract\n{0},2024-03,100,K-1\n{0},2024-03,200,K-2\n", eic(1)))
        .ok("meter import parts.csv");
    desk.ok("tick --on 2024-04-04");
    let energy = |id: &str| desk.json(&format!("invoice list --contract {id}"))[0]["lines"][0]["amount"].clone();
    assert_eq!((energy("K-1"), energy("K-2")), (json!("400.00"), json!("800.00")));
}

/// A close reads an old contract without its settled months. April is there because the last month with any use stays.
#[test]
fn a_month_long_past_is_still_corrected_for_a_reading_a_price_or_a_site() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("series set distribution/south 1200 --from 2024-01-01 --on 2024-04-01");
    desk.ok("tick --on 2024-04-01");
    desk.ok("payment record K-1 120000 --on 2024-04-02");
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-04", |_| 4000)));
    desk.write("april.csv", format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(1)), "2024-04", |_| 10)));
    desk.ok("series import dam dam.csv --on 2024-05-01");
    desk.ok("meter import april.csv --on 2024-05-01");
    assert_eq!(desk.json("tick --on 2024-05-01")["invoices"], 1);
    desk.write("reading.csv", format!("site,date,hour,kwh\n{},2024-03-01,1,110\n", eic(1)));
    desk.write("price.csv", "date,hour,value\n2024-03-01,2,5000\n");
    let changes = [
        // 100 kWh more: 400.00 + 10.00 + (3980.13 − 3927.28) + 100.00.
        ("meter import reading.csv".to_string(), vec!["562.85"]),
        ("series import dam price.csv".to_string(), vec!["10.00"]),
        // March's 7530 kWh and April's 7200, at 200 UAH/MWh more.
        (format!("site change K-1 {} --distribution south", eic(1)), vec!["1506.00", "1440.00"]),
    ];
    for ((change, nets), month) in changes.iter().zip(6..) {
        let payments: String = (1..=24).map(|uah| format!("K-1,2024-0{month}-09,{uah}\n")).collect();
        desk.write("payments.csv", format!("contract,date,amount\n{payments}"));
        desk.ok(&format!("payment import payments.csv --on 2024-0{month}-09"));
        assert_eq!(desk.json(&format!("tick --on 2024-0{month}-10"))["invoices"], 0);
        desk.ok("audit verify");

        desk.ok(&format!("{change} --on 2024-0{month}-11"));
        assert_eq!(desk.json(&format!("tick --on 2024-0{}-01", month + 1))["invoices"], nets.len(), "{change}");
        let corrections = desk.json("invoice list --kind correction");
        for (net, place) in nets.iter().zip(month - 6..) {
            assert_eq!(corrections[place]["net"], *net);
        }
    }
    desk.ok("audit verify");
}

#[test]
fn a_site_cannot_be_changed_out_of_the_offer_that_billed_it() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("contract amend K-1 --annual-kwh 90000 --on 2024-04-01");
    desk.ok("contract switch K-1 --offer volyn-loyalna-2 --on 2024-04-01");
    let refusal = desk.fails(3, &format!("site change K-1 {} --group B --on 2024-05-02", eic(1)));
    assert!(refusal.contains("dniprostal-vv1 is for group A only"), "{refusal}");
}

#[test]
fn an_imported_payment_is_held_against_invoices_of_settled_months_too() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    desk.ok("payment record K-1 60000 --on 2024-04-02");
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-04", |_| 4000)));
    let idle = hourly_rows(&format!("{},", eic(1)), "2024-04", |_| 0).replacen(",0\n", ",10\n", 1);
    desk.write("april.csv", format!("site,date,hour,kwh\n{idle}"));
    desk.ok("series import dam dam.csv --on 2024-05-01");
    desk.ok("meter import april.csv --on 2024-05-01");
    desk.ok("tick --on 2024-05-01");
    let payments: String = (1..=24).map(|uah| format!("K-1,2024-06-09,{uah}\n")).collect();
    desk.write("payments.csv", format!("contract,date,amount\n{payments}"))
        .ok("payment import payments.csv --on 2024-06-09");

    // April's invoice is of 67.54, and March's of 50184.34.
    for (amount, is_odd) in [(50_000, false), (50_000_000, true)] {
        desk.write("one.csv", format!("contract,date,amount\nK-1,2024-06-10,{amount}\n"));
        let ran = desk.run("payment import one.csv --on 2024-06-10");
        assert_eq!((ran.code, (ran.out + &ran.err).contains("a thousand times off")), (0, is_odd), "{amount}");
    }
}
