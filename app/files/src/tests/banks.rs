//! Statements with fields and codes of their own. Each has 7,000.00 in on 5 April, and 107,852.98 out on the 8th.

use encoding_rs::{Encoding, IBM866, WINDOWS_1251};

use super::books::dbf;
use super::payments::EXCHANGE;
use super::{assert_refused, file, flags};
use crate::{FileError, PaymentRow, payments};

const IBAN: &str = "UA613999990000026031000000001";
const WANTED: [&str; 2] =
    ["UA01 2024-04-05 7000.00 №15 00032945: За березень", "UA01 2024-04-08 -107852.98 №16 14360570: Плата"];

const UKRGASBANK: &str = "DATA_VYP;MFO;AC;OKPO;NAME;ND;DATA_D;DK;OKPO_KOR;NAME_KOR;CUR_TAG;CUR_CODE;SUM_PD_NOM;SUM_PD_EQ;PURPOSE;DB_IBAN;CR_IBAN
05.04.2024;1;26.980;2;Ми;15;04.04.2024;1;32945;Млин;UAH;980;7000.00;7000.00;За березень;UA01;UA02
08.04.2024;1;26.980;2;Ми;16;08.04.2024;2;14360570;Банк;UAH;980;107852.98;107852.98;Плата;UA01;UA03";

pub const IFOBS: &str = r#"<?xml version="1.0"?><ROWDATA>
<ROW IBAN="UA01" BANKDATE="20240405" DOCUMENTNO="15" OPERATIONID="1" CORRIDENTIFYCODE="00032945" PLATPURPOSE="За березень" SUMMA="700000"/>
<ROW><SUMMA>10785298</SUMMA><IBAN>UA01</IBAN><BANKDATE>20240408</BANKDATE><DOCUMENTNO>16</DOCUMENTNO><OPERATIONID>0</OPERATIONID>
<CORRIDENTIFYCODE>14360570</CORRIDENTIFYCODE><PLATPURPOSE>Плата</PLATPURPOSE></ROW></ROWDATA>"#;

pub const CAMT: &str = r#"<Document><BkToCstmrStmt><Stmt><Acct><Id><IBAN>UA01</IBAN></Id></Acct>
<Bal><Amt Ccy="UAH">1.00</Amt><CdtDbtInd>CRDT</CdtDbtInd></Bal>
<Ntry><Amt Ccy="UAH">7000.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts><BookgDt><Dt>2024-04-05</Dt></BookgDt><NtryDtls>
<TxDtls><Refs><EndToEndId>15</EndToEndId></Refs><Amt Ccy="UAH">7000.00</Amt><RltdPties><Dbtr><Pty><Nm>Млин</Nm><Id><OrgId><Othr><Id>00032945</Id></Othr></OrgId></Id></Pty></Dbtr></RltdPties>
<RmtInf><Ustrd>За</Ustrd><Ustrd>березень</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry>
<Ntry><Amt Ccy="UAH">5.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>PDNG</Sts></Ntry>
<Ntry><Amt Ccy="UAH">107852.98</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><DtTm>2024-04-07T22:30:00Z</DtTm></BookgDt><NtryDtls>
<TxDtls><Refs><EndToEndId>16</EndToEndId></Refs><RltdPties><Dbtr><Id><OrgId><Othr><Id>1</Id></Othr></OrgId></Id></Dbtr><Cdtr><Id><OrgId><Othr><Id>14360570</Id></Othr></OrgId></Id></Cdtr></RltdPties>
<RmtInf><Ustrd>Плата</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry></Stmt></BkToCstmrStmt></Document>"#;

pub fn oschadbank(summa: &str, amounts: [&str; 2], encoding: &'static Encoding) -> Vec<u8> {
    let [came, went] = amounts;
    let records = format!(
        "15;20240405;UA01;32945;Млин;1;{came};За березень;980\n*17;20240405;UA01;32945;Млин;1;{came};Зайвий;980\n16;20240408;UA01;14360570;Банк;0;{went};Плата;980"
    );
    dbf(
        &format!("NDOC:C:10 dt:D:8 acccli:C:29 okpocor:C:14 namecor:C:38 dk:N:1 {summa} nazn:C:60 val:N:4"),
        &records,
        encoding,
    )
}

fn read(bytes: impl Into<Vec<u8>>, line: &str) -> Result<Vec<String>, FileError> {
    let words = |row: PaymentRow| match row {
        PaymentRow::Bank(row) => {
            assert_eq!(row.currency, "UAH");
            format!(
                "{} {} {} №{} {}: {}",
                row.own_account, row.day, row.amount, row.document, row.payer_code, row.purpose
            )
        }
        PaymentRow::Plain(row) => panic!("{row:?}"),
    };
    Ok(payments(&file(bytes), &flags(line))?.value.into_iter().map(words).collect())
}

#[test]
fn every_bank_gives_the_same_operations() {
    let russian =
        "Счет;Дата операции;Дата документа;Номер документа;ЕГРПОУ корреспондента;Дебет;Кредит;Назначение платежа
UA01;05.04.2024;04.04.2024;15;32945;0;7000,00;За\0березень\nUA01;08.04.2024;08.04.2024;16;14360570;107852,98;0;Плата";
    let notification = CAMT.replace("BkToCstmrStmt", "BkToCstmrDbtCdtNtfctn").replace("Stmt>", "Ntfctn>");
    for text in [UKRGASBANK, IFOBS, CAMT, &notification, russian] {
        assert_eq!(read(text, "").unwrap(), WANTED, "{text}");
    }
    assert_eq!(read("<ROWDATA/>", "").unwrap(), [""; 0]);
    for encoding in [WINDOWS_1251, IBM866] {
        assert_eq!(read(oschadbank("summa:N:20:2", ["7000.00", "107852.98"], encoding), "").unwrap(), WANTED);
    }
}

#[test]
fn a_banks_code_of_direction_is_its_own() {
    assert_refused(read(UKRGASBANK.replace("2024;2;", "2024;0;"), ""), "`0` is neither");
    assert_refused(read(IFOBS.replace("OPERATIONID", "X"), ""), "no column `direction`");
    assert_refused(read("Рахунок;Дата;DK;Сума;Призначення\nUA01;05.04.2024;1;5;x", ""), "`1` is neither");
}

#[test]
fn a_field_of_sums_with_no_decimals_needs_to_be_told_its_unit() {
    let statement = oschadbank("summa:N:20", ["700000", "10785298"], WINDOWS_1251);
    assert_refused(read(statement.clone(), ""), "--money kopecks");
    assert_eq!(read(statement, "--money kopecks").unwrap(), WANTED);
}

#[test]
fn the_suppliers_account_may_stand_in_a_title_or_a_flag() {
    let sheet = "№ документа;Дата операції;Час операції;Сума;Валюта;Призначення платежу;ЄДРПОУ/РНОКПП;Рахунок контрагента;Референс
16;08.04.2024;10:00;-107852,98;UAH;Плата;14360570;UA03;b\n15;05.04.2024;09:00;7000;UAH;За березень;32945;UA02;a";
    let wanted = WANTED.map(|row| row.replace("UA01", IBAN));
    assert_eq!(
        read(format!("Виписка за рахунком UA61 3999 9900 0002 6031 0000 0000 1 UAH\n{sheet}"), "").unwrap(),
        wanted
    );
    assert_eq!(read(sheet, &format!("--iban {IBAN}")).unwrap(), wanted);
    assert_refused(read(sheet, ""), "--iban");
}

#[test]
fn each_payment_of_a_camt_entry_counts_and_they_must_add_up_to_it() {
    let batch = |amount: &str| {
        let second = format!("<TxDtls><AmtDtls><TxAmt><Amt>{amount}</Amt></TxAmt></AmtDtls></TxDtls></NtryDtls>");
        read(CAMT.replacen("7000.00", "7001.50", 1).replacen("</NtryDtls>", &second, 1), "")
    };
    assert_eq!(batch("1.50").unwrap(), [WANTED[0], "UA01 2024-04-05 1.50 № : ", WANTED[1]]);
    assert_refused(batch("1.00"), "the entry is for 7001.50, and its payments add up to 7001.00");
    assert_refused(read(CAMT.replacen("7000.00", "9000.00", 1), ""), "add up to 7000.00");
    assert_refused(read(&CAMT[..CAMT.find("</Stmt>").unwrap()], ""), "cut short");
}

#[test]
fn a_1c_statement_must_reach_its_end_and_its_totals() {
    assert_refused(read(EXCHANGE.replace("КонецФайла", ""), ""), "does not end with КонецФайла");
    let with_totals = |sums: &[(&str, &str)]| {
        let section = |(account, sum): &(&str, &str)| {
            format!("СекцияРасчСчет\nРасчСчет={account}\nВсегоПоступило={sum}\nКонецРасчСчет\n")
        };
        read(
            EXCHANGE.replacen("СекцияДокумент", &(sums.iter().map(section).collect::<String>() + "СекцияДокумент"), 1),
            "",
        )
    };
    assert_eq!(with_totals(&[("UA01", "7000.00"), ("UA09", "0"), ("UA01", "0.00")]).unwrap().len(), 2);
    assert_refused(with_totals(&[("UA01", "7000.00"), ("UA01", "5.00")]), "7005.00 came to UA01");
    assert_refused(with_totals(&[("UA01", "7000.00"), ("UA09", "5.00")]), "cut short");
}
