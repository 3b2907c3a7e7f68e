//! Tables as people lay them out: in blocks under captions, with merged cells, and with days, months or sites across.

use super::{OTHER_SITE, SITE, assert_refused, counted, joined, listed, read_volumes};
use crate::FileError;

fn hours(text: String, flags: &str) -> Result<Vec<String>, FileError> {
    Ok(listed(&read_volumes(text, flags)?.value))
}

fn of_site(rows: String) -> Result<Vec<String>, FileError> {
    hours(rows, &format!("--site {SITE} --unit kwh"))
}

fn sites(text: String, flags: &str) -> Result<Vec<String>, FileError> {
    let blocks = read_volumes(text, flags)?.value.hourly;
    Ok(blocks.iter().map(|block| format!("{} {}", block.site, block.hours.total(0..block.month.hours()))).collect())
}

fn months(text: String, flags: &str) -> Result<String, FileError> {
    let rows = read_volumes(text, flags)?.value.monthly;
    Ok(joined(rows.iter().map(|row| format!("{}={}", row.month, row.volume)), " "))
}

fn notes(text: String, flags: &str) -> String {
    joined(read_volumes(text, flags).unwrap().notes, "\n")
}

#[test]
fn a_block_with_its_own_caption_and_header_is_for_the_site_or_the_month_that_it_names() {
    let across = joined(1..=24, ";");
    let block = |caption: &str, day: u8| format!("{caption}\nДата;{across}\n{day}.03.2024;{across}\n\n");
    for caption in [format!("EIC {OTHER_SITE}, кВт·год"), OTHER_SITE.to_owned()] {
        let text = block(&format!("EIC {SITE}, кВт·год"), 15) + &block(&caption, 16);
        assert_eq!(sites(text.clone(), "").unwrap(), [format!("{SITE} 300"), format!("{OTHER_SITE} 300")]);
        assert_refused(sites(text, &format!("--site {SITE}")), "row 5");
    }
    let text = format!("За лютий 2024\nEIC;кВт·год\n{SITE};500\nЗа березень 2024\nEIC;кВт·год\n{OTHER_SITE};700");
    assert_eq!(months(text, "").unwrap(), "2024-02=500 2024-03=700");
}

#[test]
fn any_other_caption_that_names_another_period_or_unit_is_refused_unless_it_ends_the_table() {
    let under = |caption: &str| format!("За лютий 2024\nEIC;кВт·год\n{SITE};500\n{caption}");
    for caption in ["За березень 2024", "EIC;МВт·год", "Далі в МВт·год"] {
        assert_refused(months(format!("{}\n{OTHER_SITE};7", under(caption)), ""), "row 4: `");
        assert_eq!(months(under(caption), "").unwrap(), "2024-02=500");
    }
    assert_refused(of_site("За 15.03.2024\nГодина;kWh\n1;1\nЗа 16.03.2024\nГодина;kWh\n2;2".into()), "row 4");
}

#[test]
fn a_unit_beside_a_figure_in_a_title_is_not_the_tables() {
    let under = |title: &str| format!("{title}\nEIC;Місяць;Обсяг\n{SITE};03.2024;2");
    for title in ["Ліміт на місяць: 850 МВт·год", "Ліміт, МВт·год;850", "Ліміт 1,5 тис. кВт·год"]
    {
        assert_refused(months(under(title), ""), "--unit");
    }
    for title in ["За березень 2024 МВт·год", "За 03.2024 (МВт·год)", "Цех 5, МВт·год"]
    {
        assert_eq!(months(under(title), "").unwrap(), "2024-03=2000");
        assert!(notes(under(title), "").contains("the unit is taken from the title"));
    }
}

#[test]
fn a_flag_that_overrules_a_title_and_a_row_that_comes_twice_are_noted() {
    let text = format!("За лютий 2024\nEIC;кВт·год\n{SITE};500\n{SITE};500");
    let noted = notes(text, "--month 2024-03");
    assert!(noted.contains("though its name or its title gives 2024-02") && noted.contains("counts once"), "{noted}");
}

#[test]
fn a_date_may_stand_once_for_its_day_while_the_hours_run_on() {
    let rows =
        |day: &str| joined((1..=24).map(|hour| format!("{};{hour};{hour}", if hour == 1 { day } else { "" })), "\n");
    let read = |second: &str| of_site(format!("Дата;Година;kWh\n{}\n{}", rows("15.03.2024"), rows(second)));
    assert_eq!(read("16.03.2024").unwrap(), [counted("2024-03-15", 24), counted("2024-03-16", 24)].concat());
    assert_refused(read(""), "row 26, column `Дата`: the cell is empty");
}

#[test]
fn the_short_day_may_count_by_the_clock_or_end_in_zeros() {
    let numbered = |labels: Vec<usize>| {
        let rows = (1..).zip(labels).map(|(kwh, label)| format!("31.03.2024;{label};{kwh}"));
        of_site(format!("Дата;Година;kWh\n{}", joined(rows, "\n")))
    };
    assert_eq!(numbered((1..=3).chain(5..=24).collect()).unwrap(), counted("2024-03-31", 23));
    assert_refused(numbered((1..=3).chain(6..=24).collect()), "there is no hour 24");
    assert_eq!(numbered(vec![3, 5]).unwrap(), ["2024-03-31/3=1", "2024-03-31/5=2"]);
    let zeros = format!("Дата;{}\n31.03.2024;{};0;0", joined(1..=25, ";"), joined(1..=23, ";"));
    assert_eq!(of_site(zeros).unwrap(), counted("2024-03-31", 23));
}

#[test]
fn a_meters_export_has_from_and_to_and_active_beside_reactive_energy() {
    let rows = joined((1..=24).map(|hour| format!("15.03.2024;{:02}:00;{:02}:00;{hour};5", hour - 1, hour % 24)), "\n");
    let read = |sign: char| of_site(format!("Дата;Час з;Час по;А{sign}, кВт·год;R+, кВАр·год\n{rows}"));
    assert_eq!(read('+').unwrap(), counted("2024-03-15", 24));
    assert_refused(read('-'), "gives to the grid");
}

#[test]
fn days_may_run_across_with_the_hours_down() {
    let row = |hour: usize| {
        format!("{hour}{};{hour};{}", ";".repeat(29), if hour < 24 { hour.to_string() } else { "".into() })
    };
    let rows = joined((1..=24).map(row), "\n");
    for days in [joined(1..=31, ";"), joined((1..=31).map(|day| format!("{day}.03.2024")), ";")] {
        let read = of_site(format!("За березень 2024\nГодина;{days}\n{rows}"));
        assert_eq!(read.unwrap(), [counted("2024-03-30", 24), counted("2024-03-31", 23)].concat());
    }
}

#[test]
fn sites_may_run_across() {
    let text = |total| {
        format!("кВт·год\nДата;Година;{SITE};{OTHER_SITE}\n15.03.2024;1;1;20\n15.03.2024;2;2\nРазом;;3;{total}")
    };
    assert_eq!(sites(text(20), "").unwrap(), [format!("{SITE} 3"), format!("{OTHER_SITE} 20")]);
    assert_refused(sites(text(21), ""), "the total is 21");
}

#[test]
fn months_may_run_across_and_take_their_year_from_a_title_a_column_or_the_flag() {
    let year =
        |title: &str, names: &str, flags: &str| months(format!("{title}\nEIC;{names};Разом\n{SITE};1;;3;4"), flags);
    let (names, wanted) = ("Січень;Лютий;Березень", "2025-01=1 2025-03=3");
    assert_eq!(year("До договору від 25 січня 2024 р.\nОбсяги на 2025 рік, кВт·год", names, "").unwrap(), wanted);
    assert_eq!(year("кВт·год", names, "--year 2025").unwrap(), wanted);
    assert_eq!(year("кВт·год", "01.2025;02.2025;03.2025", "").unwrap(), wanted);
    assert_refused(year("До договору від 25.01.2024, кВт·год", names, ""), "--year");
    assert_eq!(months(format!("EIC;Рік;Місяць;kWh\n{SITE};2025;1;1\n{SITE};2025;березень;3"), "").unwrap(), wanted);
}

#[test]
fn a_volume_finer_than_a_watt_hour_is_rounded_on_request_and_binary_noise_always() {
    let read = |kwh: &str, flags: &str| months(format!("site,month,kwh\n{SITE},2024-03,{kwh}"), flags);
    assert_eq!(read("933.1369999999999", "").unwrap(), "2024-03=933.137");
    assert_refused(read("933.1365", ""), "--round");
    assert_eq!(read("933.1365", "--round").unwrap(), "2024-03=933.137");
}

#[test]
fn only_consumed_active_energy_is_read() {
    let row = format!("{SITE};01.02.2024;1");
    for text in [
        format!("EIC;Дата;Година;А-, кВт·год\n{row};5"),
        format!("EIC;Дата;Година;Обсяг, кВАр·год\n{row};5"),
        format!("EIC;Дата;Година;Параметр;кВт·год\n{row};A-;5"),
        format!("EIC;Дата;Година;Обсяг реактивної енергії\n{row};5"),
        format!("EIC;Дата;Година;Вид енергії;кВт·год\n{row};реактивна;5"),
        format!("Реактивна енергія за лютий 2024\nEIC;Дата;Година;Обсяг\n{row};5"),
        format!("Відпуск в мережу (А−)\nEIC;Дата;Година;кВт·год\n{row};5"),
    ] {
        assert_refused(hours(text, "--unit kwh"), "the table needs A+");
    }
    for text in [
        format!("EIC;Дата;Година;А+, кВт·год;А-, кВт·год;R+, кВАр·год\n{row};5;2;1"),
        format!("EIC;Дата;Година;Параметр;кВт·год\n{row};A+;5"),
        format!(
            "Звіт про споживання активної та реактивної (квар·год) енергії\nEIC;Дата;Година;Активна енергія, кВт·год;Реактивна енергія, квар·год\n{row};5;2"
        ),
        format!("EIC;Дата;Година;Обсяг А+, кВт·год;Тип обліку\n{row};5;R+/R-"),
        format!(
            "EIC;Дата;Година;кВт·год;Лічильник;Реактив;Адреса\n{row};5;NIK A+ A- R+ R-;200 квар·год;5 квар., буд. 3"
        ),
        format!("Звіт за І квар. 2024\nEIC;Дата;Година;кВт·год\n{row};5"),
        format!("Група А - ТП-А-1, квартал 1\nEIC;Дата;Година;Використано, кВт·год\n{row};5"),
    ] {
        assert_eq!(hours(text, "").unwrap(), ["2024-02-01/1=5"]);
    }
}

#[test]
fn a_comma_inside_a_header_is_no_delimiter() {
    let table = |header: &str| months(format!("EIC;Місяць;{header}, кВт·год\n{SITE};02.2024;500"), "");
    for header in ["Договірний обсяг", "Очікуваний обсяг", "Замовлений обсяг"]
    {
        assert_eq!(table(header).unwrap(), "2024-02=500", "{header}");
    }
    assert_refused(table("Договірна величина потужності"), "there is no column `kwh`");
}
