//! What holds for any table.

use encoding_rs::{IBM866, KOI8_U, WINDOWS_1251};

use super::books::{xls, xlsx};
use super::{OTHER_SITE, SITE, assert_refused, encoded, joined, listed, read_volumes, utf16};

const WANTED: [&str; 2] = ["2024-03-15/1=5600", "2024-03-15/2=12.5"];

fn ukrainian() -> String {
    format!("EIC-код;Дата;Година;Обсяг, кВт·год\n{SITE};15.03.2024;1;5 600,00\n{SITE};15.03.2024;2;12,5\n")
}

#[track_caller]
fn assert_reads(bytes: impl Into<Vec<u8>>, flags: &str) {
    assert_eq!(listed(&read_volumes(bytes, flags).unwrap().value), WANTED);
}

/// The volumes of a monthly file with these cells, a month each.
fn kwh(delimiter: char, cells: &[&str], flags: &str) -> Result<String, crate::FileError> {
    let rows = (0..).zip(cells).map(|(n, cell)| format!("{SITE};{}-01;\"{cell}\"", 2001 + n));
    let text = format!("site;month;kwh\n{}", joined(rows, "\n")).replace(';', &delimiter.to_string());
    read_volumes(text, flags).map(|read| joined(read.value.monthly.iter().map(|row| row.volume), " "))
}

fn days(cells: &[&str], flags: &str) -> Result<String, crate::FileError> {
    let rows = cells.iter().map(|cell| format!("{SITE};{cell};1;1"));
    let read = read_volumes(format!("site;date;hour;kwh\n{}", joined(rows, "\n")), flags)?;
    Ok(listed(&read.value).join(" ").replace("/1=1", ""))
}

#[test]
fn every_encoding_gives_the_same() {
    let text = ukrainian();
    assert_reads(text.clone(), "");
    assert_reads(format!("\u{feff}{text}"), "");
    assert_reads(encoded(&text, WINDOWS_1251), "");
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_reads(utf16(&format!("\u{feff}{text}"), to_bytes), "");
        assert_reads(utf16(&text, to_bytes), "");
    }
}

#[test]
fn another_code_page_needs_its_flag() {
    let text = ukrainian().replace('·', ".");
    for (encoding, flag) in [(IBM866, "--encoding cp866"), (KOI8_U, "--encoding koi8-u")] {
        assert_refused(read_volumes(encoded(&text, encoding), ""), "--encoding");
        assert_reads(encoded(&text, encoding), flag);
    }
}

#[test]
fn a_damaged_byte_in_utf8_is_named_by_its_row() {
    assert_refused(read_volumes([ukrainian().as_bytes(), b"\xff\n"].concat(), ""), "row 4: these bytes are not UTF-8");
}

#[test]
fn every_delimiter_and_line_end_gives_the_same() {
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        assert_reads(ukrainian().replace(';', "\t").replace('\n', end), "");
        assert_reads(format!("sep=;{end}{}", ukrainian().replace('\n', end)), "");
    }
    assert_reads(
        format!(
            "\"site\",\"date\",\"hour\",\"kwh\"\n{SITE}, 2024-03-15, 1, \"5\u{a0}600,00\"\n{SITE},2024-03-15,2,12.5"
        ),
        "",
    );
}

#[test]
fn rows_keep_their_numbers_in_a_file_longer_than_one_buffer() {
    // With either start, one of the buffers ends between a CR and its LF.
    for pad in ["", " "] {
        let text = format!("site,month,kwh{pad}{}{SITE},2024-03,x", "\r\n".repeat(150_000));
        assert_refused(read_volumes(text, ""), "row 150001, column `kwh`");
    }
}

#[test]
fn headers_come_in_any_order_case_and_alphabet() {
    assert_reads(format!("KWH;Hour;DATE;Site\n5600;1;2024-03-15;{SITE}\n12.5;2;2024-03-15;{SITE}"), "");
    assert_reads(ukrainian().replace("Година", "ГOДИHA").replace("Обсяг", "Кiлькiсть"), "");
    assert_reads(ukrainian().replace("Обсяг, кВт·год", "\"Обсяг\nспоживання\"\n;;;кВт*год\n1;2;3;4"), "");
}

#[test]
fn titles_empty_rows_repeated_headers_and_signatures_are_passed_over() {
    let header = "№;EIC;Дата;Година;кВт·год";
    let text = format!(
        "Звіт про споживання;;;;\nДата;20.03.2024\n;;;;\n{header}\n1;{SITE};15.03.2024;1;5600\n\n{header}\n2;{SITE};15.03.2024;2;12,5\n\nДиректор ______"
    );
    let read = read_volumes(text, "").unwrap();
    assert_eq!(listed(&read.value), WANTED);
    assert!(read.notes[0].en.contains("row 10: `Директор ______`"), "{:?}", read.notes);
}

#[test]
fn a_totals_row_is_checked() {
    assert_reads(format!("{}Разом;;;5 612,5", ukrainian()), "");
    assert_reads(format!("{}{SITE};Всього за добу;;5612,5\nTotal:;;;5613", ukrainian()), "");
    assert_reads(format!("{};;;5612,5", ukrainian()), "");
    assert_refused(read_volumes(format!("{};;;5", ukrainian()), ""), "row 4");
    assert_refused(
        read_volumes(format!("{}Разом;;;5 712,5", ukrainian()), ""),
        "row 4, column `Обсяг, кВт·год`: the total is 5712.5, but the values add up to 5612.5",
    );
    assert_refused(read_volumes(ukrainian().replacen('\n', "\nРазом;;;7\n", 1), ""), "row 2");
}

#[test]
fn subtotals_cover_their_own_rows() {
    let text = format!("site;month;kwh\n{SITE};2024-03;10\nРазом;;10\n{OTHER_SITE};2024-03;7\nРазом;;7\nВсього;;17");
    assert_eq!(read_volumes(text, "").unwrap().value.monthly.len(), 2);
}

#[test]
fn workbooks_give_the_same_with_typed_dates_times_and_binary_noise() {
    // 45366 is 2024-03-15: 24 years with 6 leap days after 36526, and 31 + 29 + 14 days.
    let sketch = format!(
        "Звіт\n\n;EIC;Дата;Година;МВт·год\n;{SITE};@45366;@0.041666666666666664;5.6000000000000005\n;{SITE};45366;2;0,0125\n;Разом;;;5.6125"
    );
    for book in [xlsx, xls] {
        assert_reads(book(&[("Титул", "Звіт за місяць"), ("Дані", &sketch)]), "");
        assert_refused(
            read_volumes(book(&[("Дані", &sketch.replace("0,0125", "#N/A!"))]), ""),
            "row 5, column `МВт·год`",
        );
    }
}

#[test]
fn two_sheets_that_differ_need_the_flag() {
    let book = xlsx(&[("План", &ukrainian().replace("12,5", "13")), ("Факт", &ukrainian())]);
    assert_refused(read_volumes(book.clone(), ""), "choose a sheet with --sheet");
    assert_refused(read_volumes(book.clone(), "--sheet Інший"), "the workbook has План, Факт");
    assert_reads(book, "--sheet факт");
}

#[test]
fn numbers_are_read_as_spreadsheets_write_them() {
    let cells = ["7 000", "2,40", "110.7", "1,234.5", "1.234,5", "1,234,567", "1'000", "+5", "0,125", "1e-3", "3 kWh"];
    assert_eq!(kwh(';', &cells, "").unwrap(), "7000 2.4 110.7 1234.5 1234.5 1234567 1000 5 0.125 0.001 3");
    for cell in ["12 34", "1,2,3", "1,23E+07", "abc", "5 шт", "1_000", "NaN", "5%"] {
        assert_refused(kwh(';', &[cell], ""), "is not a number");
    }
}

#[test]
fn a_comma_before_three_digits_is_settled_by_the_other_numbers_or_the_flag() {
    assert_eq!(kwh(';', &["1,234", "5,5"], "").unwrap(), "1.234 5.5");
    assert_eq!(kwh(',', &["1,234", "2,000.5"], "").unwrap(), "1234 2000.5");
    assert_eq!(kwh(';', &["1,234"], "--decimal comma").unwrap(), "1.234");
    assert_eq!(kwh(';', &["1,234"], "--decimal point").unwrap(), "1234");
    for cells in [&["1,234"][..], &["1,234", "17"], &["1,234", "5,5", "5.5"], &["1,234", "2000.5"]] {
        assert_refused(kwh(';', cells, ""), "row 2, column `kwh`: `1,234` can be read in two ways");
    }
}

#[test]
fn a_day_of_three_decimals_between_semicolons_is_a_decimal_comma() {
    assert!(kwh(';', &["13,720"; 23], "").unwrap().starts_with("13.72 "));
    assert_refused(kwh(',', &["13,720"; 23], ""), "--decimal");
    assert_refused(kwh(';', &[&["13,720"; 23][..], &["640"]].concat(), ""), "--decimal");
}

#[test]
fn a_point_is_decimal_unless_the_file_shows_otherwise() {
    assert_eq!(kwh(',', &["1.234"], "").unwrap(), "1.234");
    assert_eq!(kwh(';', &["1.234", "2.000,5"], "").unwrap(), "1234 2000.5");
    assert_refused(kwh(';', &["1.234", "5,5"], ""), "--decimal");
    assert_eq!(kwh(';', &["1.234", "5.5"], "").unwrap(), "1.234 5.5");
    assert_refused(kwh(';', &["600.000"], ""), "--decimal");
}

#[test]
fn a_bare_decimal_comma_in_a_comma_file_is_refused() {
    assert_refused(read_volumes(format!("site,month,kwh\n{SITE},2024-03,12,5"), ""), "more cells than the header");
    assert_refused(read_volumes(format!("site,month,kwh,\n{SITE},2024-03,12,5"), ""), "more cells than the header");
}

#[test]
fn dates_are_read_as_spreadsheets_write_them() {
    for cell in [
        "2024-03-05",
        "05.03.2024",
        "5.3.24",
        "45356",
        "2024/03/05",
        "20240305",
        "2024-03-05 00:00:00",
        "05.03.2024 0:00",
        "5 березня 2024 р.",
        "05-Mar-24",
        "March 5, 2024",
        "2024-03-04T22:00:00Z",
    ] {
        assert_eq!(days(&[cell], "").unwrap(), "2024-03-05", "{cell}");
    }
    for cell in ["2023-02-29", "03.15.2024", "24-03-05", "1999-12-31", "2024"] {
        assert_refused(days(&[cell], ""), "is not a date");
    }
}

#[test]
fn day_or_month_first_is_settled_by_the_other_dates_or_the_flag() {
    assert_eq!(days(&["01/02/2024", "13/02/2024"], "").unwrap(), "2024-02-01 2024-02-13");
    assert_eq!(days(&["01/02/2024", "01/13/2024"], "").unwrap(), "2024-01-02 2024-01-13");
    assert_eq!(days(&["01/02/2024"], "--date-order mdy").unwrap(), "2024-01-02");
    assert_refused(days(&["01/02/2024"], ""), "--date-order");
    assert_refused(days(&["01/02/2024", "13/02/2024", "02/14/2024"], ""), "--date-order");
}

#[test]
fn months_are_read_as_spreadsheets_write_them() {
    let month = |cell: &str| {
        read_volumes(format!("site;month;kwh\n{SITE};{cell};1"), "").map(|read| read.value.monthly[0].month)
    };
    for cell in [
        "2024-03",
        "03.2024",
        "3/2024",
        "202403",
        "Березень 2024 р.",
        "бер.24",
        "Mar-24",
        "01.03.2024",
        "2024-03-31",
        "45352",
        "01.03.2024-31.03.2024",
    ] {
        assert_eq!(month(cell).unwrap().to_string(), "2024-03", "{cell}");
    }
    for cell in ["2024-13", "15.03.2024", "03.24", "01.03.2024-30.03.2024"] {
        assert_refused(month(cell), "is not a month");
    }
    assert_refused(month("березень"), "--year");
}

#[test]
fn the_unit_comes_from_the_header_a_title_a_column_or_the_flag() {
    let volume = |title: &str, header: &str, cells: &str, flags: &str| {
        read_volumes(format!("{title}\nsite;month;{header}\n{SITE};2024-03;{cells}"), flags)
            .map(|read| read.value.monthly[0].volume.wh())
    };
    for header in ["MWh", "Обсяг, МВт*год", "Обсяг (тис. кВт·год)", "volume_mwh"] {
        assert_eq!(volume("", header, "1,5", ""), Ok(1_500_000), "{header}");
    }
    assert_eq!(volume("Споживання, МВт·год", "Обсяг", "1,5", ""), Ok(1_500_000));
    assert_eq!(volume("", "Обсяг;Од. виміру", "1,5;МВт·год", ""), Ok(1_500_000));
    assert_eq!(volume("", "Обсяг", "1,5", "--unit kwh"), Ok(1500));
    assert_refused(volume("", "Обсяг", "1,5", ""), "--unit kwh or --unit mwh");
    assert_refused(volume("Дозволена потужність 2 МВт", "Обсяг", "1,5", ""), "--unit kwh or --unit mwh");
    assert_refused(volume("", "kwh", "1,5", "--unit mwh"), "two different units");
    assert_refused(volume("Споживання, МВт·год", "Обсяг", "1,5 кВт·год", ""), "two different units");
}

#[test]
fn of_two_columns_of_volumes_neither_is_picked() {
    for header in ["kwh;kWh", "План, кВт·год;Факт, кВт·год"] {
        assert_refused(read_volumes(format!("site;month;{header}\n{SITE};2024-03;1;2"), ""), "remove or rename");
    }
}

#[test]
fn a_file_of_another_kind_is_named() {
    for (bytes, words) in [
        (&b"<!DOCTYPE html><html><body>502</body></html>"[..], "an HTML page"),
        (b"%PDF-1.7", "a PDF"),
        (b"\x1f\x8b\x08\x00", "an archive"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor"),
        (b"1CClientBankExchange\n", "payment import"),
        (b" \r\n", "is empty"),
        (b"site,date,hour,kwh\n", "a header and no rows"),
        (b"site,date,hour,kwh\n62Z000000000001B,2024-03-15,1,\n", "no values"),
        (b"site,month,kwh,note\n1,2,3,Z\xfcrich", "--encoding"),
        (b"1,2,3\n4,5,6\n", "no header was found"),
        (b"site,date,kwh\n1,2,3\n", "no column `hour`"),
    ] {
        assert_refused(read_volumes(bytes, ""), words);
    }
}

#[test]
fn a_refusal_has_its_place_in_both_languages() {
    let error = read_volumes(ukrainian().replace("12,5", "-1"), "").unwrap_err();
    assert_eq!(error.to_string(), "file, row 3, column `Обсяг, кВт·год`: a volume cannot be negative: -1");
    assert_eq!(format!("{error:#}"), "file, рядок 3, стовпець «Обсяг, кВт·год»: обсяг не може бути від’ємним: -1");
}

#[test]
fn a_table_with_no_column_of_dates_or_codes_may_have_totals_too() {
    let table = |total: u8| super::file(format!("contract;kind;amount\nK-1;debt;5\nK-2;debt;2\nРазом;;{total}"));
    assert_eq!(crate::opening_items(&table(7), &super::flags("")).unwrap().value.len(), 2);
    assert_refused(crate::opening_items(&table(8), &super::flags("")).map(drop), "the total is 8");
}
