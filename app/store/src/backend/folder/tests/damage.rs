//! A flipped byte, a truncation or a lost file.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use pollster::block_on;

use super::{Scratch, files_under};
use crate::backend::folder::disk::{DATABASE, HEAD, JOURNAL, PRIVATE};
use crate::backend::folder::root::VIEW_SLOTS;
use crate::backend::tests::sample::{all_views, commit};

#[derive(Clone, Copy, Debug)]
enum Harm {
    Flip,
    Truncate,
    Delete,
}

impl Harm {
    fn apply(self, scratch: &Scratch, file: &Path, rng: &mut Rng) {
        let at = rng.usize(..scratch.read(file).len());
        println!("{self:?} {} at {at}", file.display());
        match self {
            Self::Flip => scratch.edit(file, |bytes| bytes[at] ^= 1 << rng.u8(..8)),
            Self::Truncate => scratch.edit(file, |bytes| bytes.truncate(at)),
            Self::Delete => fs::remove_file(scratch.path(file)).unwrap(),
        }
    }
}

/// Runs a check on copies of a store, each with one file harmed. sled's data file gets the most tries.
fn after_each_harm(whole: &Scratch, tries: usize, check: impl Fn(&Scratch, &Path)) {
    let mut rng = Rng::with_seed(1);
    for file in files_under(&whole.path("")) {
        let tries = if file.ends_with("db") { tries * 4 } else { tries };
        for harm in [Harm::Flip, Harm::Truncate].repeat(tries).into_iter().chain([Harm::Delete]) {
            let scratch = whole.copy();
            harm.apply(&scratch, &file, &mut rng);
            check(&scratch, &file);
        }
    }
}

/// Changes sled's slots behind the store's back, as sled itself does when it silently drops or revives a write.
fn tamper(scratch: &Scratch, change: impl FnOnce(&sled::Db)) {
    let open = || sled::Config::new().path(scratch.path(DATABASE)).flush_every_ms(None).open().ok();
    change(&std::iter::repeat_with(open).take(100_000).flatten().next().unwrap());
}

fn lose_a_page_of_views(sled: &sled::Db) {
    let mut pages = sled.range(VIEW_SLOTS.to_be_bytes()..).map(Result::unwrap).filter(|(_, page)| page.len() > 500);
    sled.remove(pages.nth(1).unwrap().0).unwrap();
}

#[test]
fn harm_to_any_one_file_of_a_small_store_is_repaired_on_opening_and_told() {
    let (whole, model) = Scratch::small(1);
    after_each_harm(&whole, 4, |scratch, file| {
        let damaged = fs::read(scratch.path(file)).ok();
        let store = scratch.open().unwrap();
        let repairs = store.repairs();
        assert_eq!(block_on(store.private("users")).unwrap().unwrap(), b"hashed");
        if file.starts_with(DATABASE) {
            // sled has bytes that nothing depends on.
            match repairs.as_slice() {
                [] => model.assert_same(&*store),
                repairs => assert!(repairs.len() == 1 && repairs[0].starts_with(DATABASE), "{repairs:?}"),
            }
        } else {
            model.assert_same(&*store);
            assert!(repairs.len() == 1 && repairs[0].starts_with(file.to_str().unwrap()), "{repairs:?}");
            assert!(scratch.read(file) == whole.read(file));
            assert!(repairs[0].split_once("kept as ").map(|(_, kept)| fs::read(kept).unwrap()) == damaged);
        }
        drop(store);
        scratch.assert_recovers_to(&model);
    });
}

#[test]
fn harm_to_any_one_file_of_a_large_store_is_repaired_when_it_is_met() {
    let (whole, model) = Scratch::large(2);
    after_each_harm(&whole, 1, |scratch, file| {
        let store = scratch.open().unwrap();
        let mut repairs = store.repairs();
        model.assert_events(&*store);
        match all_views(&*store) {
            Ok(views) => assert!(views == model.views() || !repairs.is_empty()),
            Err(fault) => assert!(fault.views_lost(), "{fault}"),
        }
        repairs.extend(store.repairs());
        assert!(file.starts_with(DATABASE) || repairs.len() == 1, "{repairs:?}");
        block_on(store.scrub()).unwrap();
        drop(store);
        scratch.assert_recovers_to(&model);
    });
}

#[test]
fn a_flip_in_any_byte_of_the_journals_first_headers_is_repaired() {
    let (scratch, model) = Scratch::small(3);
    let whole = scratch.read(JOURNAL);
    for at in (0..56).step_by(2) {
        scratch.edit(JOURNAL, |bytes| bytes[at] ^= 0x80);
        model.assert_same(&*scratch.open().unwrap());
        assert!(scratch.read(JOURNAL) == whole, "byte {at}");
    }
}

#[test]
fn a_journal_that_is_harmed_while_the_store_is_open_is_restored_before_the_next_commit() {
    for harm in [Harm::Truncate, Harm::Delete] {
        let (scratch, mut model) = Scratch::small(14);
        let store = scratch.open().unwrap();
        harm.apply(&scratch, Path::new(JOURNAL), &mut model.rng);
        model.commit(&*store, 1, 10, 1);
        assert!(store.repairs()[0].contains("restored from events.sled"));
        model.assert_same(&*store);
        drop(store);
        fs::remove_dir_all(scratch.path(DATABASE)).unwrap();
        scratch.assert_recovers_to(&model);
    }
}

#[test]
fn a_view_that_sled_has_lost_never_reads_as_absent() {
    let (scratch, mut model) = Scratch::large(4);
    tamper(&scratch, lose_a_page_of_views);
    let store = scratch.open().unwrap();
    let keys: Vec<_> = model.views().into_iter().map(|(key, _)| key).collect();
    assert!(block_on(store.views(&keys)).unwrap_err().views_lost());
    assert!(store.repairs()[0].starts_with("events.sled was damaged, and was rebuilt"));

    // Until someone starts the rebuild, no other thread may take the empty views for the truth, or add to them.
    assert!(all_views(&*store).unwrap_err().views_lost());
    assert!(commit(&*store, model.batch(1, 10, 1)).unwrap_err().views_lost());
    model.assert_events(&*store);
    block_on(block_on(store.writer()).unwrap().clear_views()).unwrap();
    assert_eq!(all_views(&*store).unwrap(), []);
    model.commit(&*store, 1, 10, 1);
    model.assert_events(&*store);
}

#[test]
fn a_commit_that_meets_damage_records_nothing() {
    let (scratch, mut model) = Scratch::large(5);
    tamper(&scratch, lose_a_page_of_views);
    let store = scratch.open().unwrap();
    assert!(commit(&*store, model.batch(1, 10, 3000)).unwrap_err().views_lost());
    drop(store);
    scratch.assert_recovers_to(&model);
}

#[test]
fn a_scrub_finds_damage_in_the_copy_that_is_not_read() {
    let (scratch, model) = Scratch::large(6);
    tamper(&scratch, |sled| drop(sled.pop_min().unwrap()));
    let store = scratch.open().unwrap();
    model.assert_same(&*store);
    assert!(store.repairs().is_empty());
    block_on(store.scrub()).unwrap();
    assert!(store.repairs()[0].starts_with("events.sled was damaged"));
}

#[test]
fn copies_that_are_damaged_in_different_places_mend_each_other() {
    let (scratch, model) = Scratch::small(7);
    tamper(&scratch, |sled| drop(sled.pop_min().unwrap()));
    scratch.edit(JOURNAL, |bytes| bytes.truncate(5000));
    scratch.assert_recovers_to(&model);
}

#[test]
fn an_event_that_is_damaged_in_both_copies_stops_every_opening() {
    let (scratch, _) = Scratch::small(8);
    tamper(&scratch, |sled| drop(sled.pop_min().unwrap()));
    scratch.edit(JOURNAL, |bytes| bytes[70] ^= 1);
    let journal = scratch.read(JOURNAL);
    for _ in 0..2 {
        let refusal = scratch.refusal();
        assert!(refusal.starts_with("both copies") && refusal.contains("event 1 of 56"), "{refusal}");
    }
    assert!(scratch.read(JOURNAL) == journal);
}

#[test]
fn a_journal_cut_at_the_end_of_a_commit_does_not_pass_for_whole_when_sled_is_lost_too() {
    let (scratch, mut model) = Scratch::small(9);
    let length = scratch.read(JOURNAL).len();
    model.commit(&*scratch.open().unwrap(), 1, 10, 0);
    scratch.edit(JOURNAL, |bytes| bytes.truncate(length));
    fs::remove_dir_all(scratch.path(DATABASE)).unwrap();
    assert!(scratch.refusal().contains("event 57 of 57"));
}

#[test]
fn a_journal_alone_makes_a_store_only_if_it_is_whole() {
    let (whole, model) = Scratch::small(10);
    let scratch = Scratch::empty();
    let journal = whole.read(JOURNAL);
    fs::write(scratch.path(JOURNAL), &journal[..journal.len() - 1]).unwrap();
    assert!(scratch.refusal().starts_with("both copies"));
    fs::write(scratch.path(JOURNAL), &journal).unwrap();
    scratch.assert_recovers_to(&model);
}

#[test]
fn a_file_of_another_store_is_not_mixed_in() {
    let ((scratch, _), (other, _)) = (Scratch::small(11), Scratch::small(12));
    for name in [JOURNAL, HEAD] {
        let scratch = scratch.copy();
        fs::copy(other.path(name), scratch.path(name)).unwrap();
        assert!(scratch.refusal().contains("another store"));
    }
}

#[test]
fn lost_private_values_are_a_fault_and_never_read_as_none() {
    let (scratch, model) = Scratch::small(13);
    PRIVATE.iter().for_each(|name| fs::remove_file(scratch.path(name)).unwrap());
    let store = scratch.open().unwrap();
    model.assert_same(&*store);
    assert!(block_on(store.private("users")).unwrap_err().to_string().contains("the passwords are lost"));
}
