//! What an import warns of, and what it does not.

use dohovir_tests::{CODES, Desk, eic, hourly_rows};

const OFF: &str = "a thousand times off";

/// The notes of a command that succeeds.
#[track_caller]
fn notes(desk: &Desk, line: &str) -> String {
    let ran = desk.run(line);
    assert_eq!(ran.code, 0, "{}", ran.err);
    ran.err
}

/// The same for a file, of which nothing is recorded.
#[track_caller]
fn tried(desk: &Desk, command: &str, text: impl AsRef<[u8]>) -> String {
    notes(desk.write("file.csv", text), &format!("{command} file.csv --dry-run"))
}

fn april(kwh: impl Fn(usize) -> f64) -> String {
    format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(1)), "2024-04", kwh))
}

fn one_hour(day: &str, kwh: &str) -> String {
    format!("site,date,hour,kwh\n{},{day},3,{kwh}\n", eic(1))
}

#[test]
fn a_month_a_correction_or_an_hour_of_readings_that_is_far_off_is_named() {
    let desk = Desk::supplier().with_march(1);
    let meter = |text: String| tried(&desk, "meter import", text);
    assert_eq!(meter(april(|_| 40.0)), "");
    assert_eq!(meter(april(|hour| if (9..=17).contains(&hour) { 30.0 } else { 0.05 })), "", "a shop on stand-by");
    assert!(meter(april(|_| 40_000.0)).contains("28800000 kWh in 2024-04, against 7430 before"));
    assert!(meter(one_hour("2024-03-05", "0.01")).contains("gets 0.01 kWh for hours of 2024-03 that had 10."));
    let slip = april(|_| 12.0).replace("2024-04-09,7,12", "2024-04-09,7,12000");
    assert!(meter(slip).contains("12000 kWh in hour 7 of 2024-04-09"));
}

#[test]
fn a_day_of_prices_a_month_or_a_tariff_that_is_far_off_is_named() {
    let desk = Desk::supplier().with_march(1);
    let series = |name: &str, text: &str| tried(&desk, &format!("series import {name}"), text);
    let day = |price: &str| (1..=24).map(|hour| format!("2024-05-01,{hour},{price}\n")).collect::<String>();
    let prices = format!("date,hour,value\n{}", hourly_rows("", "2024-04", |hour| if hour == 13 { 10 } else { 5000 }));
    assert_eq!(series("dam", &prices), "");
    assert!(series("dam", &format!("{prices}{}", day("5.2"))).contains("5.2 (2024-05-01) looks"));
    assert!(series("dam", &prices.replace("04-09,7,5000", "04-09,7,5000000")).contains("5000000 (2024-04-09) looks"));
    assert!(series("purchase-average", "month,value\n2024-01,4100\n2024-02,4.2\n").contains("4.2 (2024-02) looks"));
    assert!(series("supplier-costs", "month,value\n2024-01,12\n2024-02,12000\n").contains("12000 (2024-02) looks"));
    assert!(series("distribution/north", "from,value\n2024-06-01,1.1\n").contains(OFF));
    assert_eq!(
        series("supplier-costs", "month,value\n2024-01,12\n") + &series("vat", "from,value\n2024-06-01,7\n"),
        ""
    );
}

#[test]
fn a_payment_is_held_against_the_contracts_invoices_but_the_last_kopecks_pass() {
    let desk = Desk::supplier().with_march(1);
    let paying =
        |amount: &str| tried(&desk, "payment import", format!("contract,date,amount\nK-1,2024-04-05,{amount}\n"));
    assert_eq!(paying("50184340"), "", "there is nothing to hold it against");
    desk.ok("payment record K-1 20000 --on 2024-03-01");
    assert!(paying("20000000").contains("beside its last payment, of 20000.00 UAH"));
    desk.ok("tick --on 2024-04-01");
    assert_eq!(paying("30184.34") + &paying("5000") + &paying("500000"), "");
    for amount in ["30184340.00", "30.18"] {
        let said = format!("{amount} UAH to K-1 on 2024-04-05 looks {OFF} beside its last invoice, of 50184.34 UAH");
        assert!(paying(amount).contains(&said), "{amount}");
    }
    assert!(notes(&desk, "payment record K-1 30.18 --on 2024-04-05 --dry-run").contains(OFF));
    desk.ok("payment record K-1 30184 --on 2024-04-04");
    assert_eq!(paying("0.34"), "");
}

#[test]
fn an_agreed_price_or_a_yearly_volume_that_is_far_off_is_named() {
    let desk = Desk::supplier().with_march(1);
    let importing = |margin: &str, kwh: &str| {
        let row = format!("K-2,dniprostal-vv1,2024-05-01,Пекарня,{},{},A,north,{margin},{kwh}", CODES[1], eic(2));
        let header = "contract,offer,start,name,code,eic,group,distribution,margin,annual_kwh";
        tried(&desk, "contract import --on 2024-04-02", format!("{header}\n{row}\n"))
    };
    assert_eq!(importing("0.15 UAH/kWh", "600000"), "");
    assert!(importing("120 UAH/kWh", "600000").contains("The margin of K-2 is 120000 UAH/MWh, or 120 UAH/kWh"));
    assert!(importing("0.15 UAH/MWh", "600000").contains(OFF));
    assert!(importing("150 UAH/MWh", "600").contains("takes 600 kWh a year"));

    let application = format!(
        "contract = 'K-2'\noffer = 'dniprostal-vv1'\nstart = 2024-05-01\nterms.margin = '120 UAH/kWh'\n\
         consumer = {{ name = 'Пекарня', code = '{}' }}\n[[site]]\neic = '{}'\ngroup = 'A'\ndistribution = 'north'\n",
        CODES[1],
        eic(2)
    );
    assert!(tried(&desk, "contract accept --on 2024-04-02", application).contains(OFF));
    assert!(notes(&desk, "contract amend K-1 --term 'margin=90 UAH/kWh' --from 2024-07 --on 2024-04-02").contains(OFF));
}

#[test]
fn an_hour_is_called_missing_only_if_the_store_lacks_it_too() {
    let desk = Desk::supplier().with_march(1);
    assert_eq!(tried(&desk, "meter import", one_hour("2024-03-05", "11")), "");
    let lacking = tried(&desk, "meter import", one_hour("2024-04-05", "11"));
    assert!(lacking.contains("lacks hour 1 of the 24 of 2024-04-05 (days with gaps: 1)"), "{lacking}");

    let plan = "plan import --on 2024-03-20";
    assert!(tried(&desk, plan, one_hour("2024-04-05", "11")).contains("lacks hour 1"));
    desk.write("plan.csv", april(|_| 10.0)).ok(&format!("{plan} plan.csv"));
    assert_eq!(tried(&desk, plan, one_hour("2024-04-05", "11")), "");

    let price = |day: &str| tried(&desk, "series import dam", format!("date,hour,value\n{day},1,4100\n"));
    assert_eq!(price("2024-03-05"), "");
    assert!(price("2024-04-05").contains("lacks hour 2 of 2024-04-05 (hours missing from the imported days: 23)"));
}

#[test]
fn a_plan_is_not_taken_for_readings_unawares() {
    let desk = Desk::supplier().with_march(1);
    let text = one_hour("2024-03-05", "11");
    desk.write("file.csv", format!("Погодинний прогноз\n{text}"));
    assert!(desk.fails(4, "meter import file.csv").contains("`plan import`"));
    desk.ok("meter import file.csv --ignore прогноз");
    desk.write("plan.csv", text.replace("kwh", "План (кВт·год)"));
    assert!(desk.fails(4, "meter import plan.csv").contains("`plan import`"));
}

#[test]
fn notes_past_the_twentieth_are_counted() {
    let desk = Desk::supplier().with_march(23);
    let rows: String = (1..=23).map(|site| format!("{},2024-05,7000000\n", eic(site))).collect();
    let notes = tried(&desk, "volume import --on 2024-04-01", format!("site,month,kwh\n{rows}"));
    assert_eq!(
        (notes.matches("7000000 kWh").count(), notes.lines().last()),
        (20, Some("note: … and 3 more.")),
        "{notes}"
    );
}

#[test]
fn a_month_that_falls_to_zero_is_named() {
    let desk = Desk::supplier().with_march(1);
    let notes = tried(&desk, "meter import", april(|_| 0.0));
    assert!(notes.contains(&format!("{} falls to exactly zero in 2024-04", eic(1))), "{notes}");
}

#[test]
fn an_import_tells_how_it_read_its_file_and_a_dry_run_shows_the_first_rows() {
    let desk = Desk::supplier().with_march(1);
    desk.write("paid.csv", "Реєстр, тис. грн\nДоговір;Дата;Сума\nK-1;05.04.2024;1,5\n");
    let (words, row) = ("`Сума` as amount; in thousand UAH.", "Row 3: contract K-1, date 2024-04-05, amount 1500.00");
    let dry = desk.ok("payment import paid.csv --dry-run");
    assert!(dry.contains(words) && dry.contains(row), "{dry}");
    let read = &desk.json("payment import paid.csv")["read"][0];
    assert_eq!((&read["file"], &read["unit"], &read["rows"]), (&"paid.csv".into(), &"thousand UAH".into(), &1.into()));
    assert_eq!(read["first_rows"], serde_json::json!([]));

    let plain = desk.write("plain.csv", one_hour("2024-03-05", "11")).ok("meter import plain.csv --dry-run");
    assert!(plain.contains("in kWh; hours by Kyiv's clock") && plain.contains("hour 3, kwh 11"), "{plain}");
}

#[test]
fn a_layout_is_saved_under_a_name_until_it_is_removed() {
    let desk = Desk::supplier().with_march(1);
    desk.write("odd.csv", format!("Код;Коли;Година;Скільки\n{};05.03.2024;3;0,011\n", eic(1)));
    desk.fails(4, "meter import odd.csv");
    let save = "layout save north --column site=Код --column date=B --column kwh=Скільки --unit mwh";
    assert_eq!([1, 0], [(); 2].map(|()| desk.json(save)["events"].as_u64().unwrap()));
    assert!(desk.ok("layout list").contains("--column date=B --column kwh=Скільки --unit mwh"));
    let shown = |flags: &str| desk.ok(&format!("meter import odd.csv --layout north --dry-run {flags}"));
    assert!(shown("").contains("kwh 11\n") && shown("--unit kwh").contains("kwh 0.011\n"));
    desk.ok("audit verify");
    desk.ok("layout remove north");
    assert!(desk.fails(3, "meter import odd.csv --layout north").contains("There is no layout north"));
    desk.fails(2, "layout save empty");
}
