//! The scheduler under a clock that the tests move. Kyiv is at UTC+2 in winter and UTC+3 in summer; in 2024 the clocks
//! went from 03:00 to 04:00 on 31 March, and from 04:00 to 03:00 on 27 October.

use std::sync::{Arc, mpsc};

use chrono::{DateTime, TimeDelta, Utc};
use dohovir_files::Input;
use dohovir_office::Office;
use dohovir_office::billing::tick::Tick;
use dohovir_office::operation::{Call, CommonFlags, Uploads, perform};
use dohovir_office::setup::init::Init;
use dohovir_store::{Event, OfficeEvent};
use parking_lot::Mutex;

use super::pulse::Slot;
use super::{DailyTick, Job};

const SUPPLIER: &str = "name = 'Світло'\ncode = '99000011'\n\
    energy_iban = 'UA613999990000026031000000001'\nsanctions_iban = 'UA263999990000026001000000002'";

struct World {
    office: Office,
    now: Arc<Mutex<DateTime<Utc>>>,
}

fn utc(text: &str) -> DateTime<Utc> {
    format!("{text}:00Z").parse().unwrap()
}

fn daily(at: &str) -> DailyTick {
    DailyTick::new(at.parse().unwrap(), "scheduler")
}

impl World {
    fn at(start: &str) -> World {
        let now = Arc::new(Mutex::new(utc(start)));
        let clock = now.clone();
        let office = Office { clock: Arc::new(move || *clock.lock()), ..Office::in_memory() };
        let supplier = Uploads::new("operator", [Input::from_bytes("supplier.toml", SUPPLIER.into())]);
        perform(&Init { file: Uploads::first_path() }, &Call::new(&office, &supplier, CommonFlags::default())).unwrap();
        World { office, now }
    }

    /// Gives the job a pulse each minute until `end`.
    fn pass(&self, job: &mut dyn Job, end: &str) {
        while *self.now.lock() < utc(end) {
            job.run_if_due(&self.office);
            *self.now.lock() += TimeDelta::minutes(1);
        }
    }

    /// Each tick's business day, and when it was recorded in UTC.
    fn ticks(&self) -> Vec<String> {
        let books = self.office.store.read().unwrap();
        let records = books.records(&(1..=books.position()).collect::<Vec<_>>()).unwrap().into_iter();
        let ticks = records.filter(|record| matches!(record.event, Event::Office(OfficeEvent::TickRan { .. })));
        ticks.map(|tick| format!("{} at {}", tick.day, tick.recorded.format("%dT%R"))).collect()
    }
}

fn ticks(at: &str, start: &str, end: &str) -> Vec<String> {
    let world = World::at(start);
    world.pass(&mut daily(at), end);
    world.ticks()
}

#[test]
fn the_tick_keeps_to_kyivs_clocks_when_they_change() {
    let spring = ticks("06:00", "2024-03-30T00:00", "2024-04-01T00:00");
    assert_eq!(spring, ["2024-03-30 at 30T04:00", "2024-03-31 at 31T03:00"]);
    let autumn = ticks("06:00", "2024-10-26T00:00", "2024-10-28T00:00");
    assert_eq!(autumn, ["2024-10-26 at 26T03:00", "2024-10-27 at 27T04:00"]);
}

#[test]
fn a_skipped_time_comes_with_the_change_and_a_doubled_one_the_first_time() {
    assert_eq!(ticks("03:30", "2024-03-30T23:00", "2024-03-31T12:00"), ["2024-03-31 at 31T01:00"]);
    assert_eq!(ticks("03:30", "2024-10-26T23:00", "2024-10-27T12:00"), ["2024-10-27 at 27T00:30"]);
}

#[test]
fn just_after_midnight_the_day_is_kyivs() {
    assert_eq!(ticks("00:30", "2024-05-31T21:00", "2024-05-31T23:00"), ["2024-06-01 at 31T21:30"]);
}

#[test]
fn after_downtime_there_is_one_tick_for_today() {
    let world = World::at("2024-05-10T02:00");
    world.pass(&mut daily("06:00"), "2024-05-10T04:00");
    *world.now.lock() = utc("2024-05-15T11:17");
    world.pass(&mut daily("06:00"), "2024-05-15T20:00");
    assert_eq!(world.ticks(), ["2024-05-10 at 10T03:00", "2024-05-15 at 15T11:17"]);
}

#[test]
fn a_tick_by_hand_counts_after_a_restart_but_does_not_cancel_the_one_that_is_awaited() {
    let world = World::at("2024-05-10T01:00");
    let (mut running, day) = (daily("06:00"), world.office.today());
    world.pass(&mut running, "2024-05-10T02:00");
    let operator = Uploads::new("operator", []);
    perform(&Tick::default(), &Call::new(&world.office, &operator, CommonFlags::default())).unwrap();
    *world.now.lock() = utc("2024-05-10T03:00");

    let ticked = |job: &DailyTick| job.tick(&world.office, day).unwrap().is_some();
    assert_eq!([ticked(&daily("06:00")), ticked(&running)], [false, true]);
}

#[test]
fn a_failed_tick_is_tried_again_after_pauses_that_grow() {
    // This clock falls back a day between the job's look and the tick's own, which then finds that its day has not come.
    let (world, looks) = (World::at("2024-05-10T03:00"), Arc::new(Mutex::new(Vec::new())));
    let (now, seen) = (world.now.clone(), looks.clone());
    let faulty = move || {
        let (now, mut seen) = (*now.lock(), seen.lock());
        let fails = seen.contains(&now) && now < utc("2024-05-10T03:05");
        seen.push(now);
        now - TimeDelta::days(fails.into())
    };
    let world = World { office: Office { clock: Arc::new(faulty), ..world.office }, ..world };
    world.pass(&mut daily("06:00"), "2024-05-10T04:00");
    // Tries at 03:00, 03:01 and 03:03 fail.
    assert_eq!(world.ticks(), ["2024-05-10 at 10T03:07"]);
}

/// Tells when it starts, and ends when it is told to.
struct Held(mpsc::Sender<()>, mpsc::Receiver<()>);

impl Job for Held {
    fn run_if_due(&mut self, _: &Office) {
        self.0.send(()).unwrap();
        self.1.recv().unwrap();
    }
}

#[tokio::test]
async fn a_job_never_runs_twice_at_once_nor_after_the_stop() {
    let office = Arc::new(Office::in_memory());
    let ((started, starts), (end, ends)) = (mpsc::channel(), mpsc::channel());
    let slot = Slot::new(Box::new(Held(started, ends)));
    for _ in 0..2 {
        let run = slot.pulse(&office).unwrap();
        assert!(slot.pulse(&office).is_none());
        end.send(()).unwrap();
        run.await.unwrap();
    }
    slot.empty().await;
    slot.pulse(&office).unwrap().await.unwrap();
    assert_eq!(starts.try_iter().count(), 2);
}
