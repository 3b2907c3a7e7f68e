//! Tables in other formats, in several sheets or files, and in workbooks that are not what they seem.

use encoding_rs::WINDOWS_1251;
use rust_xlsxwriter::{Formula, Workbook};

use super::books::{dbf, html, ods, ods_content, ods_package, with_settings, xlsx, zipped};
use super::{NoPoints, OTHER_SITE, SITE, assert_refused, file, flags, joined, listed, read_volumes};
use crate::{FileError, Input, PaymentRow, limits, payments, volumes};

const WANTED: [&str; 2] = ["2024-03-15/1=5600", "2024-03-15/2=12.5"];

fn hours(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>, FileError> {
    Ok(listed(&read_volumes(bytes, "")?.value))
}

fn totals(name: &str, bytes: impl Into<Vec<u8>>) -> Result<String, FileError> {
    let blocks = volumes(&[Input::from_bytes(name, bytes.into())], &flags(""), &NoPoints, &|_, _| ())?.value.hourly;
    Ok(joined(blocks.iter().map(|block| format!("{}={}", block.site, block.hours.total(0..block.month.hours()))), " "))
}

#[test]
fn ods_html_and_dbf_give_what_a_csv_gives() {
    let sketch = format!("Звіт\nEIC;Дата;Година;кВт·год\n{SITE};15.03.2024;1;5600\n{SITE};15.03.2024;2;12.5");
    let records = format!("{SITE};20240315;1;5600.000\n*{SITE};20240315;1;9.000\n{SITE};20240315;2;12.500");
    let table = dbf("EIC:C:16 DATE:D:8 HOUR:N:2 KWH:F:12:3", &records, WINDOWS_1251);
    for bytes in [ods(&sketch), html(&sketch), table.clone()] {
        assert_eq!(hours(bytes).unwrap(), WANTED);
    }
    assert_refused(hours(&table[..table.len() - 4]), "cut short");
    assert_refused(hours(&html(&sketch)[..200]), "cut short");
}

#[test]
fn a_pages_merged_cells_titles_and_entities_are_read_as_a_browser_shows_them() {
    let page = |title: &str| {
        format!(
            "<style>td {{ a: b }}</style><h1>{title}</h1><TABLE><tr><th rowspan=2>EIC<th rowspan=2>Дата<th rowspan=2>Година\
             <th colspan=2>Обсяг,<br>кВт&middot;год<tr><th>А-<th>А+\
             <tr><td rowspan=2>{SITE}<td rowspan=2>15.03.2024<td>1<td>1<td><b>5&nbsp;600</b>\
             <tr><td>2<td>1<td>12,5</TABLE><script>'<table>'</script>"
        )
    };
    assert_eq!(hours(page("Звіт")).unwrap(), WANTED);
    assert_refused(hours(page("Дані наростаючим підсумком")), "`наростаючим`");
    assert_refused(hours("<html><table><tr><td>Сервіс недоступний</td></tr></table></html>"), "an HTML page");
}

#[test]
fn a_code_may_be_merged_down_its_rows_and_excel_may_add_subtotals() {
    let rows =
        |site: &str, second: &str| format!("{site};15.03.2024;1;1\n{second};15.03.2024;2;2\n{site} Підсумок;;;3\n");
    let table = |rows: String| totals("file", format!("EIC;Дата;Година;кВт·год\n{rows}Загальний підсумок;;;6"));
    assert_eq!(table(rows(SITE, "") + &rows(OTHER_SITE, "")).unwrap(), format!("{SITE}=3 {OTHER_SITE}=3"));
    assert_refused(table(rows(SITE, SITE) + &rows(OTHER_SITE, "")), "row 6, column `EIC`: the cell is empty");
    assert_refused(table(rows(SITE, "").replace(";3", ";4")), "the total is 4");
}

#[test]
fn each_site_or_day_may_have_a_sheet_or_a_file_of_its_own() {
    let (dated, undated) = ("Дата;Година;кВт·год\n15.03.2024;1;7", "Година;кВт·год\n1;7");
    assert_eq!(
        totals("file", xlsx(&[(SITE, dated), (OTHER_SITE, dated)])).unwrap(),
        format!("{SITE}=7 {OTHER_SITE}=7")
    );
    let name = format!("{SITE} 03.2024");
    for days in [["14.03.2024", "15.03.2024"], ["14", "15"], ["14.03", "15.03"]] {
        assert_eq!(totals(&name, xlsx(&days.map(|day| (day, undated)))).unwrap(), format!("{SITE}=14"));
    }
    let form = xlsx(&[("14", undated), ("15", "Година;кВт·год\n1;"), ("32", "Година;кВт·год"), ("Разом", undated)]);
    assert_eq!(totals(&name, form).unwrap(), format!("{SITE}=7"));
    let day = undated.as_bytes();
    let archive =
        zipped(&[("a/2024-03-14.csv", day), ("a/2024-03-15.xlsx", &xlsx(&[("1", undated)])), ("акт.pdf", b"%PDF")]);
    assert_eq!(totals(&name, archive.clone()).unwrap(), format!("{SITE}=14"));
    assert_refused(totals(&format!("{name} А-"), archive), "means A−");
    assert_refused(totals(&name, zipped(&[("2024-03-14.csv", day), ("x.csv", b"?")])), "/x.csv: no header");
}

#[test]
fn statements_in_one_archive_may_overlap_and_twins_in_one_stay_two() {
    let statement = |days: &[u8]| {
        format!(
            "Рахунок;Дата;Сума;Призначення\n{}",
            joined(days.iter().map(|day| format!("UA01;0{day}.03.2024;5;x")), "\n")
        )
    };
    let archive = zipped(&[("1.csv", statement(&[1, 2, 2]).as_bytes()), ("2.csv", statement(&[2, 3]).as_bytes())]);
    let rows = payments(&file(archive), &flags("")).unwrap().value;
    assert_eq!(joined(rows.iter().map(|row| row.day().day_of_month()), ""), "1223");
}

#[test]
fn a_serial_counts_from_1904_in_such_a_workbook() {
    // 45366 is 2024-03-15 from 1900, and the later start is 4 years and 1 day, or 1,462 days, after it.
    let book = xlsx(&[("1", &format!("EIC;Дата;Година;kWh\n{SITE};43904;1;5600\n{SITE};@43904;2;12.5"))]);
    assert_eq!(hours(with_settings(&book, "<workbookPr ", "<workbookPr date1904=\"1\" ")).unwrap(), WANTED);
}

#[test]
fn a_formula_without_its_result_is_refused_unless_it_is_only_a_total() {
    let book = |result: &str| {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_row(0, 0, ["EIC", "Дата", "Година", "kWh"]).unwrap();
        sheet.write_row(1, 0, [SITE, "15.03.2024", "1"]).unwrap().write(2, 0, "Разом").unwrap();
        sheet.write(1, 3, Formula::new("=3+4").set_result(result)).unwrap().write(2, 3, Formula::new("=D2")).unwrap();
        book.save_to_buffer().unwrap()
    };
    assert_eq!(hours(book("7")).unwrap(), ["2024-03-15/1=7"]);
    for result in ["0", "#N/A"] {
        assert_refused(hours(book(result)), "open it in Excel and save");
    }
    assert_eq!(hours(with_settings(&book("0"), "fullCalcOnLoad=\"1\"", "")).unwrap(), ["2024-03-15/1=0"]);
}

#[test]
fn a_space_shows_that_the_comma_is_decimal() {
    let text = format!("EIC\tДата\tГодина\tkWh\n{SITE}\t15.03.2024\t1\t3 824,460\n{SITE}\t15.03.2024\t2\t167,580");
    assert_eq!(hours(text).unwrap(), ["2024-03-15/1=3824.46", "2024-03-15/2=167.58"]);
}

#[test]
fn control_and_bidi_signs_never_leave_a_reader() {
    let odd = "1\u{202e}2\u{1b}3\u{2066}\0";
    let table = format!(
        "Рахунок;Валюта;Дата;Сума;Код контрагента;Контрагент;Призначення\nUA{odd};X{odd};04.03.2024;5;{odd};{odd};{odd}"
    );
    let escaped = "1&#x202e;2&#x9b;3";
    let xml = super::banks::CAMT.replace("00032945", escaped).replace("Млин", escaped);
    for bytes in [
        table.clone().into_bytes(),
        html(&table),
        xml.into(),
        super::payments::EXCHANGE.replace("00032945", odd).into(),
    ] {
        let input = Input::from_bytes(odd, bytes);
        let read = payments(&input, &flags("")).unwrap();
        assert!(matches!(&read.value[0], PaymentRow::Bank(row) if row.payer_code == "12 3"), "{read:?}");
        let all = format!("{read:?}{:?}", input.readings());
        assert!(!all.contains("\\u{") && !all.contains("\\0"), "{all}");
    }
}

#[test]
fn the_limits_hold_in_every_format() {
    let cell =
        "<table:table-cell table:number-columns-repeated=\"1000\" office:value-type=\"float\" office:value=\"1\"/>";
    let spread = format!("<table:table-row table:number-rows-repeated=\"1000000\">{cell}</table:table-row>");
    for (rows, words) in [(spread, "8000000 cells"), ("<a>".repeat(100), "nested more than 32")] {
        assert_refused(hours(ods_package(ods_content(&rows).as_bytes())), words);
    }
    assert_refused(hours("<table>".repeat(100)), "nested more than 32");
    assert_refused(hours(format!("<table>{}</table>", "<tr><td colspan=1000>1".repeat(9000))), "8000000 cells");
    assert_refused(payments(&file(format!("<ROWDATA>{}", "<a>".repeat(100))), &flags("")), "nested more than 32");
    let mut bomb = zipped(&[("a.csv", &[b'x'; 77_777])]);
    while let Some(at) = bomb.windows(4).position(|bytes| bytes == 77_777_u32.to_le_bytes()) {
        bomb[at..at + 4].copy_from_slice(&(limits::UNPACKED_BYTES as u32 + 1).to_le_bytes());
    }
    assert_refused(hours(bomb), "limit of 512 MiB");
}
