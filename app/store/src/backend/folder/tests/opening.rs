//! Which folders open, and which are left alone.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use pollster::block_on;

use super::{Scratch, files_under};
use crate::backend::folder::disk::{DATABASE, HEAD, JOURNAL, PRIVATE};
use crate::backend::tests::sample::{commit, create, line};
use crate::backend::{Address, Batch, Opened, codec, open};

#[test]
fn a_store_opens_as_it_was_closed_with_nothing_to_repair() {
    for (scratch, model) in [Scratch::small(1), Scratch::large(2)] {
        let store = scratch.open().unwrap();
        model.assert_same(&*store);
        assert_eq!(block_on(store.private("users")).unwrap().unwrap(), b"hashed");
        assert_eq!(store.repairs(), Vec::<String>::new());
    }
}

#[test]
fn looking_for_a_store_makes_nothing() {
    let scratch = Scratch::empty();
    for address in [scratch.address(), Address::Folder(scratch.path("new"))] {
        assert!(matches!(open(&address, false), Ok(Opened::Absent)));
    }
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 0);
}

#[test]
fn a_held_folder_is_busy_until_its_last_writer_is_dropped() {
    let scratch = Scratch::empty();
    let writer = block_on(create(&scratch.address()).writer()).unwrap();
    assert!(matches!(open(&scratch.address(), true), Ok(Opened::Busy)));
    drop(writer);
    assert!(scratch.open().is_ok());
}

#[test]
fn a_folder_with_other_files_is_not_taken_over() {
    let scratch = Scratch::empty();
    for name in ["serve.json", "report.xlsx"] {
        fs::write(scratch.path(name), "mine").unwrap();
    }
    let fault = |address| open(&address, true).err().unwrap().to_string();
    assert!(fault(scratch.address()).contains("such as report.xlsx"));
    assert!(fault(Address::Folder(scratch.path("report.xlsx"))).contains("is a file"));
    assert_eq!(files_under(&scratch.path("")).len(), 2);

    fs::remove_file(scratch.path("report.xlsx")).unwrap();
    create(&scratch.address());
}

#[test]
fn a_new_folder_and_the_private_files_are_for_the_owner_only() {
    let scratch = Scratch::empty();
    create(&Address::Folder(scratch.path("a/b")));
    let mode = |name: &str| fs::metadata(scratch.path("a/b").join(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(["", JOURNAL, PRIVATE[0], PRIVATE[1]].map(mode), [0o700, 0o600, 0o600, 0o600]);
}

#[test]
fn a_newer_format_is_refused_and_left_as_it_is() {
    for name in [JOURNAL, HEAD] {
        let (scratch, _) = Scratch::small(3);
        scratch.edit(name, |bytes| bytes[..24].copy_from_slice(&codec::seal(&[b"Dohovir log\n\x02\0\0\0"])));
        let contents = || files_under(&scratch.path("")).iter().map(|file| scratch.read(file)).collect::<Vec<_>>();
        let before = contents();
        assert!(scratch.refusal().contains("has format 2"));
        assert!(contents() == before);
    }
}

#[test]
fn space_that_old_views_took_is_used_again() {
    let (scratch, mut rng) = (Scratch::empty(), fastrand::Rng::with_seed(5));
    let store = create(&scratch.address());
    // 200 KB are in use at any time, and 16 MB are written in all.
    for after in 0..400 {
        let views = (0..2).map(|_| (vec![rng.u8(..10)], line(&mut rng, 0, 30_000))).collect();
        commit(&*store, Batch { after, lines: vec![line(&mut rng, after + 1, 10)], views }).unwrap();
    }
    let bytes: usize = files_under(&scratch.path("")).iter().map(|file| scratch.read(file).len()).sum();
    assert!(bytes < 6 << 20, "{bytes}");
}

#[test]
fn sled_gives_no_value_a_file_of_its_own() {
    let (scratch, mut model) = Scratch::large(6);
    let store = scratch.open().unwrap();
    (0..12).for_each(|_| model.commit(&*store, 1, 300_000, 0));
    assert_eq!(files_under(&scratch.path(DATABASE).join("blobs")), Vec::<std::path::PathBuf>::new());
}

#[test]
fn the_journal_reads_as_the_manual_says() {
    let (scratch, model) = Scratch::small(4);
    let journal = scratch.read(JOURNAL);
    let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
    assert_eq!(&journal[8..24], b"Dohovir log\n\x01\0\0\0");

    let (mut rest, mut previous, mut text, mut commits) = (&journal[24..], 0, String::new(), 0);
    while !rest.is_empty() {
        let chunk = rest.split_off(..32 + number(&rest[28..32]) as usize).unwrap();
        let lines = String::from_utf8(zstd::decode_all(&chunk[32..]).unwrap()).unwrap();
        let expected = [xxhash_rust::xxh3::xxh3_64(&chunk[8..]), previous, text.lines().count() as u64 + 1];
        assert_eq!([&chunk[..8], &chunk[8..16], &chunk[16..24]].map(number), expected);
        assert_eq!(number(&chunk[24..26]), lines.lines().count() as u64);
        (previous, commits) = (expected[0], commits + number(&chunk[26..28]));
        text += &lines;
    }
    assert!(text.lines().map(str::as_bytes).eq(&model.lines));
    assert_eq!(commits, 6);
}
