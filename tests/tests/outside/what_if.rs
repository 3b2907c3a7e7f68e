//! Comparing offers on a load, and testing somebody else's bill.

use dohovir_tests::{Desk, eic, hourly_rows, project};
use serde_json::{Value, json};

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
    let wrong = check(&format!("--billed {}:deviation=1152.00 --billed other=50", eic(1)));
    let differences: Vec<_> = wrong["lines"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|line| !line["difference"].is_null())
        .map(|line| json!([line["item"], line["difference"]]))
        .collect();
    assert_eq!(
        (json!(differences), &wrong["matches"]),
        (json!([["deviation", "576.00"], ["other", "50.00"]]), &json!(false))
    );
    assert!(
        desk.fails(3, "invoice check --offer platforma4-a1 --readings readings.csv --billed total=1")
            .contains("--series")
    );
    assert!(!desk.path("store").exists());
}

/// 7200 kWh in April 2024, and an index that rose from 5000 in January to 6000.
fn with_april() -> Desk {
    let desk = Desk::bare();
    let readings = hourly_rows(&format!("{},", eic(1)), "2024-04", |_| 10);
    desk.write("readings.csv", format!("site,date,hour,kwh\n{readings}"));
    desk.write("index.csv", "month,value\n2024-01,5000\n2024-04,6000\n");
    desk.write("indexed.toml", std::fs::read(project().join("examples/offers/indexed.toml")).unwrap());
    desk
}

const INDEXED: &str = "--offer indexed.toml --readings readings.csv --term 'base_price=5 UAH/kWh'";
const VOLYN: &str = "invoice check --offer volyn-loyalna-2 --readings readings.csv";

#[test]
fn an_indexed_bill_is_never_checked_on_a_guessed_month_of_signing() {
    let (desk, check) = (with_april(), format!("invoice check {INDEXED} --billed energy=44928"));
    assert!(desk.fails(3, &format!("{check} --series dam-average=index.csv")).contains("--signed"));
    assert!(desk.fails(3, &format!("{check} --set dam-average=6000 --signed 2024-01")).contains("2024-01"));
    desk.fails(3, &format!("{check} --set dam-average=6000 --signed 2024-05"));
    // 7200 × 5 × 6000 / 5000 × 1.04
    assert_eq!(desk.json(&format!("{check} --series dam-average=index.csv --signed 2024-01"))["matches"], true);
}

#[test]
fn a_comparison_says_when_it_takes_an_indexed_offer_to_be_signed() {
    let (desk, compare) = (with_april(), format!("offer compare {INDEXED} --series dam-average=index.csv"));
    let told = desk.ok(&compare);
    assert!(told.contains("taken as signed in 2024-04") && told.contains("37440.00"), "{told}");
    assert!(told.contains("indexed (file, not open)"), "7200 kWh is under its least volume: {told}");
    let earlier = desk.json(&format!("{compare} --signed 2024-01"));
    assert_eq!(earlier["offers"].as_array().unwrap().len(), 1);
    assert_eq!(earlier["offers"][0]["cost"]["items"]["energy"], "44928.00");
}

#[test]
fn a_slip_in_a_checked_bill_is_refused_or_noted_and_never_called_an_overcharge() {
    let (desk, check) = (with_april(), format!("{VOLYN} --set purchase-average=4000"));
    // 28800.00 + 252.00 + 3805.70 = 32857.70, and a fifth of that.
    assert_eq!(desk.json(&format!("{check} --billed VAT=6571.54 --billed Energy=28800"))["matches"], true);
    for (slip, told) in [
        ("--billed enrgy=5".into(), "it has energy, margin"),
        (format!("--billed {}:energy=5", eic(2)), "no site"),
        (format!("--billed {}:vat=5", eic(1)), "whole bill"),
        (format!("--billed {}:energy=5 --billed energy=5", eic(1)), "site by site"),
        ("--billed net=5 --term 'margn=120 UAH/MWh'".into(), "no term margn"),
        ("--billed net=5 --series dam-avrage=index.csv".into(), "dam-avrage"),
        ("--billed net=5 --paid-late".into(), "no late margin"),
    ] {
        assert!(desk.fails(3, &format!("{check} {slip}")).contains(told), "{slip}");
    }
    let notes = |flags: &str| desk.run(&format!("{VOLYN} --billed net=5 {flags}")).err;
    assert_eq!(notes("--set purchase-average=4000"), "");
    assert!(notes("--set purchase-average=4.1").contains("a thousand times off"));
    assert!(notes("--set purchase-average=4000 --set dam=4000").contains("the series dam, so it changes nothing"));
}

#[test]
fn a_tariff_past_its_known_date_is_noted_until_it_is_given() {
    let desk = Desk::bare();
    desk.write("readings.csv", format!("site,month,kwh\n{},2090-01,1000\n", eic(1)));
    let check = format!("{VOLYN} --set purchase-average=4000 --billed net=5");
    assert!(desk.run(&check).err.contains("give it with --set transmission=VALUE"));
    assert!(!desk.run(&format!("{check} --set transmission=700")).err.contains("transmission"));
}

#[test]
fn a_comparison_names_each_gap_with_its_remedy_and_each_bar_once() {
    let desk = with_april();
    let told = desk.ok("offer compare --readings readings.csv --set purchase-average=4000 --on 2025-01-10");
    assert!(told.contains("dniprostal-vv1 cannot be priced: no price is given for the term margin; "), "{told}");
    assert!(told.contains("The offer dniprostal-vv1 closed on 2024-12-31.") && told.contains("with --term"), "{told}");

    desk.write("monthly.csv", format!("site,month,kwh\n{},2024-04,1000\n", eic(1)));
    let compared = desk.json("offer compare --readings monthly.csv --on 2025-01-10");
    let hourly_only = offer(&compared, "platforma4-a1");
    assert!(hourly_only["not_open"].as_str().unwrap().contains("group A only") && hourly_only["missing"].is_null());

    desk.write("april.csv", "month,value\n2024-04,4000\n");
    let told = desk.ok("offer compare --readings monthly.csv --series purchase-average=april.csv");
    let gap = told.lines().find(|line| line.starts_with("The advances of volyn-loyalna-2")).unwrap();
    assert!(gap.contains("purchase-average") && gap.contains("2024-02"), "{gap}");
}

#[test]
fn after_a_switch_a_comparison_names_the_months_billed_under_the_other_offer() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("contract amend K-1 --annual-kwh 90000 --on 2024-03-01");
    desk.ok("contract switch K-1 --offer volyn-loyalna-2 --on 2024-03-01");
    desk.ok("tick --on 2024-04-01");
    let compare = "offer compare K-1 --set purchase-average=3900 --on 2024-04-10";
    let told = desk.ok(compare);
    assert!(told.contains("For 2024-03 the contract was billed 50184.34 UAH under dniprostal-vv1."), "{told}");
    assert_eq!(desk.json(&format!("{compare} --month 2024-04"))["from"], "2024-04");
    desk.fails(2, &format!("{compare} --unit mwh"));
}

#[test]
fn a_draft_of_the_own_offer_is_priced_by_its_file_and_not_as_billed() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let draft = "id = \"dniprostal-vv1\"\nextends = \"dniprostal-vv1\"\nprice.margin.rate.fixed = \"200 UAH/MWh\"\n";
    let compared =
        desk.write("new.toml", draft).json("offer compare K-1 --offer new.toml --offer dniprostal-vv1 --on 2024-04-10");
    let margin = |at: usize| json!([compared["offers"][at]["own"], compared["offers"][at]["cost"]["items"]["margin"]]);
    assert_eq!([margin(0), margin(1)], [json!([true, "743.00"]), json!([false, "1486.00"])]);
}

#[test]
fn distribution_counts_once_whatever_an_offer_calls_it_and_for_whichever_sites_it_collects_it() {
    let desk = Desk::supplier().with_march(1);
    let head = "id = 'draft'\ntitle = 'Чернетка'\nextends = 'dniprostal-vv1'\nadvance_price.plus = []";
    let changes = [
        "price.distribution = false\nprice.grid = { clause = '3', title = 'Розподіл', rate = 'distribution' }",
        "price.distribution = false\nprice.grid = { clause = '3', title = 'Розподіл', rate.tariff = 'distribution/north' }",
        "price.distribution.item = 'energy'",
        "price.distribution.grid = 'tso'",
    ];
    for change in changes {
        desk.write("draft.toml", format!("{head}\n{change}"));
        let compared = desk.json("offer compare K-1 --offer draft.toml --month 2024-03 --on 2024-04-01");
        assert_eq!(offer(&compared, "draft")["cost"]["total"], "50184.34", "{change}");
        // With no tariff for the site it is left out: (41820.28 − 7430.00) × 1.2.
        let compared =
            desk.json("offer compare --readings readings.csv --offer draft.toml --term 'margin=100 UAH/MWh'");
        assert_eq!(offer(&compared, "draft")["cost"]["total"], "41268.34", "{change}");
    }
}

#[test]
fn billed_months_stay_as_billed_beside_a_later_term_or_a_supposed_input() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    desk.write("next.toml", "id = 'dniprostal-vv1'\nextends = 'dniprostal-vv1'\nprice.margin.rate.fixed = 'next'");
    desk.ok("offer publish next.toml --on 2024-04-02");
    let compare = "offer compare K-1 --month 2024-03 --on 2024-06-01";
    assert_eq!(offer(&desk.json(compare), "dniprostal-vv1")["cost"]["total"], "50184.34");

    let said = |flags: &str| Some(desk.run(&format!("{compare} {flags}"))).map(|ran| ran.out + &ran.err).unwrap();
    assert!(
        said("--set distribution/north=2000").contains("stay as billed, whatever is given for distribution/north.")
    );
    assert!(!said("--set purchase-average=3900").contains("stay as billed"));
}

#[test]
fn a_debt_under_the_consumers_other_contract_closes_an_offer_as_it_would_refuse_the_switch() {
    let desk = Desk::supplier().with_march(2);
    desk.ok("tick --on 2024-04-01");
    desk.ok("payment record K-1 50184.34 --on 2024-04-02");
    desk.write("clean.toml", "id = 'clean'\ntitle = 'Без боргів'\nextends = 'dniprostal-vv1'\njoining.no_debts = true");
    let bar = |day: &str| {
        offer(&desk.json(&format!("offer compare K-1 --offer clean.toml --on {day}")), "clean")["not_open"].clone()
    };
    assert_eq!(bar("2024-04-10"), Value::Null);
    assert!(bar("2024-04-11").as_str().unwrap().contains("no debts"));
}
