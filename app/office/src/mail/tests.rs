//! A round over a store that fails. The tests that drive the binary cover the mail server's own faults.

use std::sync::Arc;

use clap::{Args, FromArgMatches};
use dohovir_store::{Flaky, Posting};

use super::round::{Carrier, Round, Scope};
use super::show_log::log;
use super::smtp::MailSettings;
use crate::office::{Occasion, Office};
use crate::testing::Scripted;

const FIRST_SITE: &str = "62Z000000000001B";

/// K-1 and K-2 are each owed the letter of one invoice.
fn invoiced() -> (Office, Arc<Flaky>, Round) {
    let store = Arc::<Flaky>::default();
    let office = Office::new(store.clone(), Arc::new(chrono::Utc::now));
    let supplier = "name = 'Світло'\ncode = '99000011'\n\
        energy_iban = 'UA613999990000026031000000001'\nsanctions_iban = 'UA263999990000026001000000002'";
    let contracts = "contract,offer,start,name,code,eic,group,annual_kwh,email\n\
        K-1,volyn-loyalna-2,2024-03-01,Млин,99000028,62Z000000000001B,B,12000,k1@consumer.test\n\
        K-2,volyn-loyalna-2,2024-03-01,Цех,99000034,62Z0000000000029,B,12000,k2@consumer.test\n";
    let readings = "site,month,kwh\n62Z000000000001B,2024-03,1000\n62Z0000000000029,2024-03,1000\n";
    for (line, file) in [
        ("init 0 --on 2024-01-01", supplier),
        ("contract import 0 --on 2024-02-20", contracts),
        ("series set purchase-average 4000 --month 2024-03 --on 2024-04-01", ""),
        ("meter import 0 --on 2024-04-01", readings),
        ("tick --on 2024-04-04", ""),
    ] {
        Scripted::with_files([file]).run(&office, line).unwrap();
    }
    let no_flags = MailSettings::augment_args(clap::Command::new("test")).mut_args(|flag| flag.env(None::<&str>));
    let settings = MailSettings::from_arg_matches(&no_flags.get_matches_from(["test"])).unwrap();
    let occasion = Occasion::new("2024-04-04".parse().unwrap(), "test");
    let round = Round::start(&office, &occasion, &settings, Scope::default()).unwrap();
    (office, store, round)
}

/// How many letters were written, and the log.
fn finish(office: &Office, mut round: Round) -> (usize, Vec<String>) {
    let mut written = 0;
    let mut save = |_: &str, _: &[u8]| {
        written += 1;
        Ok("saved".into())
    };
    while !round.queue.is_empty() {
        round.step(office, &mut Carrier::Files(&mut save)).unwrap();
    }
    let log = office.store.link().retrying(|| log(&office.inquire(&round.occasion)?, &[0, 1])).unwrap();
    let line = |Posting { contract, fate, detail, .. }| format!("{contract} {fate}: {detail}");
    (written, log.into_iter().map(|logged| line(logged.posting)).collect())
}

#[test]
fn a_letter_that_cannot_be_made_is_deferred_and_the_others_go() {
    let (office, store, round) = invoiced();
    *store.damaged.lock() = vec!["ReadingsRecorded", FIRST_SITE];
    let (written, log) = finish(&office, round);
    assert!(log[0].starts_with("K-1 deferred: the letter cannot be made") && log[0].contains("a bad block"), "{log:?}");
    assert_eq!((written, &log[1..]), (1, &["K-2 written: saved".to_owned()][..]));
}

#[test]
fn a_repair_at_any_step_neither_stops_a_round_nor_repeats_a_letter() {
    // The first letter is found, made and recorded within these.
    for readings_before in 0..4 {
        let (office, store, round) = invoiced();
        *store.repair_after.lock() = Some(readings_before);
        assert_eq!(finish(&office, round), (2, vec!["K-1 written: saved".into(), "K-2 written: saved".into()]));
        assert_eq!(*store.repair_after.lock(), None);
    }
}
