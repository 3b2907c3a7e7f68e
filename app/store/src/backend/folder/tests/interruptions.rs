//! A failure of each write in turn, and a crash before each.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::{fs, io};

use parking_lot::Mutex;
use pollster::block_on;

use super::Scratch;
use crate::backend::folder::disk::{DATABASE, Disk, Holding, JOURNAL};
use crate::backend::folder::{containment, open_on};
use crate::backend::tests::sample::{self, Model, all_views, commit};
use crate::backend::{Backend, Fault};

/// A disk that is full at one write, and if it `stays` so, at every write after it too.
#[derive(Default)]
struct Fullness {
    writes: AtomicUsize,
    fails_at: usize,
    stays: bool,
    is_cleared: AtomicBool,
}

impl Fullness {
    fn open(self: &Arc<Self>, scratch: &Scratch) -> Result<Arc<dyn Backend>, Fault> {
        let Holding::Held(mut disk) = Disk::hold(&scratch.path(""), true)? else { panic!("the folder is not free") };
        let this = self.clone();
        disk.before_write = Some(Box::new(move || {
            let write = this.writes.fetch_add(1, SeqCst);
            let fails =
                !this.is_cleared.load(SeqCst) && (write == this.fails_at || (this.stays && write > this.fails_at));
            if fails { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
        }));
        sample::ready(open_on(disk, true))
    }
}

/// Runs a scenario with each of its writes failing in turn. Writes that all fail from some point on leave the files as
/// a crash at that point would.
fn with_each_write_failing(scenario: impl Fn(&Arc<Fullness>)) {
    for stays in [false, true] {
        for fails_at in 0.. {
            println!("write {fails_at} fails, and the disk stays full: {stays}");
            let disk = Arc::new(Fullness { fails_at, stays, ..Fullness::default() });
            scenario(&disk);
            if disk.writes.load(SeqCst) <= fails_at {
                assert!(fails_at > 4);
                break;
            }
        }
    }
}

#[track_caller]
fn assert_clear(fault: &Fault) {
    assert!(fault.to_string().contains("Free some space"), "{fault}");
}

#[test]
fn a_commit_on_a_full_disk_is_whole_or_absent_as_it_says() {
    let (whole, model) = Scratch::small(1);
    with_each_write_failing(|disk| {
        let (scratch, mut model) = (whole.copy(), model.clone());
        let batch = model.batch(25, 3000, 40);
        let outcome = disk.open(&scratch).and_then(|store| commit(&*store, batch.clone()));
        let is_recorded = match &outcome {
            Ok(()) => true,
            Err(fault) if fault.to_string().contains("may or may not") => {
                block_on(scratch.copy().open().unwrap().head()).unwrap() != model.head()
            }
            Err(_) => false,
        };
        outcome.err().iter().for_each(assert_clear);
        if is_recorded {
            model.apply(&batch);
        }
        scratch.assert_recovers_to(&model);
    });
}

#[test]
fn a_long_lived_process_goes_on_once_there_is_space_again() {
    let (whole, model) = Scratch::small(2);
    with_each_write_failing(|disk| {
        let (scratch, mut model) = (whole.copy(), model.clone());
        let Ok(store) = disk.open(&scratch) else { return };
        let batch = model.batch(25, 3000, 40);
        let outcome = commit(&*store, batch.clone());
        if outcome.is_ok() {
            model.apply(&batch);
        }
        model.assert_same(&*store);
        let writes = disk.writes.load(SeqCst);
        disk.is_cleared.store(true, SeqCst);

        block_on(store.scrub()).unwrap();
        if block_on(store.head()).unwrap() != model.head() {
            assert!(outcome.unwrap_err().to_string().contains("may or may not"));
            model.apply(&batch);
        }
        if all_views(&*store).is_err_and(|fault| fault.views_lost()) {
            block_on(block_on(store.writer()).unwrap().clear_views()).unwrap();
        }
        model.commit(&*store, 1, 10, 1);
        model.assert_events(&*store);
        disk.writes.store(writes, SeqCst);
    });
}

#[test]
fn the_commit_after_a_failed_one_recovers_by_itself() {
    let (scratch, mut model) = Scratch::small(3);
    let disk = Arc::new(Fullness { fails_at: 2, ..Fullness::default() });
    let store = disk.open(&scratch).unwrap();
    assert_clear(&commit(&*store, model.batch(25, 3000, 40)).unwrap_err());
    model.commit(&*store, 30, 2000, 40);
    drop(store);
    model.assert_same(&*scratch.open().unwrap());
}

#[test]
fn a_repair_that_is_cut_short_is_finished_by_the_next_opening() {
    let (whole, model) = Scratch::small(4);
    let harms: [fn(&Scratch); 4] = [
        |scratch| fs::remove_file(scratch.path(JOURNAL)).unwrap(),
        |scratch| scratch.edit(JOURNAL, |bytes| bytes.truncate(bytes.len() - 5000)),
        |scratch| scratch.edit(format!("{DATABASE}/db"), Vec::clear),
        |scratch| {
            scratch.edit(JOURNAL, |bytes| bytes.extend(b"half a chunk"));
            fs::remove_file(scratch.path("private.a")).unwrap();
        },
    ];
    for harm in harms {
        with_each_write_failing(|disk| {
            let scratch = whole.copy();
            harm(&scratch);
            disk.open(&scratch).err().iter().for_each(assert_clear);
            scratch.assert_recovers_to(&model);
        });
    }
}

#[test]
fn a_store_that_was_half_made_is_finished() {
    with_each_write_failing(|disk| {
        let scratch = Scratch::empty();
        disk.open(&scratch).err().iter().for_each(assert_clear);
        assert_eq!(block_on(sample::create(&scratch.address()).private("users")).unwrap(), None);
        scratch.assert_recovers_to(&Model::new(5));
    });
}

#[test]
fn a_private_value_is_the_old_or_the_new_and_the_new_if_it_was_acknowledged() {
    let (whole, _) = Scratch::small(6);
    with_each_write_failing(|disk| {
        let scratch = whole.copy();
        let outcome =
            disk.open(&scratch).and_then(|store| block_on(block_on(store.writer())?.set_private("users", b"new")));
        let value = block_on(scratch.open().unwrap().private("users")).unwrap().unwrap();
        assert!(value == b"new" || (value == b"hashed" && outcome.is_err()));
        assert_eq!(scratch.read("private.a"), scratch.read("private.b"));
    });
}

#[test]
fn a_commit_that_only_the_journal_has_counts_if_it_is_whole_and_is_set_aside_if_not() {
    let (before, old) = Scratch::small(7);
    let (after, mut new) = (before.copy(), old.clone());
    new.commit(&*after.open().unwrap(), 25, 3000, 40);
    let (start, journal) = (before.read(JOURNAL).len(), after.read(JOURNAL));
    let first_chunk = 32 + u32::from_le_bytes(journal[start + 28..start + 32].try_into().unwrap()) as usize;

    for length in [start + 1, start + 32, start + first_chunk, journal.len() - 1, journal.len()] {
        let scratch = before.copy();
        fs::write(scratch.path(JOURNAL), &journal[..length]).unwrap();
        let (model, told) = match length == journal.len() {
            true => (&new, "events.sled lacked events 57 to 81"),
            false => (&old, "events.journal ended in an unfinished commit after event 56"),
        };
        let repairs = scratch.open().unwrap().repairs();
        assert!(repairs.len() == 1 && repairs[0].starts_with(told), "{repairs:?}");
        scratch.assert_recovers_to(model);
    }
}

#[test]
fn a_snapshot_that_sled_left_half_written_costs_nothing() {
    let (scratch, model) = Scratch::small(8);
    fs::write(scratch.path(DATABASE).join("snap.00000000FFFFFFFF.generating"), "half").unwrap();
    model.assert_same(&*scratch.open().unwrap());
}

#[test]
fn a_call_that_waits_for_a_thread_of_sled_that_has_panicked_is_given_up() {
    let never_free = Arc::new(Mutex::new(()));
    let (_held, waited_for) = (never_free.lock(), never_free.clone());
    let outcome = containment::watched(
        0,
        move || {
            drop(std::thread::Builder::new().name("sled-io-test".into()).spawn(|| panic!("damage")).unwrap().join());
            drop(waited_for.lock());
        },
        || (),
    );
    assert!(outcome.unwrap().is_none());
    assert!(containment::watched(0, || panic!("damage"), || ()).unwrap().is_none());
}
