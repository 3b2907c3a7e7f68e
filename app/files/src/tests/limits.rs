//! Where bytes come from, and the bounds on them.

use std::io::Write;

use super::books::xlsx;
use super::{SITE, assert_refused, file, flags, read_volumes};
use crate::{Input, application, limits, payments};

fn zipped(name: &str, bytes: &[u8]) -> Vec<u8> {
    super::books::zipped(&[(name, bytes)])
}

#[test]
fn a_files_hash_is_its_sha256() {
    // The first example of FIPS 180.
    assert_eq!(file("abc").sha256().unwrap()[..4], [0xba, 0x78, 0x16, 0xbf]);
}

#[cfg(unix)]
#[test]
fn a_pipe_can_be_read_more_than_once() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(b"abc").unwrap();
    drop(writer);
    let input = Input::from_file("pipe", std::os::fd::OwnedFd::from(reader).into()).unwrap();
    assert_eq!([crate::text(&input), crate::text(&input)], [Ok("abc".into()), Ok("abc".into())]);
}

#[test]
fn a_missing_file_and_a_folder_are_named() {
    let folder = tempfile::tempdir().unwrap();
    assert_refused(Input::open(&folder.path().join("none.csv")), "none.csv: there is no such file");
    #[cfg(unix)]
    assert_refused(Input::open(folder.path()), "this is a folder");
}

#[test]
fn a_file_over_its_limit_is_refused_unread() {
    let sparse = |bytes: u64| {
        let file = tempfile::tempfile().unwrap();
        file.set_len(bytes).unwrap();
        Input::from_file("large", file)
    };
    assert_refused(application(&sparse(limits::TOML_BYTES + 1).unwrap()), "limit of 16 MiB");
    assert_refused(payments(&sparse(limits::LIST_BYTES + 1).unwrap(), &flags("")), "limit of 512 MiB");
}

#[test]
fn a_row_too_long_or_too_wide_is_refused() {
    for filler in ["9", ","] {
        assert_refused(
            read_volumes(format!("site,month,kwh\n{SITE},2024-03,{}", filler.repeat(400_000)), ""),
            "row 2: the row is over",
        );
    }
    assert_refused(read_volumes(xlsx(&[("Аркуш", &format!("{}x", ";".repeat(16_000)))]), ""), "the row is over");
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused_even_if_it_declares_less() {
    let size = limits::OTHER_PART_BYTES as u32 + 1;
    let mut bomb = zipped("xl/workbook.xml", &vec![b' '; size as usize]);
    assert_refused(read_volumes(bomb.clone(), ""), "limit of 8 MiB");
    while let Some(at) = bomb.windows(4).position(|bytes| bytes == size.to_le_bytes()) {
        bomb[at..at + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    let message = read_volumes(bomb, "").unwrap_err().to_string();
    assert!(message.contains("limit of 8 MiB") || message.contains("damaged"), "{message}");
    assert_refused(read_volumes(zipped("xl/worksheets/sheet1.xml", &vec![b'x'; 2 << 20]), ""), "the row is over");
    assert_refused(read_volumes(zipped("inner.zip", &zipped("readings.csv", b"site")), ""), "unpack it");
}

#[test]
fn deep_nesting_long_values_and_declared_entities_are_refused() {
    let xml = |inside: &str| payments(&file(format!("<_1CClientBankExchange>{inside}")), &flags(""));
    assert_refused(xml(&"<a>".repeat(100_000)), "nested more than 32");
    assert_refused(xml(&"x".repeat(1_000_000)), "over the limit");
    assert_refused(xml(&"&amp;".repeat(100_000)), "over the limit");
    assert_refused(xml("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>"), "the XML is broken");
    assert_refused(application(&file(format!("a = {}", "[".repeat(100_000)))), "line 1");
}

#[test]
fn a_message_quotes_little_and_no_control_codes() {
    let message = read_volumes(format!("site,month,kwh\n{SITE},2024-03,\u{1b}[2J{}", "x".repeat(9000)), "")
        .unwrap_err()
        .to_string();
    assert!(message.len() < 700 && !message.contains('\u{1b}') && message.ends_with("is not a number"), "{message}");
}
