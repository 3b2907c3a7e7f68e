//! Hours in rows and across, and the two days a year that have 23 and 25.

use super::{OTHER_SITE, SITE, assert_refused, counted, joined, listed, read_volumes};
use crate::FileError;

const ORDINARY: &str = "2024-03-15";
const SHORT: &str = "2024-03-31";
const LONG: &str = "2024-10-27";

/// A day with these labels, whose values count up from 1.
fn in_rows(day: &str, labels: impl IntoIterator<Item = String>, flags: &str) -> Result<Vec<String>, FileError> {
    let rows = (1..).zip(labels).map(|(value, label)| format!("{SITE};{day};{label};{value}"));
    Ok(listed(&read_volumes(format!("site;date;hour;kwh\n{}", joined(rows, "\n")), flags)?.value))
}

fn across(header: &str, day: &str, values: &str) -> Result<Vec<String>, FileError> {
    Ok(listed(&read_volumes(format!("Площадка {SITE}, кВт·год\nДата;{header}\n{day};{values}"), "")?.value))
}

fn ending(hour: usize) -> String {
    format!("{hour:02}:00")
}

fn span(hour: usize) -> String {
    format!("{:02}:00-{:02}:00", hour - 1, hour % 24)
}

#[test]
fn an_hour_is_its_number_its_end_or_its_span() {
    let labels: [fn(usize) -> String; 6] = [
        |hour| hour.to_string(),
        ending,
        span,
        |hour| ending(hour % 24),
        |hour| format!("{}–{hour}", hour - 1),
        |hour| format!("Год{hour}"),
    ];
    for label in labels {
        assert_eq!(in_rows(ORDINARY, (1..=24).map(label), "").unwrap(), counted(ORDINARY, 24));
        assert_eq!(
            across(&joined((1..=24).map(label), ";"), ORDINARY, &joined(1..=24, ";")).unwrap(),
            counted(ORDINARY, 24)
        );
    }
}

#[test]
fn hours_from_zero_need_their_flag() {
    for label in [|hour: usize| hour.to_string(), ending] {
        assert_refused(in_rows(ORDINARY, (0..24).map(label), ""), "--hour-label start");
        assert_eq!(in_rows(ORDINARY, (0..24).map(label), "--hour-label start").unwrap(), counted(ORDINARY, 24));
    }
    assert_refused(across(&joined(0..24, ";"), ORDINARY, &joined(1..=24, ";")), "--hour-label start");
}

#[test]
fn times_on_clock_change_days_become_the_hours_in_the_order_they_pass() {
    for label in [ending, span] {
        assert_eq!(in_rows(SHORT, (1..=3).chain(5..=24).map(label), "").unwrap(), counted(SHORT, 23));
        assert_eq!(in_rows(LONG, (1..=4).chain(4..=24).map(label), "").unwrap(), counted(LONG, 25));
    }
    assert_eq!(in_rows(SHORT, (1..=23).map(ending), "").unwrap(), counted(SHORT, 23));
    assert_eq!(in_rows(LONG, (1..=25).map(ending), "").unwrap(), counted(LONG, 25));
}

#[test]
fn a_clock_change_day_with_the_wrong_hours_is_named_and_never_shifted() {
    assert_refused(in_rows(LONG, (1..=24).map(ending), ""), "the 25th hour of 2024-10-27");
    assert_refused(in_rows(SHORT, (1..=24).map(ending), ""), "2024-03-31 has 23 hours");
    assert_refused(in_rows(SHORT, (1..=14).chain(16..=24).map(ending), ""), "do not show the order");
    assert_refused(
        in_rows(SHORT, (1..=24).map(|hour| hour.to_string()), ""),
        "row 25, column `hour`: 2024-03-31 has 23 hours",
    );
    assert_refused(in_rows(ORDINARY, ["25".to_owned()], ""), "there is no hour 25");
}

#[test]
fn across_a_short_day_leaves_the_last_or_the_skipped_hour_empty() {
    let header = joined(1..=25, ";");
    let skipped = |filler: &str| format!("1;2;3;{filler};{}", joined(4..=23, ";"));
    for values in [joined(1..=23, ";"), skipped(""), skipped("0")] {
        assert_eq!(across(&header, SHORT, &values).unwrap(), counted(SHORT, 23));
    }
    assert_refused(across(&header, SHORT, &joined(1..=24, ";")), "has 24 values");
    assert_refused(across(&header, SHORT, &format!("1;2;3;;{}", joined(5..=23, ";"))), "has 22 values");
}

#[test]
fn across_a_long_day_needs_its_25th_value() {
    assert_eq!(across(&joined(1..=25, ";"), LONG, &joined(1..=25, ";")).unwrap(), counted(LONG, 25));
    for header in [joined(1..=24, ";"), joined(1..=25, ";")] {
        assert_refused(across(&header, LONG, &joined(1..=24, ";")), "row 3: the 25th hour of 2024-10-27");
    }
    assert_refused(across(&joined(1..=25, ";"), ORDINARY, &joined(1..=25, ";")), "2024-03-15 has 24 hours");
}

#[test]
fn across_the_repeated_hour_may_have_a_column_of_its_own() {
    let header = joined((1..=4).chain(4..=24).map(span), ";");
    assert_eq!(across(&header, LONG, &joined(1..=25, ";")).unwrap(), counted(LONG, 25));
    assert_eq!(across(&header, ORDINARY, &format!("1;2;3;4;;{}", joined(5..=24, ";"))).unwrap(), counted(ORDINARY, 24));
}

#[test]
fn across_a_days_total_is_checked() {
    let (header, values) = (format!("{};Разом", joined(1..=24, ";")), joined(1..=24, ";"));
    assert_eq!(across(&header, ORDINARY, &format!("{values};300")).unwrap(), counted(ORDINARY, 24));
    assert_refused(across(&header, ORDINARY, &format!("{values};301")), "column `Разом`: the total is 301");
}

#[test]
fn across_the_header_may_take_two_rows_and_the_days_may_be_numbers() {
    let hours = joined(1..=24, ";");
    let text = format!("Обсяги за березень 2024 р., кВт·год\nДата;EIC;Години\n;;{hours}\n15;{SITE};{hours}\n16;{SITE}");
    assert_eq!(listed(&read_volumes(text, "").unwrap().value), counted(ORDINARY, 24));
}

#[test]
fn a_file_that_names_no_site_needs_the_flag() {
    let text = format!("Дата;{0}\n15.03.2024;{0}", joined(1..=24, ";"));
    assert_refused(read_volumes(text.clone(), "--unit kwh"), "--site");
    let read = read_volumes(text, &format!("--unit kwh --site {OTHER_SITE}")).unwrap();
    assert_eq!(read.value.hourly[0].site.as_str(), OTHER_SITE);
    assert_refused(in_rows(ORDINARY, ["1".to_owned()], &format!("--site {OTHER_SITE}")), "--site says");
}

#[test]
fn an_empty_cell_is_a_missing_hour_and_is_named() {
    let read = read_volumes(format!("site,date,hour,kwh\n{SITE},{ORDINARY},1,0\n{SITE},{ORDINARY},2,\n"), "").unwrap();
    assert_eq!(listed(&read.value), ["2024-03-15/1=0"]);
    assert!(read.value.hourly[0].gaps().note().unwrap().en.contains("lacks hour 2 of the 24 of 2024-03-15"));
    assert_refused(read_volumes(format!("site,date,hour,kwh\n{SITE},{ORDINARY},1"), ""), "the cell is empty");
}

#[test]
fn a_value_may_come_twice_but_not_differ() {
    let twice = |key: &str, cells: &str, second: u8| {
        read_volumes(format!("site,{key},kwh\n{SITE},{cells},1\n{SITE},{cells},{second}"), "")
    };
    assert_eq!(listed(&twice("date,hour", "2024-03-15,1", 1).unwrap().value), counted(ORDINARY, 1));
    assert_eq!(twice("month", "2024-03", 1).unwrap().value.monthly.len(), 1);
    assert_refused(
        twice("date,hour", "2024-03-15,1", 2),
        "row 3, column `kwh`: hour 1 of 2024-03-15 has two different values, 1 and 2",
    );
    assert_refused(twice("month", "2024-03", 2), "two different values, 1 and 2");
}

#[test]
fn a_date_with_a_time_needs_to_be_told_which_edge_of_the_hour_it_is() {
    let stamped = |stamps: Vec<String>, flags: &str| {
        let rows = (1..).zip(stamps).map(|(value, stamp)| format!("{SITE};{stamp};{value}"));
        read_volumes(format!("site;timestamp;kwh\n{}", joined(rows, "\n")), flags).map(|read| listed(&read.value))
    };
    let starts: Vec<String> = (0..=3).chain(3..24).map(|hour| format!("{LONG} {}", ending(hour))).collect();
    let ends = (1..24).map(|hour| format!("15.03.2024 {}", ending(hour))).chain(["16.03.2024 00:00".to_owned()]);
    assert_refused(stamped(starts.clone(), ""), "--hour-label");
    assert_eq!(stamped(starts, "--hour-label start").unwrap(), counted(LONG, 25));
    assert_eq!(stamped(ends.collect(), "--hour-label end").unwrap(), counted(ORDINARY, 24));
}
