//! One table, written in random combinations of forms. Each gives the plain result or a refusal, and never another number.

use chrono::{DateTime, TimeDelta, Utc};
use chrono_tz::Europe::{Berlin, Kyiv};
use encoding_rs::WINDOWS_1251;
use fastrand::Rng;
use rust_decimal::Decimal;

use super::books::{html, ods, xls, xlsx, zipped};
use super::{NoPoints, SITE, encoded, flags, joined, listed, utf16};
use crate::{Input, ReadOptions, Wanted, volumes};

/// Days of Kyiv, each with the moment at which it starts and its hours.
const DAYS: [(&str, &str, i64); 4] = [
    ("2024-02-29", "2024-02-28T22:00:00Z", 24),
    ("2024-03-31", "2024-03-30T22:00:00Z", 23),
    ("2024-07-05", "2024-07-04T21:00:00Z", 24),
    ("2024-10-27", "2024-10-26T21:00:00Z", 25),
];

/// The sub-columns of a heading. The right one is marked with `=`; where none is, the file must be refused.
const COLUMNS: &[&[&str]] = &[
    &["="],
    &["="],
    &["="],
    &["план", "=факт"],
    &["=факт", "прогноз", "відхилення"],
    &["А−", "=А+"],
    &["=A+", "A-", "R+"],
    &["Ввід 1", "Ввід 2", "=Разом"],
    &["ніч", "день", "=Всього"],
    &["день", "ніч"],
    &["Цех", "Склад"],
    &["попередні", "поточні"],
    &["план"],
    &["А-"],
    &["наростаючим підсумком"],
    &["субспоживачів власних"],
];

struct Written {
    name: String,
    bytes: Vec<u8>,
    flags: String,
    sketch: String,
    /// The file's words say that it holds something else.
    is_other: bool,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn wh(hour: i64) -> i64 {
    900_000 + 37_004 * hour
}

fn write(random: &mut Rng, (_, start, hours): (&str, &str, i64)) -> Written {
    let start: DateTime<Utc> = start.parse().unwrap();
    let (unit, decimals) = pick(random, &[("кВт·год", 3), ("kWh", 3), ("МВт*год", 6), ("тис. кВт·год", 6)]);
    let (minutes, zone, time) =
        (pick(random, &[60, 60, 30, 15]), pick(random, &["", "", "UTC", "CET"]), random.u8(..5));
    let (mark, date) = (pick(random, &[".", ","]), pick(random, &["%F", "%d.%m.%Y", "%d.%m.%y", "%Y%m%d"]));
    let (columns, is_unit_in_title, is_zone_in_title) = (pick(random, COLUMNS), random.bool(), random.bool());
    let (site_form, other_words) = (random.u8(..4), pick(random, &["", "", "", "", "", "", "А-", "генерація", "план"]));
    let number = |wh: i64| Decimal::new(wh, decimals).to_string().replace('.', mark);

    let mut titles = vec![pick(random, &["", "Звіт ТОВ «Експорт»", "Дані обліку"]).to_owned()];
    titles.extend(is_unit_in_title.then(|| format!("Одиниця: {unit}")));
    titles.extend(is_zone_in_title.then(|| format!("Час: {zone}")));
    let mut name = pick(random, &["export", "акт", "дані"]).to_owned();
    // A header that says A+, or that the volumes are facts, outranks a title.
    let is_other = !other_words.is_empty() && columns == ["="] || !columns.iter().any(|one| one.starts_with('='));
    match (columns == ["="], random.bool()) {
        (true, true) => titles.push(other_words.into()),
        (true, false) => name += &format!(" {other_words}"),
        (false, _) => {}
    }
    match site_form {
        0 => titles.push(format!("Площадка {SITE}")),
        1 => name += &format!("_{SITE}"),
        _ => {}
    }
    let zoned = if is_zone_in_title || zone.is_empty() { String::new() } else { format!(" ({zone})") };
    let keys = match time {
        0 | 1 => format!("{}{zoned}", pick(random, &["Дата", "timestamp"])),
        _ => format!("{};{}{zoned}", pick(random, &["Дата", "date"]), pick(random, &["Година", "Час", "Время"])),
    };
    let keys = if site_form > 1 { format!("EIC;{keys}") } else { keys };
    let volume = pick(random, &["Обсяг", "Активна енергія", "Объем", "Кiлькiсть"]);
    let volume = if is_unit_in_title { volume.to_owned() } else { format!("{volume}, {unit}") };
    let (blank_keys, subs) =
        (";".repeat(keys.split(';').count()), columns.iter().map(|one| one.trim_start_matches('=')));
    let header = match random.bool() {
        true => format!("{keys};{volume}{}\n{blank_keys}{}", ";".repeat(columns.len() - 1), joined(subs, ";")),
        false => format!("{keys};{}", joined(subs.map(|sub| format!("{volume} {sub}")), ";")),
    };

    let mut rows = Vec::new();
    for place in 0..hours * 60 / minutes {
        let from = start + TimeDelta::minutes(place * minutes);
        let local = match zone {
            "UTC" => from.fixed_offset(),
            "CET" => from.with_timezone(&Berlin).fixed_offset(),
            _ => from.with_timezone(&Kyiv).fixed_offset(),
        };
        let (day, until) = (local.format(date), local + TimeDelta::minutes(minutes));
        let when = match time {
            0 => local.to_rfc3339(),
            1 => format!("{day} {}", local.format("%R")),
            2 => format!("{day};{}-{}", local.format("%R"), until.format("%R")),
            3 => format!("{day};{}", until.format("%R").to_string().replace("00:00", "24:00")),
            _ => format!("{day};{}", local.format("%R")),
        };
        let own = wh(place * minutes / 60 + 1) * minutes / 60;
        let values = columns.iter().map(|one| number(if one.starts_with('=') { own } else { 11_111 }));
        let site = [None, None, Some(SITE), Some(if place == 0 { SITE } else { "" })][usize::from(site_form)];
        rows.push(joined(site.map(String::from).into_iter().chain([when]).chain(values), ";"));
    }
    if random.bool() {
        let sum = |one: &&str| {
            number(if one.starts_with('=') { (1..=hours).map(wh).sum() } else { 11_111 * hours * 60 / minutes })
        };
        rows.push(format!("Разом{blank_keys}{}", joined(columns.iter().map(sum), ";")));
    }
    let sketch = format!("{}\n{header}\n{}", titles.join("\n"), rows.join("\n"));
    let bytes = match random.u8(..8) {
        0 => xlsx(&[("Дані", &sketch)]),
        1 => xls(&[("Дані", &sketch)]),
        2 => ods(&sketch),
        3 => html(&sketch),
        4 => zipped(&[("1.csv", sketch.as_bytes())]),
        5 => utf16(&format!("\u{feff}{}", sketch.replace(';', "\t")), u16::to_le_bytes),
        6 => encoded(&sketch.replace('\n', "\r\n").replace('−', "-"), WINDOWS_1251),
        _ => sketch.clone().into(),
    };
    let flags = if matches!(time, 0 | 1 | 4) { "--hour-label start" } else { "" }.into();
    Written { name, bytes, flags, sketch, is_other }
}

#[test]
fn any_combination_of_forms_gives_the_plain_result_or_a_refusal() {
    let cases = std::env::var("DOHOVIR_CASES").map_or(300, |count| count.parse().unwrap());
    let (mut sound, mut taken) = (0, 0);
    for seed in 0..cases {
        let random = &mut Rng::with_seed(seed);
        let day @ (date, _, hours) = pick(random, &DAYS);
        let Written { name, bytes, flags: line, sketch, is_other } = write(random, day);
        let options = ReadOptions { wanted: Wanted::Metered, ..flags(&line) };
        sound += u64::from(!is_other);
        let Ok(read) = volumes(&[Input::from_bytes(&name, bytes)], &options, &NoPoints, &|_, _| ()) else { continue };
        let plain = (1..=hours).map(|hour| format!("{date}/{hour}={}", Decimal::new(wh(hour), 3).normalize()));
        assert!(!is_other, "seed {seed}, {name}:\n{sketch}");
        assert_eq!(listed(&read.value), plain.collect::<Vec<_>>(), "seed {seed}, {name}:\n{sketch}");
        taken += 1;
    }
    // A reader that refused everything would pass the rest.
    assert!(taken * 10 >= sound * 6, "{taken} of {sound} sound files were taken");
}
