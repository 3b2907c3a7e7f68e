//! The rules that every back end keeps.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;

use pollster::block_on;

use super::sample::{self, Model, all_views, commit, view};
use crate::backend::postgres::tests::Schema;
use crate::backend::{Address, Backend, Batch, Head};

/// Runs a rule on a new store.
fn check(address: &Address, rule: fn(&dyn Backend)) {
    let store = sample::create(address);
    rule(&*store);
    block_on(store.scrub()).unwrap();
    assert_eq!(store.repairs(), Vec::<String>::new());
}

/// Makes a test of each rule for each back end.
macro_rules! on_every_back_end {
    ($($rule:ident),+ $(,)?) => {$(
        mod $rule {
            use super::{Address, Schema, check};

            #[test]
            fn in_memory() {
                check(&Address::Memory, super::$rule);
            }

            #[test]
            fn in_a_folder() {
                let folder = tempfile::tempdir().unwrap();
                check(&Address::Folder(folder.path().into()), super::$rule);
            }

            #[test]
            #[ignore = "needs a PostgreSQL server"]
            fn on_postgres() {
                let schema = Schema::new();
                check(&schema.address(), super::$rule);
            }
        }
    )+};
}

on_every_back_end!(
    a_new_store_is_empty,
    commits_of_every_size_read_back_as_the_model_has_them,
    events_come_in_the_order_asked,
    an_event_that_is_not_there_is_a_fault,
    a_run_of_events_has_at_least_one_and_stops_near_the_size_asked,
    a_batch_that_is_stale_or_malformed_records_nothing,
    the_later_of_two_values_for_a_key_is_kept_and_an_empty_value_is_a_value,
    a_scan_keeps_to_its_prefix_start_and_limit_in_the_order_of_bytes,
    the_longest_keys_fit,
    clearing_the_views_leaves_the_events_and_the_private_values,
    sixteen_writers_take_turns_and_readers_never_see_half_a_commit,
    a_claim_is_held_by_one_until_it_is_dropped,
);

fn views_only(after: u64, views: &[(&str, &str)]) -> Batch {
    Batch { after, lines: Vec::new(), views: views.iter().map(|(key, value)| view(key, value)).collect() }
}

fn a_new_store_is_empty(store: &dyn Backend) {
    assert_eq!(block_on(store.head()).unwrap(), Head { position: 0, hash: [0; 32] });
    assert!(block_on(store.events_from(1, 1000)).unwrap().is_empty());
    assert_eq!(block_on(store.views(&[b"a".into()])).unwrap(), [None]);
    assert_eq!(all_views(store).unwrap(), []);
    assert_eq!(block_on(store.private("users")).unwrap(), None);
}

fn commits_of_every_size_read_back_as_the_model_has_them(store: &dyn Backend) {
    let mut model = Model::new(1);
    for (events, bytes, views) in
        [(1, 0, 1), (700, 10, 0), (0, 0, 300), (300, 3000, 6000), (2, 200_000, 5), (1, 9, 900)]
    {
        model.commit(store, events, bytes, views);
        model.assert_same(store);
    }
    let (keys, values): (Vec<_>, Vec<_>) = model.views().into_iter().map(|(key, value)| (key, Some(value))).unzip();
    assert!(block_on(store.views(&keys)).unwrap() == values);
}

fn events_come_in_the_order_asked(store: &dyn Backend) {
    let mut model = Model::new(2);
    (0..4).for_each(|_| model.commit(store, 40, 3000, 0));
    let positions: Vec<u64> = (0..200).map(|_| model.rng.u64(1..=160)).chain([160, 1, 1]).collect();
    let expected: Vec<_> = positions.iter().map(|&position| model.lines[position as usize - 1].clone()).collect();
    assert!(block_on(store.events(&positions)).unwrap() == expected);
    assert!(block_on(store.events(&[])).unwrap().is_empty());
}

fn an_event_that_is_not_there_is_a_fault(store: &dyn Backend) {
    Model::new(3).commit(store, 3, 10, 0);
    for position in [0, 4, u64::MAX] {
        let fault = block_on(store.events(&[2, position])).unwrap_err();
        assert!(fault.to_string().contains(&format!("no event {position}")), "{fault}");
    }
}

fn a_run_of_events_has_at_least_one_and_stops_near_the_size_asked(store: &dyn Backend) {
    let mut model = Model::new(4);
    model.commit(store, 200, 900, 0);
    assert!(block_on(store.events_from(57, 0)).unwrap() == model.lines[56..57]);
    let run = block_on(store.events_from(57, 50_000)).unwrap();
    assert!((45..=55).contains(&run.len()) && run == model.lines[56..56 + run.len()]);
    assert!(block_on(store.events_from(199, usize::MAX)).unwrap() == model.lines[198..]);
    assert!(block_on(store.events_from(201, 1000)).unwrap().is_empty());
    assert!(block_on(store.events_from(u64::MAX, 1000)).unwrap().is_empty());
}

fn a_batch_that_is_stale_or_malformed_records_nothing(store: &dyn Backend) {
    let mut model = Model::new(5);
    model.commit(store, 2, 10, 3);
    let spoilers: [fn(&mut Batch); 6] = [
        |batch| batch.after = 1,
        |batch| batch.after = 3,
        |batch| *batch = views_only(1, &[("a", "stale")]),
        |batch| batch.lines[0].insert(1, b'\n'),
        |batch| batch.lines[1] = b"{}".into(),
        |batch| batch.views.push((vec![b'k'; 2001], Vec::new())),
    ];
    for spoil in spoilers {
        let mut batch = model.batch(3, 10, 3);
        spoil(&mut batch);
        assert!(commit(store, batch).unwrap_err().to_string().contains("Nothing was recorded"));
        model.assert_same(store);
    }
}

fn the_later_of_two_values_for_a_key_is_kept_and_an_empty_value_is_a_value(store: &dyn Backend) {
    commit(store, views_only(0, &[("b", "first"), ("a", ""), ("b", "second")])).unwrap();
    let keys = ["b", "c", "a", "b"].map(Vec::from);
    let second = Some(b"second".to_vec());
    assert_eq!(block_on(store.views(&keys)).unwrap(), [second.clone(), None, Some(Vec::new()), second]);
}

fn a_scan_keeps_to_its_prefix_start_and_limit_in_the_order_of_bytes(store: &dyn Backend) {
    let keys: [&[u8]; 8] = [b"", b"a", b"b", b"b\0", b"b\xff", b"b\xff\xff", b"c", b"\xff\x01"];
    commit(store, Batch { views: keys.map(|key| (key.to_vec(), Vec::new())).into(), ..Batch::default() }).unwrap();
    let scan = |prefix: &[u8], after: Option<&[u8]>, limit| -> Vec<Vec<u8>> {
        block_on(store.scan_views(prefix, after, limit)).unwrap().into_iter().map(|(key, _)| key).collect()
    };
    assert_eq!(scan(b"", None, 99), keys);
    assert_eq!(scan(b"b", None, 99), keys[2..6]);
    assert_eq!(scan(b"b", Some(b""), 2), keys[2..4]);
    assert_eq!(scan(b"b", Some(b"b"), 99), keys[3..6]);
    assert_eq!(scan(b"b\xff", None, 99), keys[4..6]);
    assert_eq!(scan(b"\xff", None, 99), keys[7..]);
    assert!(scan(b"b", Some(b"bb\xff"), 0).is_empty() && scan(b"b", Some(b"c"), 99).is_empty());
}

fn the_longest_keys_fit(store: &dyn Backend) {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut views: Vec<_> = (0..300).map(|n| ((0..2000).map(|_| rng.u8(..)).collect(), vec![n as u8])).collect();
    for part in views.chunks(100) {
        commit(store, Batch { views: part.into(), ..Batch::default() }).unwrap();
    }
    views.sort();
    assert!(all_views(store).unwrap() == views);
}

fn clearing_the_views_leaves_the_events_and_the_private_values(store: &dyn Backend) {
    let mut model = Model::new(7);
    model.commit(store, 5, 10, 500);
    let mut writer = block_on(store.writer()).unwrap();
    for (name, value) in [("users", "old"), ("token", "t"), ("users", "new")] {
        block_on(writer.set_private(name, value.as_bytes())).unwrap();
    }
    block_on(writer.clear_views()).unwrap();
    block_on(writer.commit(views_only(5, &[("only", "one")]))).unwrap();

    model.assert_events(store);
    assert_eq!(all_views(store).unwrap(), [view("only", "one")]);
    assert_eq!(block_on(store.private("users")).unwrap(), Some(b"new".into()));
    assert_eq!(block_on(store.private("token")).unwrap(), Some(b"t".into()));
}

fn sixteen_writers_take_turns_and_readers_never_see_half_a_commit(store: &dyn Backend) {
    // Far enough apart to lie in different pages.
    let counters = [b"a".to_vec(), b"z".to_vec()];
    Model::new(8).commit(store, 0, 0, 400);
    let count_once = || {
        let mut writer = block_on(store.writer()).unwrap();
        let after = block_on(store.head()).unwrap().position;
        let lines = vec![sample::line(&mut fastrand::Rng::with_seed(after), after + 1, 10)];
        let views = counters.iter().map(|key| (key.clone(), (after + 1).to_string().into())).collect();
        block_on(writer.commit(Batch { after, lines, views })).unwrap();
    };
    let done = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            while !done.load(SeqCst) {
                let seen = block_on(store.views(&counters)).unwrap();
                assert_eq!(seen[0], seen[1]);
                thread::yield_now();
            }
        });
        let writers: Vec<_> = (0..16).map(|_| scope.spawn(|| (0..3).for_each(|_| count_once()))).collect();
        let outcomes: Vec<_> = writers.into_iter().map(|writer| writer.join()).collect();
        done.store(true, SeqCst);
        assert!(outcomes.iter().all(Result::is_ok));
    });
    assert_eq!(block_on(store.head()).unwrap().position, 48);
    assert_eq!(block_on(store.views(&counters)).unwrap(), [Some(b"48".into()), Some(b"48".into())]);
}

fn a_claim_is_held_by_one_until_it_is_dropped(store: &dyn Backend) {
    let claim = |name| block_on(store.try_claim(name)).unwrap();
    let held = claim("tick/1");
    assert!(held.is_some() && claim("tick/1").is_none() && claim("tick/2").is_some());
    assert!(claim("tick/1").is_none());
    drop(held);
    assert!(claim("tick/1").is_some());
}
