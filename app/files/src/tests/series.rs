//! Series, the Market Operator's files, and the calendar.

use dohovir_domain::{SeriesKind, SeriesValues};

use super::books::{xls, xlsx};
use super::{assert_refused, counted, file, flags, joined};
use crate::{FileError, Input, calendar, series};

fn read_as(input: &Input, name: &str, kind: Option<SeriesKind>, line: &str) -> Result<Vec<String>, FileError> {
    Ok(match series(input, &name.parse().unwrap(), kind, &flags(line), &|_| ())?.value {
        SeriesValues::Hourly(hours) => {
            let traded = |volume: Option<_>| volume.map_or(String::new(), |mwh| format!(" × {mwh}"));
            hours
                .into_iter()
                .map(|((day, hour), (value, volume))| format!("{day}/{hour}={value}{}", traded(volume)))
                .collect()
        }
        SeriesValues::Monthly(months) => months.iter().map(|(month, value)| format!("{month}={value}")).collect(),
        SeriesValues::Dated(days) => days.iter().map(|(day, value)| format!("{day}={value}")).collect(),
    })
}

fn read(name: &str, bytes: impl Into<Vec<u8>>, line: &str) -> Result<Vec<String>, FileError> {
    read_as(&file(bytes), name, None, line)
}

fn monthly_sheet(market: &str, hours: usize, days: &str) -> String {
    format!(
        "Погодинні ціни на {market}\n;{}\nЧисла;{}\n{days}",
        joined(1..=hours, ";"),
        joined(vec!["грн/МВт.год"; hours], ";")
    )
}

fn daily_sheet(labels: impl Iterator<Item = usize>) -> String {
    let header = "Година;Ціна, грн/МВт.год;Обсяг продажу, МВт.год;Обсяг купівлі, МВт.год;Заявлений обсяг продажу, МВт.год;Заявлений обсяг купівлі, МВт.год";
    let rows =
        (1..).zip(labels).map(|(price, label)| format!("{label:02}:00;{price},00;2 500,5;2 400,0;3 000,0;2 900,0"));
    format!("{header}\n{}", joined(rows, "\n"))
}

#[test]
fn the_header_tells_the_kind_of_a_series() {
    assert_eq!(
        read("dam", "date,hour,value,volume\n2024-03-15,1,-2.40,5910.6", "").unwrap(),
        ["2024-03-15/1=-2.4 × 5910.6"]
    );
    assert_eq!(read("cpi", "Місяць;Індекс, %\n03.2024;100,5%", "").unwrap(), ["2024-03=100.5"]);
    assert_eq!(read("transmission", "from,value\n2024-01-01,528.57", "").unwrap(), ["2024-01-01=528.57"]);
    assert_eq!(read("profile", "date,hour,kwh\n2024-03-15,1,57.391", "").unwrap(), ["2024-03-15/1=57.391"]);
}

#[test]
fn a_column_of_dates_needs_a_known_kind_and_another_kind_is_refused() {
    let dated = file("Дата;Тариф\n01.03.2024;500");
    assert_eq!(read_as(&dated, "x", Some(SeriesKind::Dated), "").unwrap(), ["2024-03-01=500"]);
    assert_eq!(read_as(&dated, "x", Some(SeriesKind::Monthly), "").unwrap(), ["2024-03=500"]);
    assert_refused(read_as(&dated, "x", None, ""), "no column `from`");
    assert_refused(read_as(&dated, "dam", Some(SeriesKind::Hourly), ""), "no column `hour`");
    assert_refused(
        read_as(&file("month,value\n2024-03,1"), "dam", Some(SeriesKind::Hourly), ""),
        "like `date,hour,value`",
    );
}

#[test]
fn prices_come_out_in_hryvnias_per_mwh() {
    for (header, cell, line) in [
        ("Ціна, грн/кВт·год без ПДВ", "0,52857", ""),
        ("Тариф, коп/кВт*год", "52,8570", ""),
        ("price_uah_kwh", "0.52857", ""),
        ("value", "0.52857", "--unit kwh"),
        ("value", "0.52857 UAH/kWh", ""),
    ] {
        assert_eq!(
            read("transmission", format!("from;{header}\n2024-01-01;{cell}"), line).unwrap(),
            ["2024-01-01=528.57"]
        );
    }
    for (header, words) in [("Ціна з ПДВ", "without VAT"), ("Price, EUR/MWh", "another currency")] {
        assert_refused(read("transmission", format!("from;{header}\n2024-01-01;1"), ""), words);
    }
}

#[test]
fn a_workbooks_percentage_is_not_taken_for_a_fraction_of_a_percent() {
    assert_eq!(read("nbu-rate", xlsx(&[("НБУ", "from;value\n@45366;0.155")]), "").unwrap(), ["2024-03-15=15.5"]);
    assert_refused(read("cpi", xlsx(&[("ІСЦ", "month;value\n2024-03;1.3")]), ""), "write 101.3 for 101.3%");
}

#[test]
fn a_series_refuses_two_values_for_a_key_and_values_out_of_range() {
    assert_refused(read("x", "month,value\n2024-03,1\n2024-03,2", ""), "row 3, column `value`: 2024-03 has two");
    assert_refused(read("x", "date,hour,value\n2024-03-15,1,1\n2024-03-15,1,2", ""), "two different values");
    assert_refused(read("x", "month,value\n2024-03,1000000000", ""), "out of range");
    assert_refused(read("x", "month,value\n2024-03,", ""), "no values");
    assert_refused(read("x", "from,value\n2024-01-01,5\n2024-03-01,", ""), "row 3: the row has no value");
}

#[test]
fn the_monthly_file_gives_the_day_ahead_sheet_and_takes_its_month_from_its_name() {
    let days = format!("30;{}\n31;{}", joined(1..=24, ";"), joined(1..=23, ";"));
    let (intraday, ahead) =
        (monthly_sheet("ВДР", 24, &format!("30;{}", joined([7; 24], ";"))), monthly_sheet("РДН", 24, &days));
    let book = xls(&[("Ціна_ВДР", &intraday), ("Ціна_РДН", &ahead)]);
    let wanted = [counted("2024-03-30", 24), counted("2024-03-31", 23)].concat();
    assert_eq!(
        read_as(&Input::from_bytes("in/price_DAM_IDM_03.2024.xls", book.clone()), "dam", None, "").unwrap(),
        wanted
    );
    assert_eq!(read("dam", book.clone(), "--month 2024-03").unwrap(), wanted);
    assert_refused(read("dam", book.clone(), ""), "--month");
    assert_refused(read("dam", book, "--month 2024-04"), "2024-04 has no day 31");
    assert_refused(read("dam", xls(&[("Ціна_ВДР", &intraday)]), "--month 2024-03"), "the intraday market");
}

#[test]
fn octobers_monthly_file_has_a_column_25() {
    let sheet = monthly_sheet("РДН", 25, &format!("26;{}\n27;{}", joined(1..=24, ";"), joined(1..=25, ";")));
    let wanted = [counted("2024-10-26", 24), counted("2024-10-27", 25)].concat();
    assert_eq!(read("dam", xls(&[("Ціна_РДН", &sheet)]), "--month 2024-10").unwrap(), wanted);
}

#[test]
fn a_table_of_24_columns_is_answered_by_naming_octobers_25th_hour() {
    let text = format!(
        "Дата;{}\n25.10.2025;{1}\n26.10.2025;{1}",
        joined((1..=24).map(|hour| format!("Год{hour}")), ";"),
        joined(1..=24, ";")
    );
    assert_refused(read("dam", text, ""), "row 3: the 25th hour of 2025-10-26");
}

#[test]
fn the_daily_file_goes_by_row_order_and_needs_its_day() {
    let with_sales =
        |day: &str, hours: usize| counted(day, hours).iter().map(|hour| format!("{hour} × 2500.5")).collect::<Vec<_>>();
    let daily = |sheet: String, line: &str| read("dam", xls(&[("Аркуш", &sheet)]), line);
    assert_eq!(daily(daily_sheet(1..=24), "--date 2024-03-15").unwrap(), with_sales("2024-03-15", 24));
    assert_eq!(daily(daily_sheet((1..=3).chain(5..=24)), "--date 2024-03-31").unwrap(), with_sales("2024-03-31", 23));
    assert_eq!(daily(daily_sheet((1..=24).chain([24])), "--date 2024-10-27").unwrap(), with_sales("2024-10-27", 25));
    assert_eq!(daily(daily_sheet((1..=24).chain([1])), "--date 2024-10-27").unwrap(), with_sales("2024-10-27", 25));
    assert_refused(daily(daily_sheet(1..=24), ""), "--date");
    assert_refused(daily(daily_sheet(1..=24), "--date 2024-10-27"), "the 25th hour");
    assert_refused(daily(daily_sheet(0..0), "--date 2024-03-15"), "not yet traded");
    let named = Input::from_bytes("DAM_15.03.2024.xls", xls(&[("Аркуш", &daily_sheet(1..=24))]));
    assert_eq!(read_as(&named, "dam", None, "").unwrap(), with_sales("2024-03-15", 24));
}

#[test]
fn a_calendar_has_holidays_and_working_days() {
    let read = |text: &str| calendar(&file(text), &flags("")).map(|read| format!("{:?}", read.value));
    assert_eq!(
        read("date,kind\n2021-01-08,holiday\n16.01.2021,Робочий").unwrap(),
        "{2021-01-08: false, 2021-01-16: true}"
    );
    assert_refused(read("date,kind\n2021-01-08,holiday\n2021-01-08,working"), "both a holiday and a working day");
    assert_refused(read("date,kind\n2021-01-08,short"), "holiday or working");
}

#[test]
fn prices_with_vat_are_refused_in_any_words_and_the_column_without_it_is_chosen() {
    let tariff =
        |title: &str, header: &str, cells: &str| read("x", format!("{title}\nfrom;{header}\n2024-01-01;{cells}"), "");
    for words in ["в т.ч. ПДВ", "з урахуванням ПДВ", "включно з ПДВ", "VAT included", "с НДС"]
    {
        assert_refused(tariff("", &format!("Тариф, грн/МВт·год, {words}"), "1740"), "without VAT");
        assert_refused(tariff(&format!("Тарифи {words}"), "Тариф, грн/МВт·год", "1740"), "without VAT");
    }
    for title in ["Тарифи без урахування ПДВ", "ПДВ не враховано", "Тарифи + ПДВ", "Платник ПДВ", "Плата 12 грн з ПДВ"]
    {
        assert_eq!(tariff(title, "Тариф", "1450").unwrap(), ["2024-01-01=1450"], "{title}");
    }
    let both = tariff("Тарифи з ПДВ і без", "Тариф (з ПДВ);Тариф (без ПДВ)", "1740;1450");
    assert_eq!(both.unwrap(), ["2024-01-01=1450"]);
    assert_refused(tariff("", "Тариф", "1450\nДалі з ПДВ\n2025-01-01;1800"), "row 4: `Далі з ПДВ`");
}

#[test]
fn a_column_of_intraday_prices_is_not_taken_for_day_ahead_ones() {
    assert_refused(read("dam", "Дата;Година;Ціна ВДР\n15.03.2024;1;7", ""), "the intraday market");
    assert_eq!(read("dam", "Дата;Година;Ціна ВДР;Ціна РДН\n15.03.2024;1;7;1", "").unwrap(), counted("2024-03-15", 1));
}
