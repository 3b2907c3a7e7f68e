//! The plain file of payments, and banks' statements.

use encoding_rs::{IBM866, KOI8_U, WINDOWS_1251};

use super::books::xlsx;
use super::{assert_refused, encoded, file, flags};
use crate::{BankRow, FileError, PaymentRow, PlainPayment, payments};

const INCOMING: &str = r#"UA01 UAH 2024-04-05 7000.00 №15 "Млин" ТОВ 00032945: За березень; дог. K-17"#;
const OUTGOING: &str = "UA01 UAH 2024-04-08 -107852.98 №16 Банк 14360570: Комісія";

pub const PRIVAT: &str = r#"ЄДРПОУ;МФО;Рахунок;Валюта;Номер документу;Дата операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Сума;Призначення платежу;
1;2;UA01;UAH;16;08.04.2024;3;АТ "Банк";UA03;14360570;Банк;-107 852.98;Комісія;
1;2;UA01;UAH;15;05.04.2024;3;АТ "Банк";UA02;32945;"Млин" ТОВ;7 000;За березень; дог. K-17;
"#;

pub const IBANK: &str = r#"ЄДРПОУ;МФО;Рахунок;Валюта;Дата операції;Код операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Документ;Дата документу;Дебет;Кредит;Призначення платежу;Гривневе покриття;Ідентифікатор операції
1;2;UA01;UAH;05.04.2024 09:08;T;3;Банк;UA02;00032945;"Млин" ТОВ;15;04.04.2024;;7000.00;За березень; дог. K-17;7000.00;a1
1;2;UA01;980;08.04.2024 10:00;T;3;Банк;UA03;14360570;Банк;16;08.04.2024;107852.98;0.00;Комісія;107852.98;a2
"#;

pub const SENSE: &str = r#"Наш рахунок;Наш IBAN;Операція;Рахунок;IBAN;МФО банку контрагента;Найменування контрагента;Код контрагента;Призначення платежу;Дата проведення;Номер документа;Сума;Валюта;Час проведення;Дата документа;Дата архівування;Ід.код;Найменування;МФО
01;UA01;Дебет;03;UA03;3;Банк;14360570;Комісія;08.04.2024;16;107852.98;UAH;10:00:00;08.04.2024;08.04.2024;1;Ми;2
01;UA01;Кредит;02;UA02;3;"Млин" ТОВ;00032945;За березень; дог. K-17;05.04.2024;15;7000.00;UAH;09:08:00;04.04.2024;05.04.2024;1;Ми;2
"#;

pub const EXCHANGE: &str = r#"1CClientBankExchange
РасчСчет=UA01
СекцияДокумент=Платежное поручение
Номер=15
Дата=04.04.2024
ДатаПоступило=05.04.2024
Сумма=7000.00
ПлательщикСчет=UA02
Плательщик="Млин" ТОВ
ПлательщикОКПО=00032945
ПолучательСчет=UA01
НазначениеПлатежа=За березень; дог. K-17
КонецДокумента
СекцияДокумент=Платежное поручение
Номер=16
Дата=08.04.2024
ДатаПоступило=
Сумма=107852,98
ПлательщикСчет=UA01
ПолучательСчет=UA03
Получатель=Банк
ПолучательИНН=14360570
НазначениеПлатежа=Комісія
КонецДокумента
КонецФайла
"#;

pub fn exchange_xml() -> String {
    let element = |line: &str| match line.split_once('=') {
        Some(("СекцияДокумент", _)) => "<СекцияДокумент>\n".to_owned(),
        Some((key, value)) => format!("<{key}>{}</{key}>\n", value.replace('"', "&quot;")),
        None if line == "КонецДокумента" => "</СекцияДокумент>\n".to_owned(),
        None => String::new(),
    };
    let body: String = EXCHANGE.lines().map(element).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"windows-1251\"?>\n<_1CClientBankExchange>\n{body}</_1CClientBankExchange>"
    )
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>, FileError> {
    let line = |row: PaymentRow| match row {
        PaymentRow::Plain(PlainPayment { contract, day, amount, account, month, reference, .. }) => {
            format!("{contract} {day} {amount} {account} {month:?} {reference:?}")
        }
        PaymentRow::Bank(BankRow {
            own_account,
            currency,
            day,
            amount,
            document,
            payer_name,
            payer_code,
            purpose,
            ..
        }) => {
            format!("{own_account} {currency} {day} {amount} №{document} {payer_name} {payer_code}: {purpose}")
        }
    };
    Ok(payments(&file(bytes), &flags(""))?.value.into_iter().map(line).collect())
}

#[test]
fn the_plain_file_comes_out_oldest_first() {
    let text = "contract;date;amount;for;month;reference\nK-2;2024-04-08;110.7;sanctions;03.2024;п/д 5\nTotal-1;05.04.2024;7 000 грн;;;\nРазом;;7110,70";
    assert_eq!(
        read(text).unwrap(),
        [
            "Total-1 2024-04-05 7000.00 energy None None",
            "K-2 2024-04-08 110.70 sanctions Some(2024-03) Some(\"п/д 5\")"
        ]
    );
}

#[test]
fn a_plain_payment_is_whole_kopecks_above_zero_in_hryvnias() {
    for (amount, words) in [
        ("-2,40", "above zero"),
        ("0", "above zero"),
        ("1.000", "--decimal"),
        ("1,000", "--decimal"),
        ("0.005", "two decimals"),
        ("5 EUR", "not a number"),
    ] {
        assert_refused(read(format!("contract;date;amount\nK-1;2024-04-05;{amount}")), words);
    }
    assert_refused(read("contract;date;amount;currency\nK-1;2024-04-05;5;USD"), "in hryvnias");
    assert_refused(read("contract;date;amount\nАБВ;;5"), "row 2, column `date`");
}

#[test]
fn every_bank_gives_the_same_operations() {
    for text in [PRIVAT, IBANK, SENSE, EXCHANGE, &exchange_xml()] {
        assert_eq!(read(text).unwrap(), [INCOMING, OUTGOING], "{text}");
        assert_eq!(read(encoded(&text.replace('\n', "\r\n"), WINDOWS_1251)).unwrap(), [INCOMING, OUTGOING], "{text}");
    }
}

#[test]
fn ibank_may_respell_its_headers_and_end_each_row_with_a_delimiter() {
    let respelled = IBANK
        .replace(";Документ;", ";Номер документа;")
        .replace("МФО;", "Код ID НБУ;")
        .replace(";Ідентифікатор операції", "");
    assert_eq!(read(respelled.replace("a1", "").replace("a2", "")).unwrap(), [INCOMING, OUTGOING]);
}

#[test]
fn an_operations_id_is_found_after_a_purpose_with_bare_delimiters() {
    let rows = payments(&file(IBANK), &flags("")).unwrap().value;
    assert!(matches!(&rows[0], PaymentRow::Bank(row) if row.operation_id.as_deref() == Some("a1")));
}

#[test]
fn a_statement_saved_as_a_workbook_gives_the_same() {
    let sheet = PRIVAT.replace("; дог", ", дог").replace("7 000", "7000");
    assert_eq!(read(xlsx(&[("Виписка", &sheet)])).unwrap(), [&INCOMING.replace("; дог", ", дог"), OUTGOING]);
}

#[test]
fn a_statement_must_show_which_way_its_money_went() {
    assert_refused(read(SENSE.replace("Операція", "Інше")), "no column `direction`");
    assert_refused(read(IBANK.replace(";0.00;", ";1.00;")), "either a debit or a credit");
}

#[test]
fn a_payers_code_may_have_been_saved_as_a_number() {
    for code in ["32945.0", "32 945", "32,945"] {
        assert_eq!(read(PRIVAT.replace("32945", code)).unwrap()[0], INCOMING);
    }
}

#[test]
fn two_identical_payments_are_both_kept() {
    let twice = format!("{PRIVAT}{}", PRIVAT.lines().last().unwrap());
    assert_eq!(read(twice).unwrap(), [INCOMING, INCOMING, OUTGOING]);
}

#[test]
fn a_quote_that_is_never_closed_does_not_swallow_the_next_row() {
    let text =
        PRIVAT.replace("АТ \"Банк\"", "Банк").replace(";Комісія", ";\"Комісія").replace("\"Млин\" ТОВ", "ТОВ Млин\"");
    assert_eq!(read(text).unwrap().len(), 2);
}

#[test]
fn a_statements_totals_are_checked_and_its_balances_passed_over() {
    assert_eq!(
        read(format!("{PRIVAT}Разом;;;;;;;;;;;-100 852.98;\nВихідний залишок;;;;;;;;;;;5.00;")).unwrap().len(),
        2
    );
    assert_refused(read(format!("{PRIVAT}Разом;;;;;;;;;;;1.00;")), "the total is 1.00");
    assert_eq!(read(format!("{SENSE}Разом;;;;;;;;;;;114852.98")).unwrap().len(), 2);
}

#[test]
fn a_statement_that_is_cut_short_is_refused() {
    assert_refused(read(&PRIVAT[..PRIVAT.find(" 000").unwrap()]), "cut short");
    assert_refused(read(&SENSE[..SENSE.find("852.98").unwrap()]), "cut short");
    assert_refused(read(&EXCHANGE[..EXCHANGE.find("852").unwrap()]), "row 14: a payment has no start or no end");
    assert_refused(read(exchange_xml().replace("</_1CClientBankExchange>", "")), "cut short");
}

#[test]
fn a_fault_in_an_exchange_file_has_its_line_and_key() {
    assert_refused(read(EXCHANGE.replace("7000.00", "сім")), "row 7, column `Сумма`");
    assert_refused(read(exchange_xml().replace("7000.00", "сім")), "row 8, column `Сумма`");
    assert_refused(read(EXCHANGE.replace("Сумма=7000.00\n", "")), "row 3: the payment has no `Сумма`");
}

#[test]
fn an_exchange_file_may_be_in_the_dos_code_page() {
    assert_eq!(read(encoded(&EXCHANGE.replace('і', "i"), IBM866)).unwrap()[0], INCOMING);
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let text = exchange_xml().replace("windows-1251", "KOI8-U");
    assert_eq!(read(encoded(&text, KOI8_U)).unwrap(), [INCOMING, OUTGOING]);
}

#[test]
fn the_statements_own_account_gives_the_direction_whichever_day_is_filled() {
    let text = EXCHANGE.replace("Дата=04.04.2024\nДатаПоступило=05.04.2024", "Дата=05.04.2024\nДатаСписано=04.04.2024");
    assert_eq!(read(text).unwrap(), [INCOMING, OUTGOING]);
}

#[test]
fn a_credit_that_the_bank_takes_back_is_noted() {
    for text in [IBANK, SENSE] {
        let notes = payments(&file(text.replacen("7000.00", "-7000.00", 1)), &flags("")).unwrap().notes;
        assert!(notes.iter().any(|note| note.en.contains("takes back a credit of 7000.00")), "{notes:?}");
    }
}

#[test]
fn an_unsigned_amount_is_not_taken_as_incoming_against_another_cell() {
    let amount = |header: &str, cells: &str| {
        let text = format!(
            "Рахунок;Дата операції;{header};Сума;Призначення платежу\nUA01;05.03.2024;{cells};500,00;Повернення"
        );
        payments(&file(text), &flags("")).map(|read| match &read.value[..] {
            [PaymentRow::Bank(row)] => row.amount.to_string(),
            other => panic!("{other:?}"),
        })
    };
    for (header, cells) in [("Дт/Кт", "Дт"), ("Д/К", "Д"), ("Видаток;Надходження", "500,00;")]
    {
        assert_eq!(amount(header, cells).unwrap(), "-500.00", "{header}");
    }
    for (header, cells) in
        [("Вид операції", "Дебет"), ("Тип", "Витрата"), ("Напрям", "Вихідний платіж"), ("Списано", "500,00")]
    {
        assert_refused(amount(header, cells), "head it `Операція`");
    }
    for (header, cells) in
        [("Вид операції", "Переказ"), ("Напрям", "Вхідний платіж"), ("Зараховано", "05.03.2024"), ("Списано", "0,00")]
    {
        assert_eq!(amount(header, cells).unwrap(), "500.00", "{header}");
    }
}
