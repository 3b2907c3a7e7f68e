//! Other clocks, and periods shorter than an hour.

use super::{SITE, assert_refused, counted, file, flags, joined, listed, read_volumes};
use crate::{FileError, series};

const ORDINARY: &str = "2024-03-15";
const SHORT: &str = "2024-03-31";
const LONG: &str = "2024-10-27";

fn read(header: &str, rows: impl IntoIterator<Item = String>, line: &str) -> Result<Vec<String>, FileError> {
    Ok(listed(&read_volumes(format!("{header}\n{}", joined(rows, "\n")), &format!("--site {SITE} {line}"))?.value))
}

fn clock(minutes: usize) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// The part at this place of a day whose every hour holds as many kWh as its number.
fn part(place: usize, parts: usize) -> f64 {
    (place / parts + 1) as f64 / parts as f64
}

#[test]
fn hours_by_utc_or_cet_become_kyivs() {
    let one = |header: &str, row: &str, line: &str| read(header, [format!("{row};5")], line).unwrap().concat();
    // Kyiv is 2 hours ahead of UTC in winter and 3 in summer, and always 1 ahead of Central Europe.
    assert_eq!(one("date;Hour (UTC);kwh", "2024-01-31;23", ""), "2024-02-01/1=5");
    assert_eq!(one("date;Hour (UTC);kwh", "2024-07-01;1", ""), "2024-07-01/4=5");
    assert_eq!(one("Час за CET\ndate;hour;kwh", "2024-07-01;24", ""), "2024-07-02/1=5");
    assert_eq!(one("date;Hour, CET/CEST (UTC+1/+2);kwh", "2024-10-27;25", ""), "2024-10-28/1=5");
    assert_eq!(one("date;Hour (UTC+2);kwh", "2024-07-01;1", ""), "2024-07-01/2=5");
    assert_eq!(one("(UTC+02:00) Київ\ndate;hour;kwh", "2024-07-01;1", ""), "2024-07-01/1=5");
    assert_eq!(one("Date (UTC);kwh", "2024-10-27 01:00", "--hour-label start"), "2024-10-27/5=5");
    assert_eq!(one("date;hour;kwh", "2024-01-10;1", "--time-zone utc"), "2024-01-10/3=5");
    assert_eq!(one("Date (UTC);Date;hour;kwh", "2024-01-09;2024-01-10;1", ""), "2024-01-10/1=5");
    let across = read(&format!("кВт·год, UTC\nДата;{}", joined(1..=24, ";")), [format!("{SHORT};1;2")], "");
    assert_eq!(across.unwrap(), ["2024-03-31/3=1", "2024-03-31/4=2"]);
    for header in [
        "date (UTC);hour (CET);kwh;x",
        "MSK\ndate;hour;kwh;x",
        "З 00:00 по 24:00 UTC\ndate;hour;kwh;x",
        "date;hour;kwh;Часовий пояс",
    ] {
        assert_refused(read(header, [format!("{ORDINARY};1;5;UTC")], ""), "--time-zone");
    }
}

#[test]
fn the_short_day_by_cet_is_not_shifted_when_its_numbers_follow_the_clock() {
    let day = |labels: Vec<usize>| {
        read("date;hour (CET);kwh", (2..).zip(labels).map(|(kwh, label)| format!("{SHORT};{label};{kwh}")), "")
    };
    let wanted = [&counted(SHORT, 23)[1..], &["2024-04-01/1=24".to_owned()]].concat();
    assert_eq!(day((1..=23).collect()).unwrap(), wanted);
    assert_eq!(day((1..=2).chain(4..=24).collect()).unwrap(), wanted);
    assert_refused(day((1..=2).chain(4..=23).collect()), "do not show the order");
}

#[test]
fn a_stamp_with_an_offset_is_placed_by_it() {
    let stamps =
        ["2024-10-27T03:00:00+03:00", "2024-10-27 03:00+0200", "2024-10-27T02:00:00.000Z", "27.10.2024 03:00 UTC"];
    let rows = || (4..).zip(stamps).map(|(kwh, stamp)| format!("{stamp};{kwh}"));
    assert_eq!(read("date;kwh", rows(), "--hour-label start").unwrap(), counted(LONG, 7)[3..]);
    assert_eq!(read("date;kwh", ["2024-03-15T22:00:00Z;9".into()], "--hour-label end").unwrap(), ["2024-03-15/24=9"]);
    assert_eq!(read("time;kwh", rows(), "--hour-label start").unwrap(), counted(LONG, 7)[3..]);
    assert_refused(read("date;kwh", rows(), ""), "--hour-label");
}

#[test]
fn half_hours_and_quarter_hours_sum_to_hours_however_they_are_named() {
    for parts in [2, 4] {
        let step = 60 / parts;
        let labels: [(&dyn Fn(usize) -> String, &str); 5] = [
            (&|place| clock((place + 1) * step), ""),
            (&|place| clock((place + 1) * step % 1440), ""),
            (&|place| clock(place * step), "--hour-label start"),
            (&|place| format!("{}-{}", clock(place * step), clock((place + 1) * step)), ""),
            (&|place| (place + 1).to_string(), ""),
        ];
        let places = || 0..24 * parts;
        for (label, line) in labels {
            let rows = places().map(|place| format!("{ORDINARY};{};{}", label(place), part(place, parts)));
            for header in ["date;time;kwh", "Дата;Період;kwh"] {
                assert_eq!(read(header, rows.clone(), line).unwrap(), counted(ORDINARY, 24));
            }
            let header = format!("кВт·год\nДата;{}", joined(places().map(label), ";"));
            let row = format!("{ORDINARY};{}", joined(places().map(|place| part(place, parts)), ";"));
            assert_eq!(read(&header, [row], line).unwrap(), counted(ORDINARY, 24));
        }
        let with = |label: &dyn Fn(usize) -> String| {
            places().map(|place| format!("{ORDINARY}{};{}", label(place), part(place, parts))).collect::<Vec<_>>()
        };
        let numbered = with(&|place| format!(";{};{}", place / parts + 1, place % parts + 1));
        let timed = with(&|place| format!(";{};{}", place / parts + 1, clock((place + 1) * step)));
        let stamped = with(&|place| format!(" {}", clock(place * step)));
        assert_eq!(read("Дата;Година;Чверть;kwh", numbered, "").unwrap(), counted(ORDINARY, 24));
        assert_eq!(read("Дата;Година;Інтервал;kwh", timed, "").unwrap(), counted(ORDINARY, 24));
        assert_eq!(read("Дата;kwh", stamped, "--hour-label start").unwrap(), counted(ORDINARY, 24));
    }
}

#[test]
fn half_hours_run_through_a_change_of_the_clocks_or_the_day_is_named() {
    let day = |day: &str, starts: Vec<usize>| {
        let rows = starts
            .into_iter()
            .enumerate()
            .map(|(place, start)| format!("{day};{};{}", clock(start * 30 + 30), part(place, 2)));
        read("date;time;kwh", rows, "")
    };
    assert_eq!(day(SHORT, (0..6).chain(8..48).collect()).unwrap(), counted(SHORT, 23));
    assert_eq!(day(SHORT, (0..5).chain(7..48).collect()).unwrap(), counted(SHORT, 23));
    assert_eq!(day(LONG, (0..8).chain(6..48).collect()).unwrap(), counted(LONG, 25));
    assert_refused(day(LONG, (0..48).collect()), "the clocks change on 2024-10-27");
    assert_refused(day(SHORT, (0..48).collect()), "the clocks change on 2024-03-31");
}

#[test]
fn an_hour_that_lacks_a_part_is_missing_and_prices_or_power_are_not_summed() {
    let rows = || ["00:30;1", "01:00;2", "01:30;4", "02:00;", "03:00;8"].map(|row| format!("{ORDINARY};{row}"));
    assert_eq!(read("date;time;kwh", rows(), "").unwrap(), ["2024-03-15/1=3"]);
    assert_refused(read("date;time;кВт", rows(), ""), "do not add up to kWh");
    assert_refused(read("date;time;kwh", [format!("{ORDINARY};00:10;1")], ""), "short periods");
    assert_refused(
        read("date;time;kwh", ["00:00;1", "00:30;1"].map(|row| format!("{ORDINARY};{row}")), ""),
        "--hour-label start",
    );
    let across = format!("Дата;{0}\n{ORDINARY};{0}", joined(1..=96, ";"));
    for text in [format!("date;time;price\n{}", rows().join("\n")), across] {
        assert_refused(series(&file(text), &"dam".parse().unwrap(), None, &flags(""), &|_| ()), "15-minute");
    }
}
