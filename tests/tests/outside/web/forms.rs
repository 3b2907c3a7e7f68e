//! The daily work in the console, and the consumer's in the cabinet.

use dohovir_tests::{CODES, ENERGY_IBAN, eic, hourly_rows};
use serde_json::{Value, json};

use super::Site;

const CONFIRM: &[(&str, &str)] = &[("step", "confirm")];
const PAYMENT: &str = "/contracts/K-1/do/payment";

#[test]
fn a_payment_is_previewed_and_recorded_once_however_often_it_is_confirmed() {
    let site = Site::start();
    let (browser, events) = (site.browser("operator"), site.desk.events());
    let preview = browser.fill(PAYMENT, &[("amount", "1 234,56"), ("account", "energy"), ("on", "2024-04-05")]);
    // 50184.34 − 1234.56
    let preview = preview.is(200).says("Nothing is recorded yet").says("48949.78");
    assert_eq!(site.desk.events(), events);

    for _ in 0..2 {
        browser.submit(&preview, PAYMENT, CONFIRM).is(200).says("Done.");
    }
    let history = site.desk.json("history K-1 --kind payment");
    assert_eq!(
        (history.as_array().unwrap().len(), &history[0]["actor"], &history[0]["date"]),
        (1, &json!("operator"), &json!("2024-04-05"))
    );
    browser.get("/contracts/K-1").says("48 949.78");
    browser.get("/contracts/K-1?on=2024-04-04").says("50 184.34");
    // With K-2's 50184.34.
    browser.get("/").says("99 134.12");
}

#[test]
fn a_preview_of_an_earlier_day_is_shown_again_and_not_recorded() {
    let site = Site::start();
    let (browser, events) = (site.browser("operator"), site.desk.events());
    let preview = browser.fill(PAYMENT, &[("amount", "100"), ("account", "energy")]);
    browser.submit(&preview, PAYMENT, &[CONFIRM[0], ("previewed", "2024-04-05")]).says("Nothing is recorded yet");
    assert_eq!(site.desk.events(), events);
}

#[test]
fn a_refused_form_keeps_what_was_typed_and_marks_the_mistake() {
    let site = Site::start();
    let browser = site.browser("operator");
    let refused =
        browser.fill(PAYMENT, &[("amount", "12 34"), ("account", "sanctions"), ("reference", "№ 77")]).is(400);
    let refused = refused.says("Amount, UAH: `12 34` is not a number").says("value=\"12 34\"").says("value=\"№ 77\"");
    assert_eq!(refused.says("value=\"sanctions\" selected").body.matches("aria-invalid").count(), 1);
    browser
        .fill("/contracts/K-1/do/refund", &[("amount", "1 234,56"), ("account", "energy")])
        .is(409)
        .says("value=\"1 234,56\"");
}

#[test]
fn a_file_is_sent_once_and_kept_through_a_refusal_and_a_preview() {
    let site = Site::start();
    let (browser, path) = (site.browser("operator"), "/do/upload");
    let form = browser.get(path);
    let fields = [form.hidden(), vec![("kind", "series")]].concat();
    let refused =
        browser.upload(path, &fields, "south.csv", "from,value\n2024-01-01,1234.5\n").is(400).says("south.csv");
    let preview = browser.submit(&refused, path, &[("kind", "series"), ("series", "distribution/south")]).says("1 new");
    assert!(!site.desk.ok("series list").contains("south"));
    browser.submit(&preview, path, CONFIRM).says("Done.");
    assert_eq!(site.desk.json("series show distribution/south")[0]["value"], "1234.5");
}

#[test]
fn a_consumer_uploads_a_plan_for_its_own_site_only() {
    let site = Site::start();
    let (browser, path) = (site.browser("consumer"), "/contracts/K-1/do/plan");
    let today: dohovir_domain::Day = site.desk.json("balance K-1")["on"].as_str().unwrap().parse().unwrap();
    let send = |number| {
        let rows = hourly_rows(&format!("{},", eic(number)), &(today.month() + 2).to_string(), |_| 10);
        browser.upload(path, &browser.get(path).hidden(), "plan.csv", &format!("site,date,hour,kwh\n{rows}"))
    };
    assert!(!send(2).is(422).body.contains("K-2"));
    browser.submit(&send(1).is(200), path, CONFIRM).says("Done.").says("1 new");
}

#[test]
fn an_invoice_is_delivered_when_its_consumer_first_opens_it_unless_that_would_undo_a_delay() {
    let site = Site::start();
    let (consumer, old) = (site.browser("consumer"), "/invoices/2024-000001");
    let (events, charges) = (site.desk.events(), site.desk.json("late-charges show K-1"));
    consumer.get("/contracts/K-1").says(ENERGY_IBAN).says(old);
    consumer.get(old).is(200).says("41 820.28").says("<polyline class=\"used\"");
    let file = consumer.get(&format!("{old}/documents/invoice")).is(200);
    assert!(file.header("content-type") == Some("application/pdf") && file.body.starts_with("%PDF"));
    assert_eq!((site.desk.events(), site.desk.json("late-charges show K-1")), (events, charges));

    site.desk.ok("late-charges claim K-1");
    let claim = || site.desk.json("invoice list --contract K-1 --kind late-charges")[0].clone();
    let fresh = format!("/invoices/{}", claim()["number"].as_str().unwrap());
    site.browser("operator").get(&fresh).is(200);
    consumer.with("Sec-Purpose", "prefetch").get(&fresh).is(200);
    assert_eq!(claim()["delivered"], Value::Null);
    consumer.get(&fresh).is(200);
    let events = site.desk.events();
    assert_eq!(claim()["delivered"], claim()["issued"]);
    consumer.get(&format!("{fresh}/documents/invoice")).is(200);
    assert_eq!(site.desk.events(), events);
}

#[test]
fn the_comparison_prices_the_own_offer_as_it_was_invoiced() {
    let site = Site::start();
    site.browser("consumer")
        .get("/contracts/K-1/compare")
        .is(200)
        .says("50 184.34 UAH")
        .says("give notice by")
        .says("class=\"stack\"");
}

#[test]
fn a_warning_and_changed_terms_reach_the_cabinet_and_a_blocked_invoice_the_console() {
    let site = Site::start();
    // March is unpaid, and April has no readings.
    site.desk.ok("tick --on 2024-05-02");
    site.desk.write("new.toml", "extends = \"dniprostal-vv1\"\nid = \"dniprostal-vv1\"\nterm.notice_days = 45\n");
    site.desk.ok("offer publish new.toml");

    let consumer = site.browser("consumer");
    consumer.get("/contracts/K-1").says("Warning of disconnection").says("Version 3 of dniprostal-vv1");
    consumer.get("/contracts/K-1/terms").says("What changes from").says("45 days before");
    let paper = "/contracts/K-1/documents/warning?issued=2024-05-02";
    consumer.get("/contracts/K-1/invoices").says(paper);
    assert!(consumer.get(paper).is(200).body.starts_with("%PDF"));

    let auditor = site.browser("auditor");
    // It was recorded only now, so its notice has run only from a delivery.
    site.desk.ok("disconnection delivered K-1 --on 2024-05-02");
    auditor.get("/").says("<h2>Disconnection allowed</h2>").says("<h2>Invoices that lack inputs</h2>");
    assert!(!auditor.get("/contracts/K-1").body.contains("/do/"));
}

#[test]
fn the_list_of_contracts_goes_fifty_at_a_time_and_finds_by_any_mark() {
    let site = Site::start();
    let row =
        |n| format!("M-{n},dniprostal-vv1,2024-06-01,ТОВ «Вигадка {n}»,{},{},A,north,90 UAH/MWh\n", CODES[1], eic(n));
    let rows: String = (101..=160).map(row).collect();
    site.desk.write("many.csv", format!("contract,offer,start,name,code,eic,group,distribution,margin\n{rows}"));
    site.desk.ok("contract import many.csv --on 2024-05-02");

    let browser = site.browser("auditor");
    let listed = |query: &str| {
        let page = browser.get(&format!("/contracts?{query}")).is(200).body;
        (page.matches("href=\"/contracts/").count(), page.contains("rel=\"next\""))
    };
    assert_eq!(
        [listed(""), listed("offset=50"), listed("search=m-1&offset=50")],
        [(50, true), (13, false), (10, false)]
    );
    assert_eq!(
        [listed(&format!("search={}", eic(123))), listed(&format!("search={}", CODES[0]))],
        [(1, false), (2, false)]
    );
}

#[test]
fn the_comparison_page_names_offers_and_prices_as_a_consumer_knows_them() {
    let site = Site::start();
    let own = "extends = 'mykolaiv-7ab'\nid = 'own'\ntitle = 'Власна'\njoining.until = 2099-12-31\n";
    site.desk.write("own.toml", own).ok("offer publish own.toml --on 2024-04-02");
    let page = site.browser("consumer").get("/contracts/K-1/compare?lang=uk").is(200);
    let page = page.says("Вартість із ПДВ, березень 2024").says("(чинна)</th>").says("Штрафи й нарахування");
    assert!(!page.says("Послуги постачальника, група Б").body.contains("Ціна margin"));
}

#[test]
fn an_application_with_a_wrong_e_mail_is_refused() {
    let site = Site::start();
    let fields = [
        ("contract", "K-7"),
        ("offer", "dniprostal-vv1"),
        ("start", "2030-01-01"),
        ("name", "Млин"),
        ("code", "99000028"),
        ("email", "a@consumer.test, b"),
    ];
    site.browser("operator").fill("/do/accept", &fields).is(400).says("E-mail: `b` is not an e-mail address");
}

#[test]
fn an_operator_mends_a_name_and_withdraws_a_notice() {
    let site = Site::start();
    let browser = site.browser("operator");
    let confirmed = |path: &str, fields: &[(&str, &str)]| {
        browser.submit(&browser.fill(path, fields), path, CONFIRM).says("Done.");
    };
    confirmed("/contracts/K-1/do/amend", &[("name", "Елеватор"), ("correct", "on"), ("reason", "A typo")]);
    confirmed("/contracts/K-1/do/terminate", &[("from", "2099-01-01"), ("by", "supplier")]);
    confirmed("/contracts/K-1/do/withdraw", &[("notice", "termination"), ("reason", "It stays")]);
    let history = site.desk.ok("history K-1");
    assert!(history.contains("details are mended: Елеватор") && history.contains("withdrawn: It stays"), "{history}");
}
