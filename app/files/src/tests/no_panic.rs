//! Whatever the bytes, a reader answers with a value or a refusal.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use fastrand::Rng;
use proptest::prelude::*;

use super::banks::{CAMT, IFOBS, oschadbank};
use super::books::{html, ods_content, ods_package, ods_rows, xls, xlsx, zipped};
use super::contracts::{application_toml, portfolio};
use super::layouts::Points;
use super::payments::{EXCHANGE, IBANK, PRIVAT, SENSE, exchange_xml};
use super::{SITE, file, flags, joined, seeded};
use crate::{Input, ReadOptions, application, contracts, payments, purpose, series, volumes};

type Reader = fn(Input, &ReadOptions) -> bool;

/// A sound file of each kind, with the reader that takes it.
static SOUND: LazyLock<Vec<(Vec<u8>, Reader)>> = LazyLock::new(|| {
    let as_volumes: Reader = |input, options| volumes(&[input], options, &Points, &|_, _| ()).is_ok();
    let as_series: Reader = |input, options| series(&input, &"dam".parse().unwrap(), None, options, &|_| ()).is_ok();
    let as_payments: Reader = |input, options| payments(&input, options).is_ok();
    let hours = joined(1..=25, ";");
    let wide = format!("{SITE} за жовтень 2024, кВт·год\nДата;{hours};Разом\n27;{hours};325\nРазом;{hours};325");
    let long =
        format!("site;date;hour;kwh\n{SITE};15/03/2024;01:00;1,234\n{SITE};01/03/2024;01:00-02:00;5,5\nTotal;;;6,734");
    let typed = format!("site;date;hour;kwh\n{SITE};@45366;@0.125;1.5");
    let merged = format!(
        "Звіт (UTC+2)\nEIC;Дата;Час;Обсяг А+, кВт·год;;Од.\n;;;план;Разом\n{SITE};15.03.2024;00:30;1;2;kWh\n;;01:00;3;4;kWh"
    );
    let stamped = format!("site;date;kwh\n{SITE};2024-10-27T03:00:00+02:00;1\n{SITE};2024-10-27 02:00Z;2");
    let halves = format!("{SITE} kWh\nДата;{0}\n15.03.2024;{0}", joined(1..=48, ";"));
    let changing = joined(
        (0..8).chain(6..48).map(|half| format!("{SITE};27.10.2024;{}:{}0-0:00;1", half / 2, half % 2 * 3)),
        "\n",
    );
    // What is inside an archive is damaged before it is packed, since a checksum would stop it otherwise.
    let as_ods: Reader = |input, options| {
        let content = std::io::Read::bytes(std::io::BufReader::new(input.reader())).flatten().collect::<Vec<u8>>();
        volumes(&[file(ods_package(&content))], options, &Points, &|_, _| ()).is_ok()
    };
    let mut files: Vec<(Vec<u8>, Reader)> = vec![
        (format!("site,date,hour,kwh\n{SITE},2024-03-31,23,1.234\n").into(), as_volumes),
        (format!("site,month,mwh\n{SITE},березень 2024,1e-3\n").into(), as_volumes),
        (format!("((//30917:0331:1:++\n(1001):46:{}:\n==))", joined([1; 46], ":")).into(), as_volumes),
        (html(&merged), as_volumes),
        (ods_content(&ods_rows(&merged)).into(), as_ods),
        (zipped(&[("a/1.csv", merged.as_bytes())]), as_volumes),
        (merged.into(), as_volumes),
        (stamped.into(), |input, options| {
            let options =
                ReadOptions { hour_label: options.hour_label.or(Some(crate::HourLabel::End)), ..options.clone() };
            volumes(&[input], &options, &Points, &|_, _| ()).is_ok()
        }),
        (halves.into(), as_volumes),
        (format!("site;date;time;kwh\n{changing}").into(), as_volumes),
        (oschadbank("summa:N:20:2", ["1.00", "2.00"], encoding_rs::WINDOWS_1251), as_payments),
        (long.into(), as_volumes),
        (wide.clone().into(), as_volumes),
        (xls(&[("Аркуш", &typed)]), as_volumes),
        (xlsx(&[("Аркуш", &typed)]), as_volumes),
        (wide.into(), as_series),
        ("date;hour;Ціна, коп/кВт·год;volume\n5 березня 2024;1;-2,40;7 000".into(), as_series),
        ("contract,date,amount,month\nK-1,2024-04-05T10:00:00Z,1.50,03.2024".into(), as_payments),
        (application_toml().into(), |input, _| application(&input).is_ok()),
        (portfolio().into(), |input, options| contracts(&input, options).is_ok()),
    ];
    files.extend([PRIVAT, IBANK, SENSE, EXCHANGE, &exchange_xml(), IFOBS, CAMT].map(|text| (text.into(), as_payments)));
    files
});

const PIECES: &[&str] = &[
    "",
    ";",
    ",",
    "\"",
    "\n",
    "\r",
    ":",
    ".",
    "-",
    "/",
    " ",
    "0",
    "25",
    "255",
    "ї",
    "\u{feff}",
    "<",
    "&",
    "(",
    "=",
    "e-99",
    "T",
    "79228162514264337593543950335",
    "0.0000000000000000000000000001",
    "4294967295",
    "2147483647",
    "Разом",
    "\0",
    "1ї345ї",
    "=\"",
    ">",
    "</",
    "+",
    "Z",
    "UTC-",
    "А-",
    "ТОВ «",
    "<td colspan=65535 rowspan=3>",
    "\u{202e}",
    "2099-12-31",
    "2000-01-01",
];

#[test]
fn the_files_to_be_damaged_are_sound() {
    for (bytes, reader) in SOUND.iter() {
        assert!(reader(file(bytes.clone()), &flags("--year 2024")), "{}", String::from_utf8_lossy(bytes));
    }
}

const FLAGS: [&str; 4] = [
    "--year 2024",
    "--year 2099 --unit mwh --hour-label start --round",
    "--decimal comma --date-order mdy --hour-label end --time-zone cet",
    "--year 2024 --column date=B --ignore 1",
];

fn damage(bytes: &mut Vec<u8>, random: &mut Rng) {
    let text = String::from_utf8(bytes.clone()).ok().filter(|text| !text.contains('\0') && random.u8(..12) > 0);
    let Some(text) = text else {
        let at = random.usize(..bytes.len().max(1));
        bytes.iter_mut().skip(at).take(1).for_each(|byte| *byte = if random.bool() { 0xff } else { random.u8(..) });
        return;
    };
    let signs = || text.chars();
    let (at, from) = (random.usize(..=signs().count()), random.usize(..=signs().count()));
    let piece = match random.u8(..4) {
        0 => signs().skip(from).take(random.usize(..60)).collect(),
        _ => PIECES[random.usize(..PIECES.len())].to_owned(),
    };
    *bytes =
        signs().take(at).chain(piece.chars()).chain(signs().skip(at + random.usize(..6))).collect::<String>().into();
}

/// To fuzz for longer: `DOHOVIR_FUZZ_SECONDS=600 cargo test -p dohovir-files --lib no_damaged_file`.
#[test]
fn no_damaged_file_makes_a_reader_panic() {
    let seconds = std::env::var("DOHOVIR_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (end, options) = (Instant::now() + Duration::from_secs(seconds), FLAGS.map(flags));
    let mut seed = 0;
    while seed < 1500 || Instant::now() < end {
        let (random, (sound, reader)) = (&mut Rng::with_seed(seed as u64), &SOUND[seed % SOUND.len()]);
        let mut bytes = sound.clone();
        (0..random.u8(1..5)).for_each(|_| damage(&mut bytes, random));
        let (input, options) = (file(bytes.clone()), &options[random.usize(..FLAGS.len())]);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| reader(input, options)));
        assert!(outcome.is_ok(), "seed {seed}:\n{}", String::from_utf8_lossy(&bytes));
        seed += 1;
    }
    println!("{seed} damaged files of {} kinds", SOUND.len());
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_purpose_makes_a_reader_panic(text in "(за|від|по|№|грудень|2099|2000|12|01|[0-9]{1,12}|[-./ ,]|\\PC){0,14}") {
        for day in [dohovir_domain::Day::FIRST, dohovir_domain::Day::LAST] {
            prop_assert!(purpose::Purpose::read(&text).months(day).iter().all(|month| (2000..2100).contains(&month.year())));
        }
        prop_assert!(purpose::Purpose::read(&text).numbers().iter().all(|number| !number.text.is_empty()));
    }
}
