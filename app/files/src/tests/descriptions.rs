//! What describes a table's numbers besides its header, and what only seems to.

use super::meanings::{metered, paid, priced, read_as, under};
use super::{SITE, assert_refused, file, flags, joined};
use crate::{FileError, Wanted, contracts};

fn payment(header: &str, cell: &str) -> Result<String, FileError> {
    paid(&format!("Договір;Дата;Сума;{header}\nK-1;04.03.2024;100;{cell}"), "")
}

fn readings(text: String, line: &str) -> Result<String, FileError> {
    read_as(Wanted::Metered, "file", text, line)
}

fn day(title: &str, header: &str, hours: u32, kwh: fn(u32) -> u32) -> String {
    let rows = (1..=hours).map(|hour| format!("{SITE};15.03.2024;{hour};{}", kwh(hour)));
    format!("{title}\nEIC;Дата;{header}\n{}", joined(rows, "\n"))
}

#[test]
fn free_text_drops_no_row_and_describes_no_number() {
    for (header, cell) in
        [("Призначення", "Оплата, повернення боргу за лютий"), ("Коментар", "повернення"), ("Хто", "ТОВ Повернення")]
    {
        assert_eq!(payment(header, cell).unwrap(), "100.00", "{cell}");
    }
    assert_refused(payment("Текст", "Оплата, повернення боргу за лютий"), "is not understood");
    for (header, cell) in [("Адреса", "вул. Експортна 1"), ("Де", "вул. Експортна"), ("Назва", "ТОВ Генерація")]
    {
        assert_eq!(metered(&format!("кВт·год;{header}"), &format!("7;{cell}"), "").unwrap(), "7", "{cell}");
    }
    assert_refused(metered("кВт·год;Назва", "7;А-", ""), "means A−");
    for title in [
        "Відпуск електроенергії споживачу",
        "Тарифний план: Базовий",
        "Споживач: Завод Прогноз",
        "Виконання плану споживання",
    ] {
        assert_eq!(under("file", title, "").unwrap(), "7", "{title}");
    }
}

#[test]
fn a_comma_in_a_header_of_two_columns_is_no_delimiter() {
    for text in ["Година;Обсяг, кВт·год\n1;11,5", "Година\tОбсяг, кВт·год, факт\n1\t11,5"]
    {
        assert_eq!(readings(text.into(), &format!("--site {SITE} --date 2024-03-15")).unwrap(), "11.5");
    }
}

#[test]
fn a_footnote_describes_the_table() {
    let noted = |footnote: &str, line| readings(day("", "Година;кВт·год", 1, |_| 7) + "\n" + footnote, line);
    assert_refused(noted("Примітка: час UTC", ""), "--time-zone");
    assert_eq!(noted("Примітка: час UTC", "--time-zone utc").unwrap(), "2024-03-15/3=7");
    assert_refused(noted("* відпуск в мережу (А-)", ""), "means A−");
    assert_refused(noted("Дані наведено наростаючим підсумком", ""), "register");
    assert_refused(noted("* обсяги вказано в МВт·год", ""), "names another unit");
    assert_eq!(noted("Начальник планового відділу", "").unwrap(), "7");
    let sums = "Договір;Дата;Сума\nK-1;04.03.2024;100\n* суми у тис. грн";
    assert_refused(paid(sums, ""), "row 3: `* суми у тис. грн`");
    assert_eq!(paid(sums, "--money thousands").unwrap(), "100000.00");
    let prices = |footnote: &str| priced("dam", "file", &format!("Дата;Година;Ціна\n15.03.2024;1;4000\n{footnote}"));
    assert_refused(prices("Валюта: EUR"), "another currency");
    assert_refused(prices("* ціни вказано з ПДВ"), "with VAT");
    assert_eq!(prices("* ціни у грн/МВт·год без ПДВ").unwrap(), "4000");
}

#[test]
fn values_that_only_creep_up_are_a_register() {
    let read = |title, kwh, line| readings(day(title, "Година;кВт·год", 24, kwh), line);
    assert_refused(read("", |hour| 150_000 + 5 * hour, ""), "only rise");
    assert_refused(read("Показники лічильника", |hour| 900 + 5 * hour, ""), "only rise");
    assert!(read("", |hour| 150_000 + 5 * hour, "--ignore register").unwrap().starts_with("150005 "));
    assert!(read("Показники лічильника", |hour| 150_000 + hour % 7, "").unwrap().starts_with("150001 "));
    assert!(read("", |hour| 900 + 5 * hour, "").unwrap().starts_with("905 "));
}

#[test]
fn a_clock_that_is_named_and_not_known_is_refused() {
    for title in ["Europe/Berlin", "Время московское", "Часовий пояс: Токіо"] {
        assert_refused(under("file", title, ""), "--time-zone");
    }
    for title in ["Часовий пояс: Europe/Kyiv", "Часовий пояс: київський", "вул. Московська, 5"]
    {
        assert_eq!(under("file", title, "").unwrap(), "7", "{title}");
    }
    assert_eq!(under("file", "Часовий пояс;+00:00", "").unwrap(), "2024-03-15/3=7");
}

#[test]
fn a_mark_or_a_side_beside_money_counts() {
    for (header, stands, falls) in
        [("Д/К", "К", "Д"), ("Проведено", "Так", "Ні"), ("Виконано", "true", "false"), ("Скасовано", "0", "1")]
    {
        let text = format!("Договір;Дата;Сума;{header}\nK-1;04.03.2024;100;{stands}\nK-1;05.03.2024;7;{falls}");
        assert_eq!(paid(&text, "").unwrap(), "100.00", "{header}");
    }
    assert_refused(payment("Д/К", "2"), "is not understood");
    let opening = |title: &str, status: &str| {
        let text = format!("{title}\ncontract;kind;month;amount;Статус\nK-1;debt;2024-01;100;{status}");
        crate::opening::opening_items(&file(text), &flags("")).map(|read| read.value.len())
    };
    assert_eq!(opening("", "Не оплачено").unwrap(), 1);
    assert_refused(opening("", "Оплачено"), "`Оплачено`");
    assert_refused(opening("", "Скасовано"), "`Скасовано`");
    assert_refused(opening("Суми без ПДВ", ""), "with VAT");
}

#[test]
fn a_contracts_status_currency_and_title_count() {
    let read = |title: &str, cells: &str| {
        let header = "contract;offer;start;name;code;eic;group;margin, грн/МВт·год;Статус;Валюта";
        let text = format!("{title}\n{header}\nK-1;some-offer;2024-03-01;Млин;00032945;{SITE};A;12;{cells}");
        contracts(&file(text), &flags("")).map(|read| read.value.len())
    };
    assert_eq!(read("Ціни без ПДВ", "Діє;UAH").unwrap(), 1);
    assert_refused(read("", "Розірвано;UAH"), "`Розірвано`");
    assert_refused(read("", "Діє;EUR"), "`EUR`");
    assert_refused(read("Ціни з ПДВ", "Діє;UAH"), "with VAT");
}

#[test]
fn parts_of_hours_and_of_sites_never_pass_for_the_whole() {
    assert_eq!(readings(day("", "Півгодина;кВт·год", 4, |_| 5), "").unwrap(), "10 2024-03-15/2=10");
    assert_eq!(readings(day("", "Інтервал (15 хв);кВт·год", 4, |_| 5), "").unwrap(), "20");
    assert_refused(readings(day("Дані за 30 хв", "Година;кВт·год", 4, |_| 5), ""), "shorter than an hour");
    assert_refused(readings(day("Потужність, кВт", "Півгодина;Значення", 4, |_| 5), "--unit kwh"), "do not add up");
    let span = format!("EIC;Дата;Час з;Час по;кВт·год\n{SITE};15.03.2024;00:00;07:00;70");
    assert_refused(readings(span, ""), "is not one hour");
    let feeders =
        |hour: u8| format!("EIC;Дата;Година;Фідер;kWh\n{SITE};15.03.2024;1;Ф1;10\n{SITE};15.03.2024;{hour};Ф2;10");
    assert_refused(readings(feeders(1), ""), "`Ф2` is a second meter");
    assert_eq!(readings(feeders(2), "").unwrap(), "10 2024-03-15/2=10");
}

#[test]
fn a_title_can_name_another_unit_or_kind_of_figure() {
    for title in ["тис. кВт·год", "Обсяги в тисячах"] {
        assert_refused(under("file", title, ""), "names another unit");
        assert_eq!(under("file", title, "--unit kwh").unwrap(), "7");
    }
    for (name, title) in [
        ("file", "Втрати в мережах"),
        ("file", "Небаланси"),
        ("file", "Дані без урахування коефіцієнта"),
        ("prognoz.csv", ""),
    ] {
        assert_refused(under(name, title, ""), "--ignore");
    }
    let prices = |title: &str| priced("dam", "file", &format!("{title}\nДата;Година;Ціна\n15.03.2024;1;4000"));
    assert_refused(prices("Ціни з урахуванням податку на додану вартість"), "with VAT");
    assert_eq!(prices("Ціни без урахування податку на додану вартість").unwrap(), "4000");
    assert_refused(prices("Ціни у злотих"), "another currency");
    for (title, words) in [
        ("Вихідні платежі", "other money"),
        ("Графік планових платежів", "other money"),
        ("Amounts in UAH '000", "thousands"),
    ] {
        assert_refused(paid(&format!("{title}\nДоговір;Дата;Сума\nK-1;04.03.2024;100"), ""), words);
    }
    assert_refused(paid("Договір;Дата;Сума, £\nK-1;04.03.2024;100", ""), "another currency");
}

#[test]
fn a_header_is_read_or_quoted() {
    for (header, kwh) in [
        ("А+ прийом, кВт·год", "7"),
        ("Витрата, кВт·год", "7"),
        ("Энергия, тыс. кВт·ч", "7000"),
        ("Обсяг, 1000 кВт·год", "7000"),
        ("Обсяг, 10³ кВт·год", "7000"),
    ] {
        assert_eq!(metered(header, "7", "").unwrap(), kwh, "{header}");
    }
    for header in ["Day-ahead Price [UAH/MWh]", "РДН, грн/МВт·год"] {
        assert_eq!(priced("dam", "file", &format!("Дата;Година;{header}\n15.03.2024;1;4000")).unwrap(), "4000");
    }
    assert_refused(metered("Показники лічильника, кВт·год", "7", ""), "`Показники` means a meter's register");
    assert_refused(metered("Віддача, кВт·год", "7", ""), "`Віддача` means A−");
    assert_refused(metered("Скільки", "7", ""), "not understood: `Скільки`");
}

#[test]
fn a_meters_code_tells_intake_from_export() {
    assert_eq!(metered("кВт·год;OBIS", "7;1-0:1.29.0", "").unwrap(), "7");
    assert_refused(metered("кВт·год;OBIS", "7;2.8.0", ""), "`2.8.0` means A−");
    assert_refused(metered("кВт·год;OBIS", "7;3.8.0", ""), "is not understood");
}

#[test]
fn a_months_value_under_a_title_of_meter_readings_must_be_called_a_volume() {
    let read = |title: &str, header: &str| readings(format!("{title}\nEIC;Місяць;{header}\n{SITE};03.2024;150005"), "");
    assert_refused(read("Показники лічильника, кВт·год", "Значення"), "`Показники` means a meter's register");
    assert!(read("Показники лічильника", "Обсяг, кВт·год").is_ok());
    assert!(read("Meter readings", "kWh").is_ok());
}

#[test]
fn a_terms_header_gives_its_unit_or_its_refusal() {
    let read = |unit: &str| {
        let text = format!(
            "contract;offer;start;name;code;eic;group;margin, {unit}\nK-1;some-offer;2024-03-01;Млин;00032945;{SITE};A;12"
        );
        contracts(&file(text), &flags("")).map(|read| read.value[0].1.terms.values().cloned().collect::<Vec<_>>())
    };
    assert_eq!(read("коп/кВт·год").unwrap(), ["120 UAH/MWh".parse::<dohovir_domain::Price>().unwrap()]);
    assert_refused(read("EUR/MWh"), "another currency");
    assert_refused(read("грн/МВт·год з ПДВ"), "with VAT");
}
