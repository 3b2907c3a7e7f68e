use std::collections::BTreeMap;

use dohovir_tests::{CODES, Desk, ENERGY_IBAN, SANCTIONS_IBAN, eic, project};

use super::pdf::Pdf;

fn invoiced() -> Desk {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    desk
}

fn change_supplier(desk: &Desk, name: &str, [energy, sanctions]: [&str; 2], day: &str) {
    let details =
        format!("name = \"{name}\"\ncode = \"99000011\"\nenergy_iban = \"{energy}\"\nsanctions_iban = \"{sanctions}\"");
    desk.write("supplier.toml", details).ok(&format!("supplier change supplier.toml --on {day}"));
}

fn correct_an_hour(desk: &Desk, kwh: u32, day: &str) {
    desk.write("hour.csv", format!("site,date,hour,kwh\n{},2024-03-05,1,{kwh}\n", eic(1)));
    desk.ok(&format!("meter import hour.csv --on {day}"));
    desk.ok(&format!("tick --on {day}"));
}

#[test]
fn an_invoice_shows_its_totals_and_a_code_that_pays_it() {
    let desk = invoiced();
    let purpose =
        "Оплата за електроенергію за березень 2024 р. зг. рах. № 2024-000001, дог. № K-1, у т.ч. ПДВ 20% 8364,06 грн";
    let pdf = Pdf::of(&desk, "invoice 2024-000001");
    pdf.holds(&[
        "Рахунок № 2024-000001 від 1 квітня 2024 р.",
        "ТОВ «Вигадане Світло» код ЄДРПОУ 99000011 Споживач ТОВ «Вигаданий Млин» код ЄДРПОУ 99000028",
        "3 Послуги з передачі 7 430,000 0,52857 3 927,28",
        "Разом без ПДВ: 41 820,28 ПДВ 20%: 8 364,06 Усього з ПДВ: 50 184,34",
        "п’ятдесят тисяч сто вісімдесят чотири гривні 34 копійки",
        "До сплати 10.04.2024 50 184,34",
        ENERGY_IBAN,
        purpose,
    ]);
    assert_eq!((pdf.pages.len(), pdf.embedded_fonts), (1, 2));
    let order = ["ТОВ «Вигадане Світло»", ENERGY_IBAN, "UAH50184.34", "99000011", "SUPP/SUPP", "2024-000001", purpose];
    assert_eq!(pdf.payment().unwrap(), [&["BCD", "003", "2", "UCT", ""][..], &order, &[""; 5]].concat());

    let header = "Рахунок;Валюта;Дата операції;ЄДРПОУ кореспондента;Сума;Призначення платежу";
    desk.write("bank.csv", format!("{header}\n{ENERGY_IBAN};UAH;05.04.2024;{};50184.34;{purpose}\n", CODES[0]));
    desk.ok("payment import bank.csv");
    assert_eq!(desk.json("payment list K-1")[0]["text"], "payment for 2024-03");
}

#[test]
fn the_code_holds_a_long_name_and_one_outside_windows_1251() {
    let long = "Товариство з обмеженою відповідальністю «Вигадане» ".repeat(6);
    for (name, encoding) in [(long.trim(), "2"), ("ТОВ «Łódź Світло»", "1")] {
        let desk = Desk::supplier().with_march(1);
        change_supplier(&desk, name, [ENERGY_IBAN, SANCTIONS_IBAN], "2024-04-01");
        desk.ok("tick --on 2024-04-01");
        let fields = Pdf::of(&desk, "invoice 2024-000001").holds(&[name]).payment().unwrap();
        assert_eq!((fields.len(), fields[2].as_str(), fields[7].as_str()), (17, encoding, "UAH50184.34"));
        assert!(name.starts_with(&fields[5]) && fields[5].chars().count() == name.chars().count().min(140));
    }
}

#[test]
fn sums_in_words_agree_in_gender_and_number() {
    let desk = Desk::supplier().with_march(1);
    let sums = [
        ("0.01", "нуль гривень 01 копійка"),
        ("1.02", "одна гривня 02 копійки"),
        ("12.11", "дванадцять гривень 11 копійок"),
        ("1000", "одна тисяча гривень 00 копійок"),
        ("2042.21", "дві тисячі сорок дві гривні 21 копійка"),
        ("111919.14", "сто одинадцять тисяч дев’ятсот дев’ятнадцять гривень 14 копійок"),
        ("21000001.95", "двадцять один мільйон одна гривня 95 копійок"),
        ("2005391000.5", "два мільярди п’ять мільйонів триста дев’яносто одна тисяча гривень 50 копійок"),
    ];
    for ((amount, words), number) in sums.into_iter().zip(1..) {
        desk.ok(&format!("payment record K-1 {amount} --on 2024-04-01"));
        Pdf::of(&desk, "reconciliation K-1 --on 2024-04-01").holds(&["на користь споживача", &format!("({words})")]);
        desk.ok(&format!("payment reverse K-1 {number} --reason Next --on 2024-04-01"));
    }
}

#[test]
fn an_act_and_a_correction_give_the_volume_the_price_and_the_difference() {
    let desk = invoiced();
    Pdf::of(&desk, "act 2024-000001").holds(&[
        "групи «А» 7 430,000 5,62857 41 820,28",
        "Вартість з ПДВ: 50 184,34",
        "Від споживача",
    ]);
    // 10 kWh less: 40.00 + 1.00 + 5.29 + 10.00, and VAT of 8352.80 less the 8364.06 billed.
    correct_an_hour(&desk, 0, "2024-04-02");
    let correction = Pdf::of(&desk, "invoice 2024-000002");
    correction.holds(&[
        "Коригує № 2024-000001 від 01.04.2024",
        "Усього з ПДВ: −67,55",
        "мінус шістдесят сім гривень 55 копійок",
    ]);
    assert_eq!(correction.holds(&["Сплачувати за цим рахунком не потрібно"]).payment(), None);
    Pdf::of(&desk, "act 2024-000002")
        .holds(&["7 420,000 5,62857 41 763,99 Різниця −10,000 −56,29", "50 116,79 грн з ПДВ"]);
}

#[test]
fn a_debtors_papers_name_the_debt_the_day_and_every_row_of_the_charges() {
    let desk = invoiced();
    assert!(desk.fails(3, "document warning K-1").contains("no such warning"));
    desk.ok("tick --on 2024-04-11");
    let warning = Pdf::of(&desk, "warning K-1");
    warning.holds(&["березень 2024 10.04.2024 50 184,34", "25 квітня 2024 р. з 10:00", &eic(1), "ПРРЕЕ, 7.5"]);
    assert_eq!(warning.payment().unwrap()[7], "UAH50184.34");

    // 50184.34 × (29% × 15 + 27% × 5) / 366, × 3% × 20 / 366, and × 0.2% for April.
    let rows = [
        "з 11.04.2024 по 25.04.2024 15 50 184,34 29% річних 366 596,4532",
        "з 26.04.2024 по 30.04.2024 5 50 184,34 27% річних 366 185,1062 Разом 781,56",
        "з 11.04.2024 по 30.04.2024 20 50 184,34 3% річних 366 82,2694 Разом 82,27",
        "квітень 2024 50 184,34 100,2 100,3687",
        "Усього 781,56 82,27 100,37 964,20",
    ];
    desk.ok("tick --on 2024-05-01");
    Pdf::of(&desk, "late-charges K-1 --on 2024-04-30").holds(&rows);
    Pdf::of(&desk, "claim 2024-000002").holds(&rows).holds(&["За рахунком № 2024-000002: 964,20"]);
    let fields = Pdf::of(&desk, "invoice 2024-000002").holds(&["без ПДВ"]).payment().unwrap();
    assert_eq!(fields[6..8], [SANCTIONS_IBAN, "UAH964.20"]);
    assert!(desk.fails(3, "document act 2024-000002").contains("Only a final invoice or a correction"));

    desk.ok("payment record K-1 184.34 --on 2024-05-02");
    Pdf::of(&desk, "reconciliation K-1 --from 2024-04-02 --on 2024-05-31").holds(&[
        "на початок дня 02.04.2024 50 184,34 02.05.2024 Оплата 184,34 50 000,00",
        "на користь постачальника становить 50 000,00 грн",
        "на користь постачальника становить 964,20 грн",
    ]);
}

#[test]
fn an_issued_document_is_the_same_bytes_whatever_changes_later() {
    let desk = invoiced();
    desk.ok("tick --on 2024-04-11");
    desk.ok("tick --on 2024-05-01");
    let write = |folder: &str| -> BTreeMap<_, _> {
        ["2024-03", "2024-04"].iter().for_each(|month| drop(desk.ok(&format!("document month {month} {folder}"))));
        let files = std::fs::read_dir(desk.path(folder)).unwrap().map(Result::unwrap);
        files.map(|file| (file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap())).collect()
    };
    let before = write("before");
    let names = [
        "act-2024-000001-K-1.pdf",
        "annex-2024-000001-K-1.xlsx",
        "claim-2024-000002-K-1.pdf",
        "invoice-2024-000001-K-1.pdf",
        "invoice-2024-000002-K-1.pdf",
        "warning-2024-04-11-K-1.pdf",
    ];
    assert_eq!(before.keys().collect::<Vec<_>>(), names);

    change_supplier(&desk, "ТОВ «Нова Назва»", [SANCTIONS_IBAN, ENERGY_IBAN], "2024-05-02");
    desk.ok("contract amend K-1 --name 'ТОВ «Інший Млин»' --address Луцьк --on 2024-05-02");
    desk.ok("invoice delivered 2024-000001 --on 2024-04-08");
    desk.ok("payment record K-1 30000 --on 2024-04-01");
    desk.ok("series set nbu-rate 20 --from 2024-04-15 --on 2024-05-02");
    correct_an_hour(&desk, 110, "2024-05-02");
    let after = write("after");
    names.iter().for_each(|name| assert!(before[*name] == after[*name], "{name} has changed"));
    Pdf::of(&desk, "invoice 2024-000003").holds(&["ТОВ «Нова Назва»", "ТОВ «Інший Млин»"]);
}

#[test]
fn two_hundred_sites_are_summed_on_the_first_page_and_listed_after_it() {
    let (desk, name) = (Desk::supplier(), "Комунальне некомерційне підприємство «Вигадана лікарня» ".repeat(4));
    let rows = |row: &dyn Fn(String) -> String| (1..=200).map(eic).map(row).collect::<String>();
    let sites = rows(&|eic| format!("125/24-Е,volyn-loyalna-2,2024-03-01,{name},{},{eic},B,900000\n", CODES[1]));
    desk.write("contracts.csv", format!("contract,offer,start,name,code,eic,group,annual_kwh\n{sites}"));
    desk.write("kwh.csv", format!("site,month,kwh\n{}", rows(&|eic| format!("{eic},2024-03,100\n"))));
    desk.ok("contract import contracts.csv --on 2024-02-10");
    desk.ok("volume import kwh.csv --on 2024-02-10");
    desk.ok("series set purchase-average 4000 --month 2024-01 --on 2024-02-10");
    desk.ok("tick --on 2024-02-20");
    desk.ok("payment record 125/24-Е 50000 --month 2024-03 --on 2024-02-22");
    desk.ok("series set purchase-average 5000 --month 2024-03 --on 2024-04-04");
    desk.ok("meter import kwh.csv --on 2024-04-04");
    desk.ok("tick --on 2024-04-04");

    // A site's advance is half of 100 kWh at 4563.57, so 228.18, and its bill 500.00 + 3.50 + 52.86.
    let pdf = Pdf::of(&desk, "invoice 2024-000002");
    let front = [
        name.trim(),
        "3 Послуги з передачі 20 000,000 0,52857 10 572,00",
        "Усього з ПДВ: 133 526,40",
        "Уже сплачено або зараховано 50 000,00 До сплати 83 526,40",
        "за рахунком № 2024-000001 26.02.2024 4 763,20 — остаточний платіж 11.04.2024 78 763,20",
    ];
    front.iter().for_each(|part| assert!(pdf.pages[0].contains(part), "`{part}` is not in {}", pdf.pages[0]));
    assert_eq!(pdf.payment().unwrap()[7], "UAH83526.40");
    let text = pdf.pages.concat();
    assert!((1..=200).all(|site| text.matches(&eic(site)).count() == 1));
    assert_eq!(text.matches("Послуги з передачі 100,000 0,52857 52,86").count(), 200);
    for (page, number) in pdf.pages.iter().zip(1..) {
        assert!(page.contains("Найменування") && page.contains(&format!("Сторінка {number} з {}", pdf.pages.len())));
    }
    assert_eq!(desk.json("document act 2024-000002 acts")["files"][0], "acts/act-2024-000002-125~24-Е.pdf");
}

#[test]
fn an_advance_lists_its_instalments_and_its_code_pays_the_first() {
    let desk = Desk::supplier();
    let row = format!("K-1,khmelnytskyi-1c2,2026-03-01,Пекарня,{},{},B", CODES[0], eic(1));
    desk.write("contracts.csv", format!("contract,offer,start,name,code,eic,group\n{row}\n"));
    desk.ok("contract import contracts.csv --on 2026-02-10");
    desk.ok("series set purchase-average 4000 --month 2026-01 --on 2026-02-10");
    desk.ok("series set transmission 600 --from 2026-02-01 --on 2026-02-10");
    desk.ok("volume declare K-1 1000 --month 2026-03 --on 2026-02-10");
    desk.ok("tick --on 2026-02-20");
    // 1000 kWh at 1.1 × 4000 + 600 is 6000.00 with VAT: 50%, then 10%, 20% and 20% more. The 28th is a Saturday.
    let parts = "— платіж 1 25.02.2026 3 000,00 — платіж 2 10.03.2026 600,00 — платіж 3 20.03.2026 1 200,00 — платіж 4 30.03.2026 1 200,00";
    let fields = Pdf::of(&desk, "invoice 2026-000001").holds(&["1 000,000 5,00000 5 000,00", parts]).payment().unwrap();
    assert!(fields[7] == "UAH3000.00" && fields[11].ends_with("ПДВ 20% 500,00 грн"), "{fields:?}");
}

#[test]
fn a_fines_formula_names_its_prices_in_ukrainian() {
    let desk = invoiced();
    desk.ok("series set dam-average 3000 --month 2024-02 --on 2024-04-01");
    desk.ok("volume declare K-1 1000 --month 2024-04 --on 2024-04-01");
    desk.ok("contract terminate K-1 --from 2024-04-10 --on 2024-04-02");
    desk.ok("tick --on 2024-04-02");
    let fine = Pdf::of(&desk, "invoice 2024-000002");
    fine.holds(&["3 000 грн/МВт·год (середньозважена ціна РДН, лютий 2024)", "(«Послуги з передачі» на 01.04.2024)"]);
    let text = fine.pages.concat();
    assert!(!text.contains(|sign: char| sign.is_ascii_lowercase()), "{text}");
}

#[test]
fn an_offers_terms_have_no_english_unless_its_own_names_are_english_which_is_noted() {
    let desk = Desk::supplier();
    let notes = |text: &str| {
        let ran = desk.write("offer.toml", text).run("offer publish offer.toml --dry-run");
        assert_eq!(ran.code, 0, "{}", ran.err);
        ran.err
    };
    for folder in ["domain/offers", "examples/offers"] {
        for file in std::fs::read_dir(project().join(folder)).unwrap() {
            let text = std::fs::read_to_string(file.unwrap().path()).unwrap().replacen("id = \"", "id = \"copy-", 1);
            assert!(!notes(&text).contains("that name"), "{text}");
        }
    }
    let adding = |name: &str| {
        notes(&format!(
            "id = 'new'\ntitle = 'Нова'\nextends = 'dniprostal-vv1'\n[price.'{name}']\nclause = '3'\nrate.fixed = '50 UAH/MWh'"
        ))
    };
    assert!(adding("reserve-fee").contains("The item reserve-fee has no `title`, so invoices will show that name."));
    assert_eq!(adding("Плата_за_резерв"), "");
}

#[test]
fn a_calculation_shows_what_lowered_each_debt_and_names_the_offer() {
    let desk = invoiced();
    desk.ok("payment record K-1 184.34 --on 2024-04-15");
    correct_an_hour(&desk, 0, "2024-04-17");
    desk.ok("payment record K-1 100 --on 2024-05-02");
    // The correction is that of the act's test: 67.55 less.
    Pdf::of(&desk, "late-charges K-1 --on 2024-04-30").holds(&[
        "15.04.2024 184,34 50 000,00 17.04.2024 67,55 49 932,45 Період",
        "Умови Комерційна пропозиція ВВ1/ДОСР",
        "Підстава нарахування: комерційна пропозиція, «Розмір пені та/або штрафу»",
        "договір № K-1, 30.04.2024 Сторінка 1",
    ]);
}

#[test]
fn a_reconciliation_books_acts_in_full_and_lists_advances_apart() {
    let desk = Desk::supplier();
    let offer = "id = 'plain'\ntitle = 'Проста'\nextends = 'volyn-loyalna-2'\nprice.margin.rate.fixed = '0 UAH/kWh'";
    desk.write("offer.toml", offer).ok("offer publish offer.toml --on 2024-01-01");
    let row = format!("K-1,plain,2024-03-01,Млин,{},{},B,12000", CODES[0], eic(1));
    desk.write("k.csv", format!("contract,offer,start,name,code,eic,group,annual_kwh\n{row}\n"));
    desk.write("prices.csv", "month,value\n2024-01,4000\n2024-02,4000\n2024-03,4000\n");
    desk.write("used.csv", format!("site,month,kwh\n{},2024-03,900\n", eic(1)));
    for line in [
        "contract import k.csv --on 2024-02-10",
        "series import purchase-average prices.csv",
        "volume declare K-1 1000 --month 2024-03 --on 2024-02-10",
        "volume declare K-1 1000 --month 2024-04 --on 2024-02-10",
        "tick --on 2024-02-20",
        "payment record K-1 2000 --reference 15 --on 2024-02-22",
        "tick --on 2024-03-20",
        "meter import used.csv --on 2024-04-04",
        "tick --on 2024-04-04",
    ] {
        desk.ok(line);
    }
    // An advance is 50% × 1 MWh × 4528.57 = 2264.29, and March is 3600.00 + 475.71; each with VAT on top.
    Pdf::of(&desk, "reconciliation K-1 --from 2024-02-01 --on 2024-04-05").holds(&[
        "22.02.2024 Оплата (платіжна інструкція № 15) 2 000,00 −2 000,00",
        "Обороти за період 4 890,85 2 000,00",
        "на користь постачальника становить 2 890,85 грн",
        "20.02.2024 № 2024-000001: попередня оплата, березень 2024 2 717,15",
        "на попередню оплату на 2 717,15 грн. З їх урахуванням сальдо становило б 5 608,00 грн",
    ]);
}

#[test]
fn a_reconciliation_counts_only_the_correction_of_a_month_invoiced_before_its_period() {
    let desk = invoiced();
    correct_an_hour(&desk, 110, "2024-05-06");
    // 100 kWh more: 400.00 + 10.00 + (3980.13 − 3927.28) + 100.00.
    Pdf::of(&desk, "reconciliation K-1 --from 2024-05-01 --on 2024-05-31")
        .holds(&["березень 2024, коригування 100,000 562,85 Разом 100,000 562,85"]);
    Pdf::of(&desk, "reconciliation K-1 --from 2024-04-01 --on 2024-05-31")
        .holds(&["березень 2024 7 530,000 42 383,13"]);
}

#[test]
fn a_fine_that_is_worked_out_again_names_the_one_that_it_corrects() {
    let desk = Desk::supplier();
    let fine = "over_consumption = { clause = '6', tolerance = '10%', share = '10%' }";
    desk.write("offer.toml", format!("id = 'dniprostal-vv1'\nextends = 'dniprostal-vv1'\n{fine}"));
    desk.ok("offer publish offer.toml --on 2024-01-01");
    let desk = desk.with_march(1);
    desk.ok("volume declare K-1 5000 --month 2024-03 --on 2024-02-20");
    desk.ok("tick --on 2024-04-01");
    correct_an_hour(&desk, 0, "2024-04-02");
    assert!(!Pdf::of(&desk, "invoice 2024-000002").pages.concat().contains("Коригу"));
    Pdf::of(&desk, "invoice 2024-000004")
        .holds(&["Коригувальний рахунок № 2024-000004", "Коригує № 2024-000002 від 01.04.2024"]);
}

#[test]
fn each_paper_prints_an_invoices_number_with_the_prefix_that_it_was_issued_with() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("supplier numbering --last 2024-4511 --prefix ЕЕ-");
    desk.ok("tick --on 2024-04-01");
    desk.ok("supplier numbering --prefix РФ/");
    correct_an_hour(&desk, 20, "2024-04-12");
    let first = Pdf::of(&desk, "invoice 2024-004512");
    first.holds(&["Рахунок № ЕЕ-2024-004512 від", "зг. рах. № ЕЕ-2024-004512, дог."]);
    assert_eq!(first.payment().unwrap()[10], "ЕЕ-2024-004512");
    for paper in ["invoice 2024-004513", "act 2024-004513"] {
        Pdf::of(&desk, paper).holds(&["№ РФ/2024-004513", "№ ЕЕ-2024-004512"]);
    }
    for paper in
        ["warning K-1", "late-charges K-1 --on 2024-04-15", "reconciliation K-1 --from 2024-04-01 --until 2024-04-30"]
    {
        Pdf::of(&desk, paper).holds(&["№ ЕЕ-2024-004512"]);
    }
}

#[test]
fn a_cancelled_invoice_and_a_draft_say_so_and_ask_for_no_money() {
    let desk = invoiced();
    desk.ok("invoice cancel 2024-000001 --reason Помилка --on 2024-04-02");
    for (paper, mark) in [
        ("invoice 2024-000001", "АНУЛЬОВАНО. Рахунок № 2024-000001"),
        ("invoice 2024-000002", "Рахунок № 2024-000001 анульовано"),
        ("draft K-1 --on 2024-04-02", "ПРОЄКТ. Рахунок"),
    ] {
        let text = Pdf::of(&desk, paper).pages.join(" ");
        assert!(text.contains(mark) && !text.contains(ENERGY_IBAN), "{paper}: {text}");
    }
}
