//! Held payments, settings, mends and opening items in the console, and the offers that a consumer is shown.

use dohovir_tests::eic;
use serde_json::{Value, json};

use super::Site;
use super::client::Client;
use crate::statements::{import, paid, row};

/// Fills a form in, and confirms it.
fn submit(browser: &Client, path: &str, fields: &[(&str, &str)]) {
    let preview = browser.fill(path, fields).is(200).says("Nothing is recorded yet");
    browser.submit(&preview, path, &[("step", "confirm")]).is(200).says("Done.");
}

#[test]
fn a_held_payment_is_placed_in_part_dismissed_and_restored_from_its_page() {
    let site = Site::start();
    import(&site.desk, &[row(5, "1000", "За світло"), row(6, "-70", "Повернення")]);
    let (browser, id) = (site.browser("operator"), site.desk.json("payment unmatched")[0]["id"].take());
    let form = |name: &str| format!("/payments/{id}/do/{name}");
    browser.get("/payments").says(&form("place")).says(&form("dismiss")).says("money out");

    submit(&browser, &form("place"), &[("contract", "K-2"), ("amount", "300")]);
    assert_eq!(paid(&site.desk, "K-2"), ["2024-04-05 300.00 payment (5)"]);
    browser.get("/payments").says("700.00").says("300.00 UAH went to <a href=\"/contracts/K-2/payments\">");

    submit(&browser, &form("dismiss"), &[("reason", "Not ours")]);
    browser.get("/payments?list=dismissed").says("Not ours").says(&form("restore"));
    assert!(!site.browser("auditor").get("/payments?list=dismissed").is(200).body.contains("/do/"));
    submit(&browser, &form("restore"), &[]);
    browser.get("/payments").says("700.00");
}

#[test]
fn the_settings_page_leads_to_a_form_that_holds_the_present_values() {
    let site = Site::start();
    let browser = site.browser("operator");
    submit(&browser, "/do/settings", &[("least_warning_amount", "250"), ("six_month_limit", "true")]);
    submit(&browser, "/do/numbering", &[("prefix", "ЕЕ-")]);
    let page = browser.get("/settings").says("250.00").says("ЕЕ-2").says("/do/suspend").says("/do/supplier");
    let link = page.body.split('"').find(|text| text.starts_with("/do/settings?")).unwrap().replace("&amp;", "&");
    browser.get(&link).says("value=\"250.00\"").says("value=\"true\" selected");
    site.browser("consumer").get("/settings").is(403);
}

#[test]
fn a_consumer_sees_compares_and_chooses_only_what_the_supplier_sells() {
    let site = Site::start();
    for (id, until) in [("open", "2099-12-31"), ("closed", "2024-06-30")] {
        let offer = format!("extends = 'volyn-loyalna-2'\nid = '{id}'\ntitle = '{id}'\n[joining]\nuntil = {until}\n");
        site.desk.write("offer.toml", offer).ok("offer publish offer.toml --on 2024-05-01");
    }
    let (consumer, operator) = (site.program("consumer"), site.program("operator"));
    let ids = |offers: &Value| {
        let mut ids =
            Vec::from_iter(offers.as_array().unwrap().iter().map(|one| one["offer"].as_str().unwrap().to_owned()));
        ids.sort();
        ids
    };
    assert_eq!(ids(&consumer.get("/api/v1/offers").json()), ["dniprostal-vv1", "open"]);
    assert_eq!(ids(&operator.get("/api/v1/offers").json()).len(), 7);
    let comparison = "/api/v1/contracts/K-1/comparison?month=2024-03";
    assert_eq!(ids(&consumer.get(comparison).json()["offers"]), ["dniprostal-vv1", "open"]);

    for other in ["volyn-loyalna-2", "closed", "nonesuch"] {
        for refused in [
            consumer.get(&format!("/api/v1/offers/{other}")),
            consumer.get(&format!("{comparison}&offer={other}")),
            consumer.post("/api/v1/contracts/K-1/switch", json!({ "offer": other })),
        ] {
            assert!([404, 409].contains(&refused.status));
            refused.says("Its offers are: dniprostal-vv1, open.");
        }
    }
    let cabinet = site.browser("consumer");
    for page in ["/contracts/K-1/do/switch", "/contracts/K-1/compare?from=2024-03&until=2024-03"] {
        assert!(!cabinet.get(page).is(200).body.contains("mykolaiv"), "{page}");
    }
    cabinet.fill("/contracts/K-1/do/switch", &[("offer", "volyn-loyalna-2")]).is(409).says("does not sell");

    site.desk.ok("contract amend K-2 --annual-kwh 90000 --on 2024-04-02");
    site.desk.ok("contract switch K-2 --offer volyn-loyalna-2 --on 2024-04-02");
    assert_eq!(ids(&consumer.get("/api/v1/offers").json()), ["dniprostal-vv1", "open", "volyn-loyalna-2"]);
}

#[test]
fn a_cancelled_invoice_leads_to_its_twin_and_offers_no_form() {
    let site = Site::start();
    let browser = site.browser("operator");
    browser.get("/invoices/2024-000001").says("/invoices/2024-000001/do/cancel");
    submit(&browser, "/invoices/2024-000001/do/cancel", &[("reason", "A slip"), ("on", "2024-04-03")]);
    for (number, other) in [("2024-000001", "2024-000003"), ("2024-000003", "2024-000001")] {
        let page = browser.get(&format!("/invoices/{number}")).is(200).says(&format!("href=\"/invoices/{other}\""));
        assert!(!page.body.contains("/do/"), "{number}");
    }
    site.browser("consumer").get("/contracts/K-1/invoices").says(">cancelled<").says(">cancellation<");
}

#[test]
fn a_contracts_page_shows_its_opening_items_and_to_staff_what_waits() {
    let site = Site::start();
    let (desk, staff, cabinet) = (&site.desk, site.browser("operator"), site.browser("consumer"));
    desk.write("opening.csv", "contract,kind,month,document,due,amount\nK-1,debt,2024-01,ЕЕ-004512,2024-02-12,400\n");
    desk.ok("opening import opening.csv --on 2024-04-02");
    import(desk, &[row(5, "1000", "За світло")]);
    desk.ok("settings set --review-corrections true");
    desk.write("hour.csv", format!("site,date,hour,kwh\n{},2024-03-05,1,20\n", eic(1))).ok("meter import hour.csv");

    let page = staff.get("/contracts/K-1").says("Moved in from earlier books").says("/do/place?contract=K-1");
    // 10 kWh more add 40.00 + 1.00 + 5.28 + 10.00, and 11.25 of VAT.
    page.says("An invoice waits for approval").says("67.53").says("/do/approve?month=2024-03&amp;contract=K-1");
    staff.get("/").says("Invoices that wait for review: 1.");
    staff.get("/contracts/K-1/payments").says("/contracts/K-1/do/transfer").says("/contracts/K-1/do/write-off");

    desk.ok("contract hold K-1 --reason 'A dispute'");
    staff.get("/contracts/K-1").says("A dispute").says("/contracts/K-1/do/release");
    let own = cabinet.get("/contracts/K-1").says("ЕЕ-004512").body;
    assert!(["A dispute", "approval", "on no contract"].iter().all(|words| !own.contains(words)), "{own}");
}
