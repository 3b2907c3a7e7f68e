//! What an operator is told before and after publishing an offer.

use dohovir_tests::{CODES, Desk, eic};
use serde_json::json;

fn write_version(desk: &Desk, id: &str, changes: &str) {
    desk.write("new.toml", format!("id = '{id}'\nextends = '{id}'\n{changes}\n"));
}

#[test]
fn every_answer_about_an_offer_names_it_alike() {
    let desk = Desk::supplier();
    write_version(&desk, "mykolaiv-7ab", "term.notice_days = 20");
    let listed = desk.json("offer list").as_array().unwrap().iter().any(|one| one["offer"] == "mykolaiv-7ab");
    assert!(listed);
    for line in ["offer show mykolaiv-7ab", "offer check new.toml", "offer publish new.toml"] {
        let answer = desk.json(line);
        assert!(answer["offer"] == "mykolaiv-7ab" && answer.get("id").or(answer.get("terms")).is_none(), "{line}");
    }
    let switch = &desk.json("offer show mykolaiv-7ab")["provisions"][3];
    assert_eq!(
        json!([switch["block"], switch["text"]]),
        json!(["switch", "from the 1st of a month, with a notice of 21 days"])
    );
}

#[test]
fn a_new_version_is_told_with_what_it_changes_and_shown_as_coming() {
    let desk = Desk::supplier().with_march(1);
    write_version(&desk, "dniprostal-vv1", "late_charges.payment_day_counts = true");
    let change = "was “the day of payment bears no penalty”, is now “the day of payment bears the penalty too”";
    for line in ["offer check new.toml", "offer publish new.toml --dry-run"] {
        let said = desk.ok(&format!("{line} --on 2024-04-12"));
        let told = ["would be version 2 of dniprostal-vv1", "from 2024-06-01", change];
        assert!(told.iter().all(|part| said.contains(part)) && !said.contains("is published"), "{said}");
    }
    assert_eq!(desk.json("offer publish new.toml --on 2024-04-12")["changes"][0]["block"], "late_charges");
    assert!(desk.ok("offer check new.toml").contains("This is version 2 of dniprostal-vv1"));

    let coming = |day: &str| desk.json(&format!("contract show K-1 --on {day}"))["coming_versions"].clone();
    assert_eq!(coming("2024-05-31"), json!([{ "offer": "dniprostal-vv1", "offer_version": 2, "from": "2024-06-01" }]));
    assert_eq!((coming("2024-04-11"), coming("2024-06-01")), (json!([]), json!([])));
    assert!(desk.ok("contract show K-1 --on 2024-04-13").contains("version 2 from 2024-06-01"));
}

#[test]
fn publishing_names_the_contracts_that_lack_a_new_term_until_they_agree_it() {
    let desk = Desk::supplier().with_march(2);
    let unready = |line: &str| {
        let all = desk.json(line)["unready"].as_array().unwrap().clone();
        json!(all.iter().map(|one| json!([one["term"], one["from"], one["contracts"]])).collect::<Vec<_>>())
    };
    write_version(&desk, "dniprostal-vv1", "price.margin.rate.fixed = 'my_margin'");
    let said = desk.ok("offer publish new.toml --on 2024-04-25 --dry-run");
    assert!(
        said.contains("K-1, K-2. Give it with `contract amend ID --term my_margin=PRICE --from 2024-06`"),
        "{said}"
    );
    assert_eq!(unready("offer publish new.toml --on 2024-04-25"), json!([["my_margin", "2024-06-01", ["K-1", "K-2"]]]));

    desk.ok("contract amend K-1 --term 'my_margin=90 UAH/MWh' --from 2024-06 --on 2024-04-26");
    write_version(&desk, "dniprostal-vv1", "term.notice_days = 20");
    assert_eq!(unready("offer publish new.toml --on 2024-04-27"), json!([["my_margin", "2024-06-01", ["K-2"]]]));
}

#[test]
fn publishing_names_the_contracts_whose_sites_a_version_cannot_bill() {
    let desk = Desk::supplier();
    let row = format!("K-1,volyn-loyalna-2,2024-03-01,Ліцей,{},{},B,90000", CODES[0], eic(1));
    desk.write("contracts.csv", format!("contract,offer,start,name,code,eic,group,annual_kwh\n{row}\n"));
    desk.ok("contract import contracts.csv --on 2024-02-10");
    write_version(
        &desk,
        "volyn-loyalna-2",
        "joining.group = 'A'\nprice.distribution = { clause = '7', rate = 'distribution' }",
    );
    let said = desk.ok("offer publish new.toml --on 2024-04-01");
    assert!(said.contains("distribution tariff in: K-1.") && said.contains("no price for a site of: K-1."), "{said}");
}

#[test]
fn a_price_that_looks_a_thousand_times_off_gets_a_note() {
    let desk = Desk::supplier();
    for (price, notes) in [("420 UAH/kWh", 1), ("0.42 UAH/MWh", 1), ("0.42 UAH/kWh", 0)] {
        write_version(&desk, "platforma4-a1", &format!("price.margin.rate.fixed = '{price}'"));
        assert_eq!(desk.json("offer check new.toml")["notes"].as_array().unwrap().len(), notes, "{price}");
        let (checked, published) = (desk.ok("offer check new.toml"), desk.run("offer publish new.toml --dry-run").err);
        assert_eq!([checked, published].map(|said| said.matches("a thousand times off").count()), [notes; 2]);
    }
}

#[test]
fn the_shares_of_instalments_are_explained_as_shares_of_the_declared_volume() {
    let desk = Desk::supplier().with_march(1);
    let parts = "[{ share = '30%', day = 25, month = 'before' }, { share = '70%', day = 10, month = 'billed' }]";
    write_version(&desk, "dniprostal-vv1", &format!("advance = {{ clause = '4', instalments = {parts} }}"));
    desk.ok("offer publish new.toml --on 2024-04-01");
    desk.ok("series set dam-average 4000 --month 2024-03 --on 2024-04-01");
    desk.ok("volume declare K-1 1000 --month 2024-05 --on 2024-04-01");
    desk.ok("tick --on 2024-04-20");
    let number = desk.json("invoice list --kind advance")[0]["number"].as_str().unwrap().to_owned();
    let said = desk.ok(&format!("invoice explain {number}"));
    assert!(said.contains("30%, 70% of the declared volume's value") && said.contains("(§ 4)"), "{said}");
}

#[test]
fn a_version_that_leaves_a_group_without_energy_is_not_published() {
    let desk = Desk::supplier();
    write_version(&desk, "mykolaiv-7ab", "price.energy-b = false");
    assert!(desk.run("offer publish new.toml").err.contains("group B may join, but has no energy price"));
    assert_eq!(desk.json("offer show mykolaiv-7ab")["offer_version"], 1);
}
