use dohovir_tests::{CODES, Desk, eic, hourly_rows, project};
use serde_json::Value;

use super::formulas::Book;
use super::pdf::Pdf;

const FRONT: &str = "Рахунок";

/// Every kind of rate that goes into a final invoice.
const PRICE: &str = r#"
[price]
energy = { clause = "1", group = "A", rate.hourly = { series = "dam", volume = "planned" } }
excess = { clause = "2", group = "A", rate.hourly = { series = "dam", volume = "excess" } }
shortfall = { clause = "3", group = "A", credit = true, rate.hourly = { series = "dam", volume = "shortfall" } }
deviation = { clause = "4", group = "A", rate.deviation = { series = "dam", tolerance = "10%", share = "20%" } }
shaped = { clause = "5", item = "energy", group = "B", rate.profiled = { series = "dam", profile = "profile" } }
margin = { clause = "6", rate.percentage = { share = "3%", of = ["energy", "excess", "shortfall"] } }
supplier-costs = { clause = "7", rate.monthly = "supplier-costs" }
rebate = { clause = "8", item = "margin", credit = true, rate.fixed = "7.77 UAH/MWh" }
zones = { clause = "9", group = "A", rate.zones = { price = "1 UAH/kWh", zones = [{ from = 7, until = 23, coefficient = "100%" }, { from = 23, until = 7, coefficient = "50%" }] } }
transmission = { clause = "10", rate.tariff = "transmission" }
"#;

/// The rows of the first sheet that have a sum: the name, and what the formulas give for this invoice.
fn worked_out(desk: &Desk, number: &str) -> Vec<(String, String)> {
    desk.ok(&format!("document annex {number} annex.xlsx"));
    let book = Book::open(&desk.path("annex.xlsx"));
    for (sheet, (_, formulas)) in &book.sheets {
        let (top, left) = formulas.start().unwrap();
        for (row, column, formula) in formulas.used_cells() {
            let place = (top + row as u32, left + column as u32);
            let (cached, live) = (book.cached(sheet, place), book.worked_out(sheet, place));
            assert!((cached - live).abs() < 1e-6, "{sheet} {place:?}: {formula} gives {live}, and shows {cached}");
        }
    }
    let values = &book.sheets[FRONT].0;
    let row = |row: u32| {
        assert!(book.formula(FRONT, (row, 4)).is_some(), "row {row} has no formula");
        (values[(row as usize, 1)].to_string(), format!("{:.2}", book.worked_out(FRONT, (row, 4)) + 0.0))
    };
    (3..values.height() as u32).map(row).collect()
}

fn assert_leads_to(desk: &Desk, number: &str) {
    let invoice = desk.json(&format!("invoice show {number}"));
    let lines = invoice["lines"].as_array().unwrap().iter().map(|line| &line["amount"]);
    let billed = lines.chain(["net", "vat", "total"].map(|sum| &invoice[sum])).filter_map(Value::as_str);
    let sums = worked_out(desk, number).into_iter().map(|(_, sum)| sum).filter(|sum| sum.parse() != Ok(0.0));
    assert_eq!(sums.collect::<Vec<_>>(), billed.collect::<Vec<_>>());
}

#[test]
fn the_formulas_lead_from_the_hours_to_each_line_and_the_total() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let expected = [
        ("Електрична енергія", "29720.00"),
        ("Послуги постачальника", "743.00"),
        ("Послуги з передачі", "3927.28"),
        ("Послуги з розподілу", "7430.00"),
        ("Разом без ПДВ", "41820.28"),
        ("ПДВ 20%", "8364.06"),
        ("Усього з ПДВ", "50184.34"),
    ];
    assert_eq!(worked_out(&desk, "2024-000001"), expected.map(|(name, sum)| (name.to_owned(), sum.to_owned())));
}

#[test]
fn every_kind_of_rate_adds_up_and_so_does_a_correction() {
    let desk = Desk::supplier();
    let offer = std::fs::read_to_string(project().join("examples/offers/public-buyer.toml")).unwrap();
    let (head, tail) = (offer.split_once("[price.").unwrap().0, offer.split_once("[final_invoice]").unwrap().1);
    desk.write("offer.toml", format!("{head}{PRICE}\n[final_invoice]{tail}"));
    desk.ok("offer publish offer.toml --on 2024-01-01");
    let site = |number, group| format!("K-1,public-buyer,2024-03-04,Ліцей,{},{},{group}\n", CODES[0], eic(number));
    desk.write("contracts.csv", format!("contract,offer,start,name,code,eic,group\n{}{}", site(1, "A"), site(2, "B")));
    desk.ok("contract import contracts.csv --on 2024-02-10");

    let import = |command: &str, header: &str, rows: String| {
        desk.write("table.csv", format!("{header}\n{rows}")).ok(&format!("{command} table.csv --on 2024-04-01"));
    };
    let (prefix, volumes) = (format!("{},", eic(1)), "site,date,hour,kwh");
    desk.write("plan.csv", format!("{volumes}\n{}", hourly_rows(&prefix, "2024-03", |_| 20)));
    desk.ok("plan import plan.csv --on 2024-02-15");
    import(
        "series import dam",
        "date,hour,value",
        hourly_rows("", "2024-03", |hour| format!("{}.37", hour as i32 * 311 - 500)),
    );
    import("series import profile", "date,hour,value", hourly_rows("", "2024-03", |hour| 3 + hour % 7));
    import("meter import", volumes, hourly_rows(&prefix, "2024-03", |hour| format!("{}.1{hour:02}", 8 + hour)));
    import("meter import", "site,month,kwh", format!("{},2024-03,12345.678\n", eic(2)));
    desk.ok("series set supplier-costs 21.43 --month 2024-03 --on 2024-04-01");
    desk.ok("series set transmission 601.11 --from 2024-03-20 --on 2024-04-01");
    desk.ok("tick --on 2024-04-01");
    assert_eq!(desk.json("invoice show 2024-000001")["lines"].as_array().unwrap().len(), 12);
    assert_leads_to(&desk, "2024-000001");

    import("meter import", "site,month,kwh", format!("{},2024-03,11000\n", eic(2)));
    desk.ok("tick --on 2024-04-02");
    assert_eq!(desk.json("invoice show 2024-000002")["kind"], "correction");
    assert_leads_to(&desk, "2024-000002");
}

#[test]
fn an_offers_own_item_bears_its_title_on_the_invoice_and_its_annex() {
    const TITLE: &str = "Плата за небаланси";
    let desk = Desk::supplier();
    let fee = format!("price.balancing-fee = {{ clause = '7', title = '{TITLE}', rate.hourly.series = 'dam' }}");
    desk.write("offer.toml", format!("id = 'dniprostal-vv1'\nextends = 'dniprostal-vv1'\n{fee}"));
    desk.ok("offer publish offer.toml --on 2024-01-01");
    let desk = desk.with_march(1);
    desk.ok("tick --on 2024-04-01");
    // A later version's title is not the issued invoice's.
    desk.write("offer.toml", "id = 'dniprostal-vv1'\nextends = 'dniprostal-vv1'\nprice.balancing-fee.title = 'Інша'");
    desk.ok("offer publish offer.toml --on 2024-04-02");

    let text = Pdf::of(&desk, "invoice 2024-000001").pages.concat();
    assert!(text.contains(TITLE) && !text.contains("balancing-fee"), "{text}");
    assert!(worked_out(&desk, "2024-000001").contains(&(TITLE.into(), "29720.00".into())));
    for (sheet, (values, _)) in &Book::open(&desk.path("annex.xlsx")).sheets {
        let text: String = values.used_cells().map(|(_, _, cell)| format!("{cell} ")).collect();
        assert!(text.contains(TITLE) && !text.contains("balancing-fee"), "{sheet}");
    }
}

#[test]
fn the_formulas_of_a_site_whose_tariff_changes_within_the_month_lead_to_one_line_an_item() {
    let desk = Desk::supplier().with_march(1);
    desk.write(
        "both.toml",
        "id = 'both'\ntitle = 'З розподілом'\nextends = 'volyn-loyalna-2'\nprice.distribution = { clause = '1', rate = 'distribution' }",
    );
    desk.ok("offer publish both.toml --on 2024-02-01");
    let row = format!("K-2,both,2024-03-01,Пекарня,{},{},B,north,9000", CODES[1], eic(2));
    desk.write("second.csv", format!("contract,offer,start,name,code,eic,group,distribution,annual_kwh\n{row}\n"));
    desk.ok("contract import second.csv --on 2024-02-20");
    desk.ok("series set distribution/south 200 --from 2024-01-01 --on 2024-03-01");
    desk.ok("series set purchase-average 4000 --month 2024-03 --on 2024-04-01");
    desk.write("month.csv", format!("site,month,kwh\n{},2024-03,1000\n", eic(2)))
        .ok("meter import month.csv --on 2024-04-01");
    for number in [1, 2] {
        desk.ok(&format!(
            "site change K-{number} {} --distribution south --from 2024-03-11 --on 2024-04-01",
            eic(number)
        ));
    }
    desk.ok("tick --on 2024-04-04");
    assert_leads_to(&desk, "2024-000001");
    assert_leads_to(&desk, "2024-000002");
    // 1000 kWh × (10 days × 1.00 + 21 days × 0.20) / 31.
    assert!(worked_out(&desk, "2024-000002").iter().any(|(_, amount)| amount == "458.06"));
}
