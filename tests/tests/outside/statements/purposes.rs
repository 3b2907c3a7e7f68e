//! The contract and the month that a purpose gives, and the rows that are not trusted.

use dohovir_tests::{CODES, Desk, ENERGY_IBAN, SANCTIONS_IBAN, eic, project};

use super::{MARCH, balance, held, import, invoiced, paid, row, write};
use crate::unattended::support::copy_files;

#[test]
fn each_way_of_naming_a_contract_and_its_month_finds_them() {
    let desk = invoiced();
    let purposes = [
        "Оплата зг. рах. 2024000002".into(),
        "за 01.03.24-31.03.24 дог.№К2".into(),
        "зг. дог. к-2 з 1 по 31 березня".into(),
        format!("за березень, ЕІС {}", eic(2)),
        format!("дог. K-2, об'єкт {} за 03.2024", eic(2)),
    ];
    let rows = Vec::from_iter((1..).zip(purposes).map(|(day, purpose): (u32, String)| row(day, "10", &purpose)));
    assert_eq!(import(&desk, &rows), [5, 0, 0]);
    let wanted = (1..=5).map(|day| format!("2024-04-0{day} 10.00 payment for 2024-03 ({day})"));
    assert_eq!(paid(&desk, "K-2"), Vec::from_iter(wanted));
}

#[test]
fn what_is_not_certain_is_held() {
    let desk = invoiced();
    let purposes = [
        "за електроенергію, корпус К2".into(),
        "дог.№К3".into(),
        format!("ЕІС {}", eic(3)),
        format!("ЕІС {} та {}", eic(1), eic(2)),
        format!("дог. K-1, ЕІС {}", eic(2)),
        "рах. АВ-2024-000002".into(),
    ];
    let rows = Vec::from_iter((1..).zip(purposes).map(|(day, purpose): (u32, String)| row(day, "10", &purpose)));
    assert_eq!(import(&desk, &rows), [0, 0, 6]);
}

#[test]
fn ten_bare_digits_are_an_invoice_only_of_the_payers_own() {
    let desk = invoiced();
    let of_bakery = |day, purpose| row(day, "10", purpose).replace(CODES[0], CODES[1]);
    assert_eq!(import(&desk, &[of_bakery(2, "ФОП, ІПН 2024000001"), of_bakery(3, "рах. 2024000001")]), [1, 0, 1]);
    assert_eq!(paid(&desk, "K-3"), ["2024-04-02 10.00 payment (2)"]);
}

#[test]
fn money_for_a_month_before_the_start_is_held_from_a_statement_and_from_a_table() {
    let desk = invoiced();
    let rows = [
        row(2, "1", "дог. K-1 за лютий 2024"),
        row(3, "2", "дог. K-1 за лютий-березень 2024"),
        row(4, "3", "Пеня за лютий, дог. K-1").replace(ENERGY_IBAN, SANCTIONS_IBAN),
    ];
    assert_eq!(import(&desk, &rows), [0, 0, 3]);
    desk.write("table.csv", "contract,date,amount,month\nK-1,2024-04-05,4,2024-02\n");
    assert_eq!([0, 1].map(|_| desk.json("payment import table.csv")["unmatched"].take()), [1, 0]);
    assert_eq!(balance(&desk, "K-1"), format!("{MARCH} 0.00"));
    assert!(
        held(&desk, "reason").iter().all(|why| why.contains("for 2024-02, but this store bills K-1 from 2024-03-01"))
    );

    desk.ok(&format!("payment assign {} K-1 --month 2024-03", held(&desk, "id")[3]));
    assert_eq!(balance(&desk, "K-1"), "50180.34 0.00");
    desk.ok("audit verify");
}

#[test]
fn a_row_whose_purpose_another_file_spells_or_cuts_otherwise_is_held() {
    let desk = invoiced();
    let whole = "Оплата за ел.енергію за березень 2024 р. зг. дог. K-1, у т.ч. ПДВ 20%";
    assert_eq!(import(&desk, &[row(5, MARCH, whole)]), [1, 0, 0]);
    let (latin, cut) = (whole.replace('і', "i"), whole.split(", у").next().unwrap());
    for purpose in [&latin, cut] {
        assert_eq!([0, 1].map(|_| import(&desk, &[row(5, MARCH, purpose)])), [[0, 0, 1], [0, 1, 0]]);
    }
    assert_eq!(balance(&desk, "K-1"), "0.00 0.00");

    let others = [row(5, MARCH, &whole.replace("K-1", "K-2")), row(5, MARCH, &latin).replace(";5;", ";77;")];
    assert_eq!(import(&desk, &others), [2, 0, 0], "another contract, and another document");
    desk.ok(&format!("payment assign {} K-1", held(&desk, "id")[0]));
    assert_eq!(paid(&desk, "K-1").len(), 3);
}

#[test]
fn two_spellings_in_one_file_are_two_payments() {
    let rows = [row(5, "7", "За електроенергію, дог. K-1"), row(5, "7", "За електроенергiю, дог. K-1")];
    assert_eq!(import(&invoiced(), &rows), [2, 0, 0]);
}

#[test]
fn the_rows_of_a_store_of_format_1_are_known_as_they_were_and_in_another_spelling() {
    let (desk, fixture) = (Desk::bare(), project().join("tests/fixtures/format-1"));
    copy_files(&fixture.join("store"), &desk.path("store"));
    let export = desk.ok("audit export");
    let events = export.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let payments =
        events.filter(|event| event["type"] == "PaymentImported").map(|event| event["data"]["payment"].clone());
    let of_statements = Vec::from_iter(payments.filter(|one| one["purpose"] != "" && one["account"] == "energy"));
    let (iban, count) = (desk.json("supplier show")["energy_iban"].take(), of_statements.len() as u64);
    let rows = |more: &str| {
        let row = |one: &serde_json::Value| {
            let [date, document, code, amount, purpose] =
                ["date", "document", "payer_code", "amount", "purpose"].map(|field| one[field].as_str().unwrap());
            format!(
                "1;2;{};UAH;{document};{date};3;Банк;UA02;{code};Платник;{amount};{purpose}{more};\n",
                iban.as_str().unwrap()
            )
        };
        Vec::from_iter(of_statements.iter().map(row))
    };
    assert!(count > 0);
    assert_eq!([import(&desk, &rows("")), import(&desk, &rows(" Без змін"))], [[0, count, 0], [0, 0, count]]);
}

#[test]
fn a_payment_to_one_account_that_names_an_invoice_of_the_other_stays_there_with_a_note() {
    let desk = invoiced();
    write(
        &desk,
        &[row(5, MARCH, "рах. 2024-000001").replace(ENERGY_IBAN, SANCTIONS_IBAN), row(5, MARCH, "рах. 2024-000002")],
    );
    let notes = desk.run("payment import bank.csv").err;
    assert!(
        notes.contains("came to the sanctions account, but names 2024-000001") && !notes.contains("2024-000002"),
        "{notes}"
    );
    assert_eq!(balance(&desk, "K-1"), format!("{MARCH} 0.00"));

    let id = desk.json("payment reverse K-1 1 --reason Moved")["unmatched"].take();
    desk.ok(&format!("payment assign {id} K-1 --account energy"));
    assert_eq!(paid(&desk, "K-1"), [format!("2024-04-05 {MARCH} payment for 2024-03 (5)")]);
    assert_eq!(balance(&desk, "K-1"), "0.00 0.00");
}
