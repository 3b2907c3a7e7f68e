//! Layouts 30817 and 30917.

use dohovir_domain::Eic;

use super::{OTHER_SITE, SITE, assert_refused, counted, file, flags, joined, listed};
use crate::{FileError, Input, Read, SiteLookup, Volumes, volumes};

/// One site has the point 1001, and the other 2001 and 2002.
pub struct Points;

impl SiteLookup for Points {
    fn site_of_point(&self, point: &str) -> Option<Eic> {
        [SITE, OTHER_SITE]
            .map(|site| site.parse().unwrap())
            .into_iter()
            .find(|site| self.points_of(*site).iter().any(|own| own == point))
    }

    fn points_of(&self, site: Eic) -> Vec<String> {
        if site.as_str() == SITE { vec!["1001".into()] } else { vec!["2001".into(), "2002".into()] }
    }
}

fn read(texts: &[String], line: &str) -> Result<Read<Volumes>, FileError> {
    volumes(&texts.iter().map(|text| file(text.as_str())).collect::<Vec<_>>(), &flags(line), &Points, &|_, _| ())
}

fn layout(head: &str, point: &str, total: &str, values: &str) -> String {
    format!("((//{head}:000057:++\r\n({point}):{total}:{values}:\r\n==))\r\n")
}

fn hours(head: &str, total: &str, values: &str) -> Result<Vec<String>, FileError> {
    Ok(listed(&read(&[layout(head, "1001", total, values)], "--year 2024")?.value))
}

#[test]
fn an_hourly_layout_gives_its_day() {
    assert_eq!(hours("30817:0315", "300", &joined(1..=24, ":")).unwrap(), counted("2024-03-15", 24));
    let other_end = layout("30817:0315", "1001", "300", &joined(1..=24, ":")).replace("\r\n==))", "=))");
    assert_eq!(listed(&read(&[other_end], "--year 2024").unwrap().value), counted("2024-03-15", 24));
}

#[test]
fn half_hours_are_added_up_with_either_decimal_mark() {
    let halves = joined((0..24).map(|hour| format!("{hour},250:0.75")), ":");
    assert_eq!(hours("30917:0315", "300,0", &halves).unwrap(), counted("2024-03-15", 24));
    assert_refused(hours("30917:0315", "47", &joined([1; 47], ":")), "47 half-hours");
}

#[test]
fn a_value_finer_than_a_watt_hour_is_rounded_on_request() {
    let text = [layout("30817:0315", "1001", "24,0096", &joined(["1,0004"; 24], ":"))];
    assert_refused(read(&text, "--year 2024"), "--round");
    assert_eq!(listed(&read(&text, "--year 2024 --round").unwrap().value)[23], "2024-03-15/24=1");
}

#[test]
fn an_empty_field_is_a_missing_hour() {
    assert_eq!(hours("30817:0315", "300", &format!("{}:", joined(1..=23, ":"))).unwrap(), counted("2024-03-15", 23));
    assert_eq!(hours("30917:0315", "47", &format!(":{}", joined([1; 47], ":"))).unwrap()[0], "2024-03-15/2=2");
}

#[test]
fn clock_change_days_have_23_or_25_values_or_a_zero_in_the_skipped_hour() {
    assert_eq!(hours("30817:0331", "276", &joined(1..=23, ":")).unwrap(), counted("2024-03-31", 23));
    assert_eq!(
        hours("30817:0331", "276", &format!("1:2:3:0:{}", joined(4..=23, ":"))).unwrap(),
        counted("2024-03-31", 23)
    );
    assert_eq!(hours("30817:1027", "325", &joined(1..=25, ":")).unwrap(), counted("2024-10-27", 25));
    assert_refused(hours("30817:0331", "300", &joined(1..=24, ":")), "2024-03-31 has 23 hours");
    assert_refused(hours("30817:1027", "300", &joined(1..=24, ":")), "the 25th hour of 2024-10-27");
    assert_refused(hours("30817:0315", "276", &joined(1..=23, ":")), "2024-03-15 has 24 hours");
}

#[test]
fn a_wrong_total_a_negative_half_and_a_lost_end_are_refused() {
    assert_refused(hours("30817:0315", "310", &joined(1..=24, ":")), "row 2, column `1001`: the total is 310");
    assert_refused(hours("30917:0315", "46", &format!("-1:{}", joined([1; 47], ":"))), "negative");
    let cut = layout("30817:0315", "1001", "300", &joined(1..=24, ":")).replace("==))", "");
    assert_refused(read(&[cut], "--year 2024"), "cut short");
}

#[test]
fn the_year_comes_from_a_flag_or_the_files_name() {
    let text = layout("30817:0315", "1001", "300", &joined(1..=24, ":"));
    assert_refused(read(std::slice::from_ref(&text), ""), "--year");
    let named = [Input::from_bytes("30817_15.03.2023.txt", text.into())];
    assert_eq!(listed(&volumes(&named, &flags(""), &Points, &|_, _| ()).unwrap().value), counted("2023-03-15", 24));
    let late =
        [Input::from_bytes("30817_2024-01-01.txt", layout("30817:1231", "1001", "300", &joined(1..=24, ":")).into())];
    assert_eq!(listed(&volumes(&late, &flags(""), &Points, &|_, _| ()).unwrap().value), counted("2023-12-31", 24));
}

#[test]
fn a_sites_points_are_added_up_across_files_and_all_must_be_there() {
    let first = layout("30817:0315", "2001", "276", &joined(0..24, ":"));
    let second = layout("30817:0315", "2002", "23", &format!("{}:", joined([1; 23], ":")));
    let both = read(&[first.clone(), second, first.clone()], "--year 2024").unwrap();
    assert_eq!(listed(&both.value), counted("2024-03-15", 23));
    assert_refused(read(&[first], "--year 2024"), "also has the point 2002");
}

#[test]
fn a_point_of_no_site_is_handed_on() {
    let volumes = read(&[layout("30817:0315", "1002", "300", &joined(1..=24, ":"))], "--year 2024").unwrap().value;
    assert!(volumes.hourly.is_empty());
    assert_eq!((volumes.unknown_points[0].0.as_str(), volumes.unknown_points[0].1.row), ("1002", Some(2)));
}

#[test]
fn each_day_is_the_sum_of_the_points_that_the_site_has_on_it() {
    /// From the 15th, the site has 2001 and 2002 in place of 1001.
    struct Changing;

    impl SiteLookup for Changing {
        fn site_of_point(&self, _: &str) -> Option<Eic> {
            None
        }

        fn points_of(&self, _: Eic) -> Vec<String> {
            Vec::new()
        }

        fn site_of_point_on(&self, point: &str, day: dohovir_domain::Day) -> Option<Eic> {
            SITE.parse().ok().filter(|site| self.points_on(*site, day).contains(&point.into()))
        }

        fn points_on(&self, _: Eic, day: dohovir_domain::Day) -> Vec<String> {
            if day.day_of_month() < 15 { vec!["1001".into()] } else { vec!["2001".into(), "2002".into()] }
        }
    }
    let files = [("0314", "1001", 1), ("0315", "1001", 9), ("0315", "2001", 2), ("0315", "2002", 4)]
        .map(|(day, point, kwh)| super::file(layout(&format!("30817:{day}"), point, "", &joined([kwh; 24], ":"))));
    let read = volumes(&files, &flags("--year 2024"), &Changing, &|_, _| ()).unwrap().value;
    assert_eq!(listed(&read)[23..25], ["2024-03-14/24=1", "2024-03-15/1=6"]);
    assert_eq!(read.unknown_points.len(), 1);
}
