//! Words that change what a number means are obeyed, or the file is refused with them quoted.

use super::books::xlsx;
use super::{NoPoints, SITE, assert_refused, flags, joined, listed};
use crate::{FileError, Input, PaymentRow, ReadOptions, Wanted, payments, series, volumes};

pub fn read_as(wanted: Wanted, name: &str, bytes: impl Into<Vec<u8>>, line: &str) -> Result<String, FileError> {
    let (input, options) = (Input::from_bytes(name, bytes.into()), ReadOptions { wanted, ..flags(line) });
    Ok(listed(&volumes(&[input], &options, &NoPoints, &|_, _| ())?.value).join(" ").replace("2024-03-15/1=", ""))
}

/// One hour's readings. `header` follows the three key columns, and may go on in further rows.
pub fn metered(header: &str, cells: &str, line: &str) -> Result<String, FileError> {
    read_as(Wanted::Metered, "file", format!("EIC;Дата;Година;{header}\n{SITE};15.03.2024;1;{cells}"), line)
}

pub fn under(name: &str, title: &str, line: &str) -> Result<String, FileError> {
    read_as(Wanted::Metered, name, format!("{title}\nEIC;Дата;Година;Обсяг, кВт·год\n{SITE};15.03.2024;1;7"), line)
}

pub fn priced(series_name: &str, name: &str, text: &str) -> Result<String, FileError> {
    let input = Input::from_bytes(name, text.into());
    match series(&input, &series_name.parse().unwrap(), None, &flags(""), &|_| ())?.value {
        dohovir_domain::SeriesValues::Hourly(hours) => Ok(joined(hours.values().map(|(price, _)| price), " ")),
        dohovir_domain::SeriesValues::Dated(days) => Ok(joined(days.values(), " ")),
        dohovir_domain::SeriesValues::Monthly(months) => Ok(joined(months.values(), " ")),
    }
}

pub fn paid(text: &str, line: &str) -> Result<String, FileError> {
    let amount = |row: &PaymentRow| match row {
        PaymentRow::Plain(row) => row.amount,
        PaymentRow::Bank(row) => row.amount,
    };
    Ok(joined(payments(&super::file(text), &flags(line))?.value.iter().map(amount), " "))
}

#[test]
fn of_the_columns_under_one_heading_the_one_that_the_command_wants_is_read() {
    for (header, cells) in [
        ("Обсяг, кВт·год;\n;;;план;факт", "20;7"),
        ("Обсяг, кВт·год;;\n;;;факт;прогноз;відхилення", "7;20;13"),
        ("Обсяг, кВт·год;;\n;;;Ввід 1;Ввід 2;Разом", "3;4;7"),
        ("Обсяг, кВт·год;;\n;;;Цех;Склад;Всього", "3;4;7"),
        ("Споживання;;\n;;;день;ніч;разом\n;;;кВт·год;кВт·год;кВт·год", "3;4;7"),
        ("Активна енергія, кВт·год;\n;;;А−;А+", "2;7"),
        ("Обсяг;\n;;;грн;кВт·год", "50;7"),
        ("kW;kWh", "20;7"),
        ("План, кВт·год;Факт, кВт·год", "20;7"),
        ("План;;Факт;\n;;;кВт·год;грн;кВт·год;грн", "20;100;7;35"),
    ] {
        assert_eq!(metered(header, cells, "").unwrap(), "7", "{header}");
    }
    let above = format!(";;;А-;А+\nEIC;Дата;Година;кВт·год;кВт·год\n{SITE};15.03.2024;1;2;7");
    assert_eq!(read_as(Wanted::Metered, "file", above, "").unwrap(), "7");
    let both = format!("EIC;Дата;Година;Обсяг, кВт·год;\n;;;факт;план\n{SITE};15.03.2024;1;7;20");
    assert_eq!(read_as(Wanted::Planned, "file", both.clone(), "").unwrap(), "20");
    assert_refused(read_as(Wanted::Any, "file", both, ""), "--column kwh=D or --column kwh=E");
}

#[test]
fn a_part_a_register_or_an_unknown_word_is_refused_with_its_words_and_its_flag() {
    for (header, cells, words) in [
        ("Обсяг, кВт·год;\n;;;день;ніч", "3;4", "`день` means one feeder or zone"),
        ("Обсяг, кВт·год;\n;;;Цех;Склад", "3;4", "--column kwh=D or --column kwh=E"),
        ("Активна енергія наростаючим підсумком, кВт·год", "154007", "`наростаючим` means a meter's register"),
        ("Активна енергія, кВт·год;\n;;;попередні;поточні", "100;107", "`попередні` means a meter's register"),
        ("Обсяг відпуску в мережу, кВт·год", "7", "`відпуску в мережу` means A−"),
        ("Обсяг, млн кВт·год", "7", "is not understood"),
        (
            "Обсяг власних потреб підстанції, кВт·год",
            "7",
            "`власних потреб підстанції` in this header is not understood",
        ),
    ] {
        assert_refused(metered(header, cells, ""), words);
    }
    assert_refused(metered("Обсяг брутто, кВт·год", "7", ""), "add --column kwh=D");
    for line in ["--column kwh=D", "--ignore брутто"] {
        assert_eq!(metered("Обсяг брутто, кВт·год", "7", line).unwrap(), "7");
    }
}

#[test]
fn ordinary_words_refuse_nothing() {
    for header in [
        "Фактичний обсяг споживання електричної енергії за годину, кВт·год",
        "Обсяг за показами лічильника, кВт*год",
        "Споживання ТОВ «Агро-Експорт» за березень 2024 р., кВт·год",
        "Потребление электроэнергии, кВт·ч",
        "Active energy A+ (kWh)",
    ] {
        assert_eq!(metered(header, "7", "").unwrap(), "7", "{header}");
    }
    let indented = format!("Споживач;ТОВ Млин\n;EIC;Дата;Година;кВт·год\n;{SITE};15.03.2024;1;7");
    assert_eq!(read_as(Wanted::Metered, "file", indented, "").unwrap(), "7");
    for (name, title) in [
        ("export_2024-03.csv", "Експорт даних АСКОЕ"),
        ("А+ і А-.csv", "Звіт про споживання та генерацію"),
        ("корпус А-2.csv", "Покази лічильника, попередні дані"),
        ("file", "Заявлений обсяг: 850 МВт·год"),
        ("file", "Обсяг і вартість, грн"),
        ("file", "Складено 01.04.2024 10:00 UTC"),
        ("file", "Generated on 2024-04-01"),
        ("file", "Акт про обсяги відпущеної електроенергії"),
        ("file", "Споживання та відпуск в мережу"),
    ] {
        assert_eq!(under(name, title, "").unwrap(), "7", "{name} {title}");
    }
}

#[test]
fn a_title_a_name_or_a_cell_can_say_that_volumes_are_not_readings() {
    for name in ["Погодинна А- березень.csv", "62_A−.csv", "А-березень.csv", "відпуск.csv", "план.csv"]
    {
        assert_refused(under(name, "", ""), "--ignore");
        let plain = format!("site,date,hour,kwh\n{SITE},2024-03-15,1,7\n");
        assert_refused(read_as(Wanted::Metered, name, plain, ""), "--ignore");
    }
    assert_eq!(under("план.csv", "", "--ignore план").unwrap(), "7");
    for title in [
        "Планові обсяги на березень",
        "Звіт про споживання\nКанал: А-",
        "Дані наростаючим підсумком",
        "Генерація споживача",
    ] {
        assert_refused(under("file", title, ""), "--ignore");
    }
    for (header, cell) in [("Тип даних", "прогноз"), ("Канал", "2 (А-)"), ("Статус", "недостовірно"), ("Х", "план")]
    {
        assert_refused(metered(&format!("кВт·год;{header}"), &format!("7;{cell}"), ""), "row 2");
    }
    let caption = format!("EIC;Дата;Година;кВт·год\n{SITE};15.03.2024;1;7\nГенерація\n{SITE};15.03.2024;2;1");
    assert_refused(read_as(Wanted::Metered, "file", caption, ""), "row 3: `Генерація`");
}

#[test]
fn a_sheet_of_plans_is_not_readings_and_a_sheets_name_outranks_the_files() {
    let sheet = |kwh: u8| format!("EIC;Дата;Година;кВт·год\n{SITE};15.03.2024;1;{kwh}");
    let book = xlsx(&[("План", &sheet(20)), ("Факт", &sheet(7))]);
    assert_eq!(read_as(Wanted::Metered, "план.xlsx", book.clone(), "").unwrap(), "7");
    assert_eq!(read_as(Wanted::Planned, "file", book.clone(), "").unwrap(), "20");
    assert_refused(read_as(Wanted::Metered, "file", book, "--sheet План"), "`План` means planned");
    assert_refused(
        read_as(Wanted::Metered, "file", xlsx(&[("Ввід 1", &sheet(3)), ("Ввід 2", &sheet(3))]), ""),
        "--sheet",
    );
    assert_refused(read_as(Wanted::Metered, "file", xlsx(&[("Цех", &sheet(3)), ("Разом", &sheet(7))]), ""), "--sheet");
    let book = xlsx(&[("А-", &sheet(2)), ("А+", &sheet(7))]);
    for line in ["", "--sheet А+"] {
        assert_eq!(read_as(Wanted::Metered, "file", book.clone(), line).unwrap(), "7");
    }
}

#[test]
fn only_day_ahead_prices_are_dam() {
    let table = |header: &str, cells: &str| format!("Дата;Година;{header}\n15.03.2024;1;{cells}");
    assert_eq!(priced("dam", "file", &table("Ціна, грн/МВт·год;\n;;ВДР;РДН", "5555;4000")).unwrap(), "4000");
    assert_eq!(priced("dam", "price_DAM_IDM.csv", &table("Ціна", "4000")).unwrap(), "4000");
    assert_eq!(priced("idm", "ВДР.csv", &table("Ціна", "5555")).unwrap(), "5555");
    for (name, text) in [
        ("IDM_2024.csv", table("Ціна", "5555")),
        ("file", table("Ціна;Ринок", "5555;ВДР")),
        ("file", table("Ціна;Мінімальна ціна;Остання ціна", "5555;5000;5400")),
    ] {
        assert_refused(priced("dam", name, &text), "intraday market");
    }
}

#[test]
fn a_unit_or_a_currency_counts_wherever_it_stands() {
    for text in [
        "Діє з;Тариф;Од. виміру\n01.02.2024;145,25;коп/кВт·год",
        "Діє з;Тариф;\n01.02.2024;145,25;коп/кВт·год",
        "Тарифи, коп. за 1 кВт·год\nДіє з;Тариф;Валюта\n01.02.2024;145,25;UAH",
        "Діє з;Тариф, тис. грн/МВт·год\n01.02.2024;1,4525",
    ] {
        assert_eq!(priced("x", "file", text).unwrap(), "1452.5", "{text}");
    }
    for (name, text) in [
        ("file", "from,value,currency\n2024-02-01,72.5,EUR"),
        ("file", "Ціни, €/МВт·год\nfrom;value\n2024-02-01;72,5"),
        ("prices_EUR.csv", "from,value\n2024-02-01,72.5"),
    ] {
        assert_refused(priced("x", name, text), "another currency");
    }
    let table =
        |title: &str, header: &str, cells: &str| format!("{title}\nДоговір;Дата;{header}\nK-1;04.03.2024;{cells}");
    for text in [
        table("Реєстр оплат, тис. грн", "Сума", "12,5"),
        table("", "Сума, тис. грн", "12,5"),
        table("", "Сума;Од. виміру", "12,5;тис. грн"),
        table("", "Сума, коп.", "1250000"),
        table("", "Сума, грн. коп.", "12500"),
        table("Разом надійшло 12,5 тис. грн", "Сума", "12500"),
        table("", "Сума;;\n;;без ПДВ;ПДВ;з ПДВ", "10416,67;2083,33;12500"),
    ] {
        assert_eq!(paid(&text, "").unwrap(), "12500.00", "{text}");
    }
    assert_refused(paid(&table("Реєстр, тис. грн", "Сума, грн", "12,5"), ""), "two different units");
    assert_refused(paid(&table("", "Сума без ПДВ", "10"), ""), "a payment is the sum with VAT");
}

#[test]
fn a_rejected_row_and_a_refund_are_not_money_in() {
    let statement = |header: &str, first: &str, second: &str| {
        format!("Рахунок;Дата;Сума;Призначення;{header}\nUA01;04.03.2024;100;x;{first}\nUA01;05.03.2024;7;x;{second}")
    };
    assert_eq!(paid(&statement("Статус", "Проведено", "Відхилено"), "").unwrap(), "100.00");
    assert_eq!(paid(&statement("Стан", "Виконано", "Не проведено"), "").unwrap(), "100.00");
    assert_eq!(paid(&statement("Вид", "Оплата", "Повернення оплати"), "").unwrap(), "100.00");
    assert_eq!(paid(&statement("Операція", "Надходження", "Повернення"), "").unwrap(), "100.00 -7.00");
    assert_refused(
        paid(&statement("Статус", "Проведено", "Картотека"), ""),
        "row 3, column `Статус`: `Картотека` is not",
    );
    assert_eq!(paid(&statement("Статус", "Проведено", "Картотека"), "--ignore картотека").unwrap(), "100.00 7.00");
    assert_refused(paid(&statement("Валюта", "UAH", "тис. грн"), ""), "is a unit, and no currency");
    let plain = "Договір;Дата;Сума;Операція\nK-1;04.03.2024;100;Надходження\nK-1;05.03.2024;7;Повернення";
    assert_eq!(paid(plain, "").unwrap(), "100.00");
    let sides = "Рахунок;Дата;Призначення;Сума;\n;;;Дебет;Кредит\nUA01;04.03.2024;x;0;100\nUA01;05.03.2024;x;7;0";
    assert_eq!(paid(sides, "").unwrap(), "100.00 -7.00");
}

#[test]
fn flags_name_the_columns_of_a_layout_that_nobody_foresaw() {
    let text = format!("Відомість\nКод;Коли;Котра;Скільки;Ще\n{SITE};15.03.2024;1;7;9");
    let read = |line: &str| read_as(Wanted::Metered, "file", text.clone(), &format!("--unit kwh {line}"));
    assert_refused(read(""), "--column");
    let keys = "--column site=код --column date=B --column година=Котра";
    assert_eq!(read(&format!("{keys} --column kwh=Скільки")).unwrap(), "7");
    assert_eq!(read(&format!("{keys} --column kwh=e")).unwrap(), "9");
    assert_refused(read(&format!("{keys} --column kwh=Нема")), "the headers are `Код`, `Коли`");
    assert_refused(read(&format!("{keys} --column watts=D")), "it may have site, date, hour");
    let bank = "Наш;Коли;Скільки;За що\nUA01;04.03.2024;100;x";
    let named = "--column account=A --column date=B --column amount=C --column purpose=D";
    assert_eq!(paid(&bank.replace("Наш", "Свій"), named).unwrap(), "100.00");
}

#[test]
fn a_file_tells_how_it_was_read() {
    let sketch =
        format!("EIC;Дата;Година (UTC);Обсяг, МВт·год;Примітка;\n{SITE};15.03.2024;23;0.5;так;55\nРазом;;;0.5");
    let input = Input::from_bytes("in/book.xlsx", xlsx(&[("Дані", &sketch)]));
    let read = volumes(std::slice::from_ref(&input), &flags(""), &NoPoints, &|_, _| ()).unwrap();
    assert!(read.notes[0].en.contains("column `F`: this column has numbers and no header"), "{:?}", read.notes);
    let [reading] = &input.readings()[..] else { panic!() };
    assert_eq!(
        reading.words().en,
        "Read in/book.xlsx as XLSX; sheet `Дані`; 1 row(s); columns `EIC` as site, `Дата` as date, `Година (UTC)` as hour, \
         `Обсяг, МВт·год` as kwh; in MWh; hours by UTC, converted to Kyiv's; not read: Примітка; rows passed over: totals (1)."
    );
    // 22:00–23:00 UTC is the first hour of Kyiv's next day in winter.
    assert_eq!(reading.first_rows[0].words().en, format!("Row 2: site {SITE}, date 2024-03-16, hour 1, kwh 500"));
}
