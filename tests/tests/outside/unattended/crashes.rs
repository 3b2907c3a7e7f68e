//! `kill -9`, 200 times. The seeds fix the shares of a run after which the kills come; the machine's timing does the rest.

use std::process::Child;
use std::time::{Duration, Instant};

use dohovir_tests::{Daemon, Desk, eic};
use fastrand::Rng;
use serde_json::Value;

use super::support::*;

struct Killer {
    rng: Rng,
    /// How long the last whole run took to reach the journal, and how long it went on.
    before_commit: Duration,
    after_commit: Duration,
    killed: usize,
}

/// Returns when the journal has changed, or the command has ended.
fn wait_for_commit(desk: &Desk, length: u64, child: &mut Child) {
    while journal_length(desk) == length && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(50));
    }
}

impl Killer {
    fn new(seed: u64) -> Killer {
        Killer { rng: Rng::with_seed(seed), before_commit: Duration::ZERO, after_commit: Duration::ZERO, killed: 0 }
    }

    /// Lets a command run to its end, to learn its pace.
    fn watch(&mut self, desk: &Desk, line: &str) {
        let (length, started, mut child) = (journal_length(desk), Instant::now(), spawn(desk.command(line)));
        wait_for_commit(desk, length, &mut child);
        self.before_commit = started.elapsed();
        assert_eq!(finish(child).code, 0);
        self.after_commit = started.elapsed() - self.before_commit;
    }

    /// Whether the command was acknowledged first. A commit is a small part of a run, so half the kills aim at it.
    fn kill(&mut self, desk: &Desk, line: &str) -> bool {
        let (length, mut child) = (journal_length(desk), spawn(desk.command(line)));
        if self.rng.bool() {
            wait_for_commit(desk, length, &mut child);
            std::thread::sleep(self.after_commit.mul_f64(self.rng.f64().powi(3)));
        } else {
            std::thread::sleep(self.before_commit.mul_f64(self.rng.f64()));
        }
        child.kill().unwrap();
        let ran = finish(child);
        assert!(ran.code <= 0, "`{line}` failed after an earlier kill: {}", ran.err);
        self.killed += usize::from(ran.code != 0);
        // An answer that was printed is an acknowledgement, even if the process did not live to exit.
        !ran.out.is_empty()
    }
}

fn recorded_by(events: &[Value], run: usize, types: &[&str]) -> Vec<usize> {
    types
        .iter()
        .map(|name| of_type(events, name).filter(|event| event["actor"] == format!("run-{run}")).count())
        .collect()
}

/// Runs `line(0)`, `line(1)` and so on at one store, until so many have been killed. A whole run records `each` events
/// of each of the types. Then repeats those that were not acknowledged, and gives the number of runs.
fn kill_runs(desk: &Desk, kills: usize, types: &[&str], each: usize, line: impl Fn(usize) -> String) -> usize {
    let line = |run: usize| format!("{} --on 2024-04-02 --actor run-{run}", line(run));
    let (mut killer, mut acknowledged) = (Killer::new(kills as u64), Vec::new());
    while killer.killed < kills {
        let run = acknowledged.len();
        acknowledged.push(if run % 16 == 0 {
            killer.watch(desk, &line(run));
            true
        } else {
            killer.kill(desk, &line(run))
        });
    }

    let (after_kills, whole, nothing) = (events(desk), vec![each; types.len()], vec![0; types.len()]);
    for (run, &acknowledged) in acknowledged.iter().enumerate() {
        let recorded = recorded_by(&after_kills, run, types);
        assert!(recorded == whole || recorded == nothing && !acknowledged, "run {run} left {recorded:?}");
        if !acknowledged {
            desk.ok(&line(run));
        }
    }
    let after_repeats = events(desk);
    (0..acknowledged.len()).for_each(|run| assert_eq!(recorded_by(&after_repeats, run, types), whole, "run {run}"));
    desk.ok("audit verify");
    acknowledged.len()
}

#[test]
fn a_killed_payment_is_whole_or_absent_and_its_repeat_makes_it_one() {
    let desk = with_monthly_sites(Desk::supplier(), 1);
    let line = |run| format!("payment record K-1 1.00 --key pay-{run}");
    let runs = kill_runs(&desk, 80, &["PaymentReceived", "CommandAnswered"], 1, line);
    assert_eq!(desk.json("balance K-1")["energy"]["credit"], format!("{runs}.00"));
}

#[test]
fn a_killed_import_of_payments_is_whole_or_absent() {
    let desk = with_monthly_sites(Desk::supplier(), 4);
    let runs = kill_runs(&desk, 40, &["PaymentImported", "PaymentReceived"], 4, |run| {
        let rows: String = (1..=4).map(|n| format!("K-{n},2024-04-02,1.00,{run}\n")).collect();
        desk.write("payments.csv", format!("contract,date,amount,reference\n{rows}"));
        "payment import payments.csv".into()
    });
    assert_eq!(desk.json("balance K-4")["energy"]["credit"], format!("{runs}.00"));
}

#[test]
fn a_killed_import_of_readings_is_whole_or_absent() {
    let desk = Desk::supplier().with_march(3);
    kill_runs(&desk, 40, &["ReadingsRecorded"], 3, |run| {
        let (day, hour) = (1 + run / 24, 1 + run % 24);
        let rows: String = (1..=3).map(|n| format!("{},2024-03-{day:02},{hour},11\n", eic(n))).collect();
        desk.write("hour.csv", format!("site,date,hour,kwh\n{rows}"));
        "meter import hour.csv".into()
    });
}

#[test]
fn a_killed_month_end_tick_ends_in_the_same_invoices_when_it_is_run_again() {
    const TICK: &str = "tick --on 2024-04-01";
    let (ready, mut killer) = (Desk::supplier().with_march(3), Killer::new(4));
    let unbroken = copy(&ready);
    killer.watch(&unbroken, TICK);
    let invoices =
        |events: &[Value]| of_type(events, "InvoiceIssued").map(|one| one["data"].clone()).collect::<Vec<_>>();
    let expected = invoices(&events(&unbroken));
    while killer.killed < 40 {
        let desk = copy(&ready);
        // The second kill often meets the recovery from the first.
        let acknowledged = killer.kill(&desk, TICK) | killer.kill(&desk, TICK);
        let issued_again = desk.json(TICK)["invoices"].clone();
        assert!(issued_again == 0 || issued_again == 3 && !acknowledged, "{issued_again}");
        let events = events(&desk);
        assert_billed_once(&events, 3, MARCH_NET);
        assert_eq!(invoices(&events), expected);
    }
}

#[test]
fn a_tick_killed_after_its_first_chunk_keeps_it_and_numbers_on_from_there() {
    let desk = with_monthly_sites(Desk::supplier(), TWO_CHUNKS);
    let head = || std::fs::read(desk.path("store/events.head")).unwrap();
    let (before, mut tick) = (head(), spawn(desk.command("tick --on 2024-04-04 --actor killed")));
    while head() == before && tick.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(200));
    }
    tick.kill().unwrap();
    finish(tick);
    desk.ok("tick --on 2024-04-04");
    let events = events(&desk);
    assert!(of_type(&events, "InvoiceIssued").take(512).all(|invoice| invoice["actor"] == "killed"));
    assert_billed_once(&events, TWO_CHUNKS, MONTHLY_NET);
}

#[test]
fn a_killed_daemon_loses_nothing_that_it_acknowledged() {
    let desk = with_monthly_sites(Desk::supplier(), 1);
    let line = |run: usize| format!("payment record K-1 1.00 --key pay-{run} --on 2024-04-02 --actor run-{run}");
    for round in 0..3 {
        let (daemon, runs) = (Daemon::start(&desk, "--no-tick"), round * 6..round * 6 + 6);
        let children: Vec<Child> = runs.clone().map(|run| spawn(desk.command(&line(run)))).collect();
        daemon.logged("command done");
        drop(daemon);
        let answers: Vec<_> = children.into_iter().map(finish).collect();
        let events = events(&desk);
        for (run, ran) in runs.zip(answers) {
            if ran.code == 0 {
                assert_eq!(recorded_by(&events, run, &["PaymentReceived"]), [1]);
            } else {
                assert!(ran.code == 1 && ran.err.contains("may or may not be recorded"), "{}", ran.err);
                desk.ok(&line(run));
            }
        }
    }
    assert_eq!(desk.json("balance K-1")["energy"]["credit"], "18.00");
}
