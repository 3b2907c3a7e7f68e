//! Whatever the bytes, a reader answers with a value or a refusal.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::books::{xls, xlsx};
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
    let mut files: Vec<(Vec<u8>, Reader)> = vec![
        (format!("site,date,hour,kwh\n{SITE},2024-03-31,23,1.234\n").into(), as_volumes),
        (format!("site,month,mwh\n{SITE},березень 2024,1e-3\n").into(), as_volumes),
        (format!("((//30917:0331:1:++\n(1001):46:{}:\n==))", joined([1; 46], ":")).into(), as_volumes),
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
    files.extend([PRIVAT, IBANK, SENSE, EXCHANGE, &exchange_xml()].map(|text| (text.into(), as_payments)));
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
];

#[test]
fn the_files_to_be_damaged_are_sound() {
    for (bytes, reader) in SOUND.iter() {
        assert!(reader(file(bytes.clone()), &flags("--year 2024")), "{}", String::from_utf8_lossy(bytes));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_damaged_file_makes_a_reader_panic(
        which: Index,
        edits in prop::collection::vec((any::<Index>(), 0..6_usize, select(PIECES), any::<Option<u8>>()), 1..4),
        line in select(&["--year 2024", "--year 2099 --unit mwh --hour-label start", "--decimal comma --date-order mdy --hour-label end"][..]),
    ) {
        let (sound, reader) = which.get(&SOUND);
        let mut bytes = sound.clone();
        for (at, cut, piece, byte) in edits {
            let at = at.index(bytes.len());
            match (String::from_utf8(bytes.clone()), byte) {
                (Ok(text), _) if byte.is_none_or(|byte| byte > 20) => {
                    let at = at * text.chars().count() / text.len();
                    bytes = text.chars().take(at).chain(piece.chars()).chain(text.chars().skip(at + cut)).collect::<String>().into();
                }
                (_, byte) => bytes[at] = byte.unwrap_or(0xff),
            }
        }
        reader(file(bytes), &flags(line));
    }

    #[test]
    fn no_purpose_makes_a_reader_panic(text in "(за|від|по|№|грудень|2099|2000|12|01|[0-9]{1,12}|[-./ ,]|\\PC){0,14}") {
        for day in [dohovir_domain::Day::FIRST, dohovir_domain::Day::LAST] {
            prop_assert!(purpose::months(&text, day).iter().all(|month| (2000..2100).contains(&month.year())));
        }
        prop_assert!(purpose::tokens(&text).iter().all(|token| !token.is_empty()));
    }
}
