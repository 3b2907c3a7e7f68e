//! One thing has one name in every answer, and a command has only the flags that can apply to it.

use std::collections::BTreeSet;

use dohovir_tests::Desk;
use serde_json::Value;

fn keys(value: &Value) -> BTreeSet<String> {
    match value {
        Value::Array(rows) => rows.iter().flat_map(keys).collect(),
        Value::Object(fields) => fields.keys().cloned().chain(fields.values().flat_map(keys)).collect(),
        _ => BTreeSet::new(),
    }
}

#[test]
fn every_answer_uses_the_common_names() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --from 2024-04-01 --on 2024-04-12");
    desk.ok("payment record K-1 100 --for energy --on 2024-04-12");
    desk.ok("user add robot --role auditor");
    for (query, names) in [
        ("history K-1", "date text position"),
        ("payment record K-1 5 --account energy --dry-run", "date text"),
        ("statement K-1", "date text"),
        ("deadlines", "date text"),
        ("payment list K-1", "date text account"),
        ("contract list", "consumer_name consumer_code site_count"),
        ("invoice register 2024-03", "consumer_name consumer_code"),
        ("invoice explain 2024-000001", "consumer_name unpaid position"),
        ("report aging", "on consumer_name days_over_90"),
        ("balance K-1", "on unpaid"),
        ("late-charges show K-1", "on unpaid"),
        ("offer list", "offer offer_version"),
        ("offer show dniprostal-vv1 --offer-version 1", "offer offer_version provisions date text"),
        ("series list", "series"),
        ("series show vat", "from"),
        ("user list", "user"),
    ] {
        let found = keys(&desk.json(&format!("{query} --on 2024-04-20")));
        assert!(names.split(' ').all(|name| found.contains(name)), "`{query}` has {found:?}");
        for other in ["day", "what", "name", "consumer", "open", "principal", "version", "through"] {
            assert!(!found.contains(other), "`{query}` has `{other}`");
        }
    }
    let series = desk.json("series list");
    assert_eq!(series.as_array().unwrap().iter().find(|one| one["series"] == "dam").unwrap()["last"], "2024-03");
}

#[test]
fn each_setting_is_set_by_the_name_under_which_it_is_shown() {
    let desk = Desk::supplier();
    let shown = desk.json("settings show");
    let flag = |(name, value): (&String, &Value)| format!(" --{}={value}", name.replace('_', "-"));
    let flags: String = shown.as_object().unwrap().iter().filter(|(_, value)| !value.is_array()).map(flag).collect();
    assert_eq!(desk.json(&format!("settings set{flags}"))["settings"], shown);
}

#[test]
fn a_flag_that_cannot_apply_is_refused_or_noted() {
    let desk = Desk::supplier();
    for wrong in [
        "calendar import a.csv --decimal comma",
        "payment import a.csv --unit kwh",
        "contract import a.csv --hour-label end",
        "series import dam a.csv --round",
        "volume import a.csv --date 2024-03-01",
        "user add robot --role auditor --key once",
        "user list --known-at 2024-03-01",
    ] {
        desk.fails(2, wrong);
    }
    assert!(desk.run("contract list --key once").err.contains("--key changes nothing"));
    assert!(desk.run("user list --on 2024-03-01").err.contains("--on changes nothing"));
    assert_eq!(desk.run("settings set --reminder-days 2 --key once --on 2024-03-01").err, "");
}

#[test]
fn a_reconciliation_takes_the_period_of_a_statement() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    desk.ok("document reconciliation K-1 default.pdf --until 2025-03-31");
    desk.ok("document reconciliation K-1 given.pdf --from 2024-02-20 --on 2025-03-31");
    assert!(std::fs::read(desk.path("default.pdf")).unwrap() == std::fs::read(desk.path("given.pdf")).unwrap());
}
