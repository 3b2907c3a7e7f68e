//! Statements from the file to the ledger, and what every import tells.

use dohovir_tests::{CODES, Desk, ENERGY_IBAN, SANCTIONS_IBAN, eic};
use serde_json::{Value, json};

const PRIVAT: &str = "ЄДРПОУ;МФО;Рахунок;Валюта;Номер документу;Дата операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Сума;Призначення платежу;\n";
const IBANK: &str = "ЄДРПОУ;МФО;Рахунок;Валюта;Дата операції;Код операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Документ;Дата документу;Дебет;Кредит;Призначення платежу;Гривневе покриття;Ідентифікатор операції\n";
const SENSE: &str = "Наш рахунок;Наш IBAN;Операція;Рахунок;IBAN;МФО банку контрагента;Найменування контрагента;Код контрагента;Призначення платежу;Дата проведення;Номер документа;Сума;Валюта\n";

/// A payment of 5 April 2024 to the energy account.
fn privat(code: &str, amount: &str, purpose: &str) -> String {
    format!("1;2;{ENERGY_IBAN};UAH;15;05.04.2024;3;Банк;UA02;{code};\"Млин\" ТОВ;{amount};{purpose};\n")
}

fn ibank(id: &str) -> String {
    format!(
        "1;2;{ENERGY_IBAN};UAH;05.04.2024 09:08;T;3;Банк;UA02;{};Млин;15;04.04.2024;;7000.00;Дог. K-1;7000.00;{id}\n",
        CODES[0]
    )
}

/// K-1 and K-2 are one consumer's, with the invoices 2024-000001 and 2024-000002. `125/24-Е` is the other's only one.
fn invoiced() -> Desk {
    let desk = Desk::supplier().with_march(2);
    let row = format!("125/24-Е,dniprostal-vv1,2024-04-01,Пекарня,{},{},A,north,100 UAH/MWh", CODES[1], eic(9));
    desk.write("third.csv", format!("contract,offer,start,name,code,eic,group,distribution,margin\n{row}\n"));
    desk.ok("contract import third.csv --on 2024-03-20");
    desk.ok("tick --on 2024-04-01");
    desk
}

fn import(desk: &Desk, text: &str) -> Value {
    desk.write("statement.txt", encoding_rs::WINDOWS_1251.encode(text).0).json("payment import statement.txt")
}

/// New, there already, and held.
fn counts(answer: &Value) -> [u64; 3] {
    ["new", "unchanged", "unmatched"].map(|count| answer[count].as_u64().unwrap())
}

fn paid(desk: &Desk, contract: &str) -> Vec<String> {
    let line = |one: &Value| ["account", "amount", "text"].map(|field| one[field].as_str().unwrap()).join(" ");
    desk.json(&format!("payment list {contract}")).as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_payment_finds_its_contract_and_its_month() {
    let desk = invoiced();
    let rows = [
        privat(CODES[0], "1", "Оплата зг. рах. № 2024-000002, за лютий"),
        privat(CODES[0], "2", "за березень 2024 р.; дог. №К-1, у т.ч. ПДВ 20%"),
        privat(CODES[0], "3", "е/е 03.2024 дог.K-1"),
        privat(CODES[0], "4", "K-1 за березень і квітень 2024"),
        privat(CODES[1], "7 000", "За електроенергію"),
        privat(CODES[1], "110.7", "Пеня за договором 125/24-Е за квітень 2024").replace(ENERGY_IBAN, SANCTIONS_IBAN),
    ];
    assert_eq!(counts(&import(&desk, &format!("{PRIVAT}{}", rows.concat()))), [6, 0, 0]);
    assert_eq!(paid(&desk, "K-2"), ["energy 1.00 payment for 2024-03 (15)"]);
    let first =
        ["energy 4.00 payment (15)", "energy 3.00 payment for 2024-03 (15)", "energy 2.00 payment for 2024-03 (15)"];
    assert_eq!(paid(&desk, "K-1"), first);
    assert_eq!(paid(&desk, "125/24-Е"), ["sanctions 110.70 payment (15)", "energy 7000.00 payment (15)"]);
}

#[test]
fn rows_that_are_passed_over_are_counted_with_the_reason() {
    let row = privat(CODES[1], "5", "За світло");
    let rows = [
        privat("14360570", "-2,40", "Комісія"),
        privat("14360570", "-9", "Податок"),
        row.replace("UAH", "EUR"),
        row.replace(ENERGY_IBAN, "UA01"),
    ];
    let answer = import(&invoiced(), &format!("{PRIVAT}{}", rows.concat()));
    let reasons =
        json!({ "not in hryvnias": 1, "outgoing": 2, "the account UA01 is not one of the supplier's two": 1 });
    assert_eq!((counts(&answer), &answer["passed_over"]), ([0, 0, 0], &reasons));
}

#[test]
fn a_payment_that_is_not_certain_waits_to_be_assigned_or_dismissed() {
    let desk = invoiced();
    let rows = [
        privat("14360570", "4", "Відсотки на залишок"),
        privat(CODES[0], "3", "За договорами K-1, K-2"),
        privat(CODES[0], "2", "За березень 2024"),
        privat(CODES[1], "50184.34", "За рахунком 2024-000001"),
    ];
    let statement = format!("{PRIVAT}{}", rows.concat());
    assert_eq!(counts(&import(&desk, &statement)), [0, 0, 4]);
    let held = desk.json("payment unmatched");
    for (at, why) in ["code is not that consumer's", "payer has several", "names several", "payer has no contract"]
        .iter()
        .enumerate()
    {
        assert!(held[at]["reason"].as_str().unwrap().contains(why), "{}", held[at]);
    }

    desk.ok("tick --on 2024-04-11");
    desk.ok(&format!("payment assign {} K-1", held[0]["id"]));
    assert_eq!(paid(&desk, "K-1"), ["energy 50184.34 payment for 2024-03 (15)"]);
    assert_eq!(desk.json("late-charges show K-1")["total"], "0.00", "it counts from the day when it reached the bank");
    assert!(desk.fails(3, &format!("payment assign {} K-2", held[0]["id"])).contains("No unmatched payment"));
    desk.ok(&format!("payment dismiss {} --reason Interest", held[3]["id"]));
    assert_eq!(counts(&import(&desk, &statement)), [0, 4, 0]);
    assert_eq!(desk.json("payment unmatched").as_array().unwrap().len(), 2);
    desk.ok("audit verify");
}

#[test]
fn overlapping_statements_add_nothing_twice_and_real_twins_are_both_kept() {
    let desk = invoiced();
    let (twin, other) = (privat(CODES[0], "7 000", "Дог. K-1"), privat(CODES[0], "5", "Дог. K-1"));
    assert_eq!(counts(&import(&desk, &format!("{PRIVAT}{twin}"))), [1, 0, 0]);
    assert_eq!(counts(&import(&desk, &format!("{PRIVAT}{other}{twin}{twin}"))), [2, 1, 0]);
    assert_eq!(counts(&desk.json("payment import statement.txt statement.txt")), [0, 6, 0]);
    assert_eq!(paid(&desk, "K-1").len(), 3);
}

#[test]
fn the_banks_own_id_tells_a_twin_from_a_repeat() {
    let desk = invoiced();
    assert_eq!(counts(&import(&desk, &format!("{IBANK}{}{IBANK}{}", ibank("a1"), ibank("a1")))), [1, 1, 0]);
    assert_eq!(counts(&import(&desk, &format!("{IBANK}{}", ibank("a2")))), [1, 0, 0]);
    assert_eq!(counts(&import(&desk, &format!("{IBANK}{}{}", ibank("a2"), ibank("a1")))), [0, 2, 0]);
}

#[test]
fn one_payment_is_known_again_in_every_banks_format() {
    let (desk, code) = (invoiced(), CODES[0]);
    let keys = [
        ("Номер", "15"),
        ("ДатаПоступило", "05.04.2024"),
        ("Сумма", "7000.00"),
        ("ПлательщикОКПО", code),
        ("ПолучательСчет", ENERGY_IBAN),
        ("НазначениеПлатежа", "Дог. K-1"),
    ];
    let (lines, elements) = (
        keys.map(|(key, value)| format!("{key}={value}\n")),
        keys.map(|(key, value)| format!("<{key}>{value}</{key}>")),
    );
    let statements = [
        format!(
            "1CClientBankExchange\nСекцияДокумент=Платежное поручение\n{}КонецДокумента\nКонецФайла\n",
            lines.concat()
        ),
        format!(
            "<?xml version=\"1.0\" encoding=\"windows-1251\"?><_1CClientBankExchange><СекцияДокумент>{}</СекцияДокумент></_1CClientBankExchange>",
            elements.concat()
        ),
        format!("{SENSE}01;{ENERGY_IBAN};Кредит;02;UA02;3;Млин;{code};ДОГ.  K-1;05.04.2024;15;7000.00;UAH\n"),
        format!("{IBANK}{}", ibank("a1")),
        format!("{PRIVAT}{}", privat(code, "7 000", "Дог. K-1")),
    ];
    let answers = statements.map(|statement| counts(&import(&desk, &statement)));
    assert_eq!(answers, [[1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 1, 0], [0, 1, 0]]);
}

#[test]
fn a_sanctions_invoice_gives_no_month_to_money_for_energy() {
    let desk = invoiced();
    desk.ok("late-charges claim K-1 --on 2024-04-20");
    import(&desk, &format!("{PRIVAT}{}", privat(CODES[0], "9", "Рахунок 2024-000003").replace("05.04", "22.04")));
    assert_eq!(paid(&desk, "K-1"), ["energy 9.00 payment (15)"]);
}

#[test]
fn money_that_came_before_the_contract_does_not_stop_the_statement() {
    let desk = invoiced();
    let early = privat(CODES[1], "9", "Аванс").replace("05.04", "15.03");
    assert_eq!(counts(&import(&desk, &format!("{PRIVAT}{early}"))), [1, 0, 0]);
    assert_eq!(desk.json("balance 125/24-Е --on 2024-04-01")["energy"]["credit"], "9.00");
}

#[test]
fn a_plain_file_is_taken_whole_or_not_at_all() {
    let desk = invoiced();
    let rows = "contract,date,amount,month\nK-1,2024-04-05,10,2024-03\nK-1,2024-04-05,10,2024-03\n";
    let events = desk.write("plain.csv", format!("{rows}K-9,2024-04-05,10,\n")).events();
    assert!(desk.fails(4, "payment import plain.csv").contains("row 4"));
    assert_eq!(desk.events(), events);
    assert_eq!([0, 1].map(|_| counts(&import(&desk, rows))), [[2, 0, 0], [0, 2, 0]]);
}

#[test]
fn an_import_counts_what_is_new_changed_and_unchanged_and_skips_strangers_on_request() {
    let desk = Desk::supplier().with_march(2);
    let hour = |site, day, kwh| format!("{},{day},1,{kwh}\n", eic(site));
    let rows =
        [hour(1, "2024-03-05", 10), hour(2, "2024-03-05", 11), hour(1, "2024-04-01", 10), hour(7, "2024-03-05", 10)];
    desk.write("readings.csv", format!("site,date,hour,kwh\n{}", rows.concat()));
    let refused = desk.run("meter import readings.csv");
    assert!(
        refused.code != 0 && refused.err.contains(&eic(7)) && refused.err.contains("--skip-unknown"),
        "{refused:?}"
    );
    let answer = desk.json("meter import readings.csv --skip-unknown");
    assert_eq!(["new", "changed", "unchanged", "skipped"].map(|count| &answer[count]), [&json!(1); 4]);
    assert!(desk.ok("contract import contracts.csv --on 2024-04-02").contains("0 new, 0 changed, 2 unchanged"));
    assert!(desk.ok("series import dam dam.csv").contains("0 new, 0 changed, 743 unchanged"));
}

#[test]
fn a_statements_row_that_looks_like_an_entered_payment_is_held_once_for_each() {
    let desk = invoiced();
    desk.ok("payment record K-1 7000 --on 2024-04-05");
    import(&desk, "contract,date,amount\nK-1,2024-04-05,7000\nK-2,2024-04-04,7000\n");
    let twin = privat(CODES[0], "7 000", "Дог. K-1");
    let others = twin.replace("K-1", "K-2") + &twin.replace(ENERGY_IBAN, SANCTIONS_IBAN);
    assert_eq!(counts(&import(&desk, &format!("{PRIVAT}{twin}{others}"))), [2, 0, 1]);
    let three = format!("{PRIVAT}{twin}{twin}{twin}");
    assert_eq!([0, 1].map(|_| counts(&import(&desk, &three))), [[1, 1, 1], [0, 3, 0]]);

    let held = desk.json("payment unmatched");
    let (id, reason) = (&held[0]["id"], held[0]["reason"].as_str().unwrap());
    assert!(reason.contains(&format!("payment dismiss {id} ")) && reason.contains(&format!("payment assign {id} K-1")));
    held.as_array()
        .unwrap()
        .iter()
        .for_each(|one| drop(desk.ok(&format!("payment dismiss {} --reason Same", one["id"]))));
    assert_eq!(desk.json("balance K-1")["energy"]["owed"], "29184.34", "50184.34 less three payments of 7000");
    assert_eq!(counts(&import(&desk, &format!("{three}{twin}"))), [1, 3, 0], "each entered payment has its row");
    desk.ok("audit verify");
}

#[test]
fn an_entered_payment_waits_for_its_own_row_until_it_is_reversed() {
    let desk = invoiced();
    let numbered =
        |number: u32| format!("{PRIVAT}{}", privat(CODES[0], "7 000", &format!("Дог. K-1, частина {number}")));
    desk.write("plain.csv", "contract,date,amount\nK-1,2024-04-05,7000\n").write("bank.csv", numbered(1));
    assert_eq!(counts(&desk.json("payment import bank.csv plain.csv")), [1, 0, 1]);
    for (contract, number) in [("K-1", 2), ("K-2", 3)] {
        desk.ok(&format!("payment assign {} {contract}", desk.json("payment unmatched")[0]["id"]));
        assert_eq!(counts(&import(&desk, &numbered(number))), [0, 0, 1], "after a row went to {contract}");
    }
    desk.ok(&format!("payment assign {} K-1", desk.json("payment unmatched")[0]["id"]));
    desk.ok("payment reverse K-1 1 --reason Mistake");
    assert_eq!(counts(&import(&desk, &numbered(4))), [1, 0, 0]);
}

#[test]
fn a_payment_entered_or_assigned_after_its_like_is_recorded_with_a_note() {
    let desk = invoiced();
    let rows = privat(CODES[0], "7 000", "Дог. K-1") + &privat(CODES[0], "7 000", "За світло");
    assert_eq!(counts(&import(&desk, &format!("{PRIVAT}{rows}"))), [1, 0, 1]);
    desk.write("plain.csv", "contract,date,amount\nK-1,2024-04-05,7000\n");
    let assign = format!("payment assign {} K-1", desk.json("payment unmatched")[0]["id"]);
    for line in ["payment record K-1 7000 --on 2024-04-05", "payment import plain.csv", &assign] {
        assert!(desk.run(line).err.contains("K-1 already had a payment of 7000.00 UAH on 2024-04-05, No. 1"), "{line}");
    }
    assert_eq!((paid(&desk, "K-1").len(), desk.run("payment record K-1 7000 --on 2024-04-06").err.as_str()), (4, ""));
}

#[test]
fn an_export_in_another_encoding_is_not_called_tampered() {
    let export = Desk::supplier().ok("audit export");
    let utf16: Vec<u8> = format!("\u{feff}{export}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(Desk::bare().write("events", utf16).fails(4, "audit replay events").contains("another encoding"));
}

#[test]
fn a_portfolio_that_comes_again_with_a_change_names_the_change() {
    let desk = Desk::supplier().with_march(1);
    let changed = std::fs::read_to_string(desk.path("contracts.csv")).unwrap().replace("Млин", "Вітряк");
    let refusal = desk.write("again.csv", changed).fails(3, "contract import again.csv");
    assert!(refusal.contains("differs in: name.") && refusal.contains("`contract amend`"), "{refusal}");
}

#[test]
fn a_statement_that_was_saved_in_excel_adds_nothing_twice_and_loses_no_twin() {
    let desk = invoiced();
    let numbered =
        |number: &str| format!("{PRIVAT}{}", privat(CODES[0], "5", "Дог. K-1").replace(";15;", &format!(";{number};")));
    assert_eq!(
        ["0077", "77", "77.0"].map(|number| counts(&import(&desk, &numbered(number)))),
        [[1, 0, 0], [0, 1, 0], [0, 1, 0]]
    );
    assert!(desk.write("cut.csv", numbered("1,23457E+15")).fails(4, "payment import cut.csv").contains("lost digits"));
    assert_eq!(["007", "7"].map(|id| counts(&import(&desk, &format!("{IBANK}{}", ibank(id))))), [[1, 0, 0], [0, 1, 0]]);
    assert_eq!(counts(&import(&desk, &format!("{IBANK}{0}{0}", ibank("1,23457E+15")))), [1, 1, 0]);
}

#[test]
fn a_statements_payment_that_is_reversed_is_unmatched_again_and_an_entered_one_is_not() {
    let desk = invoiced();
    import(&desk, &format!("{PRIVAT}{}", privat(CODES[0], "7 000", "Дог. K-1")));
    desk.ok("payment record K-1 7000 --reference 15 --on 2024-04-05");
    desk.ok("payment reverse K-1 2 --reason Twice");
    assert_eq!(desk.json("payment unmatched"), json!([]));
    for (from, number, to) in [("K-1", 1, "K-2"), ("K-2", 1, "125/24-Е")] {
        [0, 1].into_iter().for_each(|_| drop(desk.ok(&format!("payment reverse {from} {number} --reason Wrong"))));
        let held = desk.json("payment unmatched");
        assert_eq!(
            (held.as_array().unwrap().len(), &held[0]["reason"]),
            (1, &json!(format!("it was reversed on {from}")))
        );
        desk.ok(&format!("payment assign {} {to}", held[0]["id"]));
    }
    assert_eq!(paid(&desk, "125/24-Е"), ["energy 7000.00 payment (15)"]);
    desk.ok("audit verify");
}

#[test]
fn a_plain_table_may_spell_a_contract_in_look_alike_letters() {
    let desk = invoiced();
    let paying =
        |contract: &str| counts(&import(&desk, &format!("contract,date,amount\n{contract},2024-04-05,7000\n")));
    assert_eq!(["\u{41a}-1", "K-1"].map(paying), [[1, 0, 0], [0, 1, 0]]);
}

#[test]
fn a_purpose_that_spells_another_month_than_its_invoice_is_noted() {
    let desk = invoiced();
    desk.write("bank.csv", format!("{PRIVAT}{}", privat(CODES[0], "7 000", "Рах. 2024-000002 за квітень 2024")));
    assert!(desk.run("payment import bank.csv").err.contains("names an invoice for 2024-03 and spells out 2024-04"));
}

#[test]
fn a_payment_of_an_invoice_and_of_another_month_is_credit() {
    let desk = invoiced();
    let row = privat(CODES[0], "7 000", "Рах. 2024-000002 за березень та аванс за квітень 2024");
    import(&desk, &format!("{PRIVAT}{row}"));
    let payment = &desk.json("payment list K-2")[0];
    assert_eq!((&payment["amount"], &payment["month"]), (&json!("7000.00"), &Value::Null));
}
