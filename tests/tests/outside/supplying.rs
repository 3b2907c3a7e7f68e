//! Who supplies a site, on which days and on what terms.

use dohovir_tests::{CODES, Desk, eic, hourly_rows};
use serde_json::json;

/// K-1 is to end with 2024, and K-2 has its site from 2025.
fn promised() -> Desk {
    let desk = Desk::supplier().with_march(1);
    let row = format!("K-2,volyn-loyalna-2,2025-01-01,Пекарня,{},{},A,1000", CODES[1], eic(1));
    desk.write("next.csv", format!("contract,offer,start,name,code,eic,group,annual_kwh\n{row}\n"));
    desk.write("longer.toml", "id = 'dniprostal-vv1'\nextends = 'dniprostal-vv1'\nterm.ends = 2025-12-31\n");
    desk.ok("contract import next.csv --on 2024-10-01");
    desk
}

#[test]
fn a_site_that_another_contract_keeps_is_told_and_stays_on_the_list_until_it_is_settled() {
    let desk = promised();
    let published = desk.run("offer publish longer.toml --on 2024-11-01");
    assert!(published.err.contains("K-2 had the site") && published.err.contains("so K-1 does not"));
    let asks = || desk.ok("deadlines --contract K-1 --on 2024-11-02").contains("settle who supplies");
    assert!(asks());
    desk.ok("contract terminate K-1 --from 2025-01-01 --by supplier --on 2024-11-02");
    assert!(!asks());
    desk.ok("audit verify");
}

#[test]
fn a_version_that_comes_too_late_names_the_contracts_that_it_misses() {
    let desk = promised();
    assert_eq!(desk.json("offer publish longer.toml --on 2024-12-05")["unreached"], json!(["K-1"]));
}

#[test]
fn a_number_is_found_in_any_case_and_in_look_alike_letters() {
    let desk = Desk::supplier().with_march(1);
    for spelling in ["k-1", "\u{41a}-1", "\u{43a}-1"] {
        assert_eq!(desk.json(&format!("payment record {spelling} 10 --on 2024-03-01"))["contract"], "K-1");
    }
    desk.ok("audit verify");
}

#[test]
fn the_same_plan_counts_once_the_sites_new_contract_has_given_it() {
    let desk = Desk::supplier().with_march(2);
    let site = eic(3);
    desk.ok(&format!("site add K-1 {site} --group A --distribution north --from 2024-03-01 --on 2024-02-20"));
    desk.write("plan.csv", format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{site},"), "2024-04", |_| 10)));
    desk.ok("plan import plan.csv --on 2024-03-01");
    desk.ok(&format!("site remove K-1 {site} --from 2024-04-21 --on 2024-03-02"));
    desk.ok(&format!("site add K-2 {site} --group A --distribution north --from 2024-04-21 --on 2024-03-02"));
    let declared = || desk.json("contract show K-2 --on 2024-03-03")["declared"].clone();
    assert_eq!(declared(), json!({}));
    desk.ok("plan import plan.csv --on 2024-03-03");
    assert_eq!(declared(), json!({ "2024-04": "2400" }));
    desk.ok("audit verify");
}

#[test]
fn mending_one_detail_for_all_time_leaves_the_days_of_the_others() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("series set distribution/south 200 --from 2024-01-01 --on 2024-03-01");
    desk.ok(&format!("site change K-1 {} --distribution south --from 2024-03-11 --on 2024-03-01", eic(1)));
    desk.ok(&format!("site change K-1 {} --address Київ --on 2024-03-02", eic(1)));
    let site = desk.json("contract show K-1 --on 2024-03-02")["sites"][0].clone();
    let details = |site: &serde_json::Value| json!([site["distribution"], site["address"]]);
    assert_eq!(details(&site), json!(["north", "Київ"]));
    assert_eq!(details(&site["coming_changes"][0]), json!(["south", "Київ"]));
    desk.ok("tick --on 2024-04-01");
    // 2400 kWh at 1.00 and 5030 at 0.20.
    assert_eq!(desk.json("invoice show 2024-000001")["lines"][3]["amount"], "3406.00");
    desk.ok("audit verify");
}

#[test]
fn a_mended_code_moves_the_contract_to_its_consumer_and_needs_to_be_called_a_correction() {
    let desk = Desk::supplier().with_march(1);
    let amend = format!("contract amend K-1 --code {} --on 2024-03-04", CODES[1]);
    assert!(desk.fails(3, &amend).contains("--correct"));
    desk.ok(&format!("{amend} --correct --reason Typo"));
    let events = desk.events();
    desk.ok(&format!("{amend} --correct --reason Typo"));
    assert_eq!(desk.events(), events);
    let found = [0, 1].map(|at| desk.json(&format!("contract list --search {}", CODES[at])).as_array().unwrap().len());
    assert_eq!(found, [0, 1]);
    desk.ok("audit verify");
}
