//! While `serve` holds a store, a command does and says what it would without it.

use std::fs;
use std::io::Write;

use dohovir_tests::{Daemon, Desk, Ran};

use super::support::*;

/// The two stores record a key at different moments, and a refusal of that key names the moment.
fn timeless(mut ran: Ran) -> Ran {
    if let Some((before, rest)) = ran.err.split_once("was used for another command, by ") {
        let (actor, rest) = rest.split_once(" at ").unwrap();
        ran.err = format!("{before}{actor}{}", &rest[rest.find(". Give").unwrap()..]);
    }
    ran
}

#[test]
fn a_passed_command_has_the_same_output_and_exit_code() {
    let alone = Desk::supplier().with_march(2);
    let served = copy(&alone);
    for desk in [&alone, &served] {
        desk.write("оплати.csv", "contract,date,amount\nK-1,2024-04-02,10.00\n");
        desk.write("bad.csv", "contract,date,amount\nK-1,2024-04-02,ten\n");
        desk.write("readings.csv", fs::read(alone.path("readings.csv")).unwrap());
    }
    let daemon = Daemon::start(&served, "--no-tick");
    let lines = [
        (0, "tick --on 2024-04-01 --dry-run"),
        (0, "tick --on 2024-04-01"),
        (0, "invoice explain 2024-000001 --hours --on 2024-04-02"),
        (0, "payment import оплати.csv --on 2024-04-02 --key k"),
        (0, "payment import оплати.csv --on 2024-04-02 --key k"),
        (3, "payment record K-1 5 --on 2024-04-02 --key k"),
        (0, "meter import readings.csv --on 2024-04-02"),
        (0, "balance K-1 --on 2024-04-02 --json --data store"),
        (0, "balance --on 2024-04-02 -- K-1"),
        (3, "balance K-9"),
        (3, "balance K-9 --json"),
        (4, "payment import bad.csv"),
        (4, "payment import bad.csv --json"),
        (4, "meter import readings.csv missing.csv --json"),
        (1, "backup bad.csv/inside.zst"),
        (5, &format!("audit verify --head {}", "1".repeat(64))),
    ];
    for (code, line) in lines {
        let expected = alone.run(line);
        assert_eq!(expected.code, code, "`{line}`: {}", expected.err);
        assert_eq!(timeless(served.run(line)), timeless(expected), "`{line}`");
    }
    let log = daemon.stop();
    assert!(log.matches("command done").count() >= lines.len() - 1, "{log}");
    assert!(!log.contains("оплати"), "arguments stay out of the log");
    let actors = |desk| events(desk).iter().map(|event| event["actor"].clone()).collect::<Vec<_>>();
    assert_eq!(actors(&served), actors(&alone));
}

#[test]
fn a_pipe_and_a_file_of_many_pieces_reach_the_daemon_whole() {
    let desk = Desk::supplier().with_march(12);
    assert!(fs::metadata(desk.path("readings.csv")).unwrap().len() > 256 << 10);
    let _daemon = Daemon::start(&desk, "--no-tick");
    let again = desk.json("meter import readings.csv --on 2024-04-02");
    assert_eq!((&again["unchanged"], &again["events"]), (&12.into(), &0.into()));

    let mut import = spawn(desk.command("payment import /dev/stdin --on 2024-04-02"));
    import.stdin.take().unwrap().write_all(b"contract,date,amount\nK-1,2024-04-02,10.00\n").unwrap();
    let ran = finish(import);
    assert_eq!(ran.code, 0, "{}", ran.err);
    assert_eq!(desk.json("balance K-1")["energy"]["credit"], "10.00");
}

#[test]
fn backup_and_restore_work_while_serve_runs() {
    let desk = Desk::supplier().with_march(1);
    let daemon = Daemon::start(&desk, "--no-tick");
    desk.ok("tick --on 2024-04-01");
    let head = desk.json("backup backups/april.zst")["head"].clone();
    assert_eq!(files(&desk.path("backups")).len(), 1);
    desk.ok("payment record K-1 10 --on 2024-04-02");

    assert_eq!(desk.json("restore backups/april.zst --data restored")["head"], head);
    assert_eq!(desk.json("audit verify --data restored")["head"], head);
    assert_eq!(desk.json("balance K-1 --on 2024-04-03 --data restored")["energy"]["owed"], "50184.34");
    assert_eq!(desk.json("balance K-1 --on 2024-04-03")["energy"]["owed"], "50174.34");
    assert!(desk.fails(3, "restore backups/april.zst").contains("Replay into an empty place"));
    daemon.stop();
}

#[test]
fn a_copy_of_a_served_folder_is_a_store_of_its_own() {
    let desk = Desk::supplier().with_march(1);
    let _daemon = Daemon::start(&desk, "--no-tick");
    let copied = copy(&desk);
    at_once(&copied, (1..=4).map(|n| format!("payment record K-1 {n} --on 2024-04-02")));
    assert_eq!(copied.json("balance K-1")["energy"]["credit"], "10.00");
    assert_eq!(desk.json("balance K-1")["energy"]["credit"], "0.00");
}

#[test]
fn a_key_outlives_the_daemon_that_answered_it() {
    let desk = Desk::supplier().with_march(1);
    let pay = "payment record K-1 10 --on 2024-04-02 --key k";
    let daemon = Daemon::start(&desk, "--no-tick");
    let first = desk.ok(pay);
    drop(daemon);
    assert_eq!(desk.ok(pay), first);
    let _daemon = Daemon::start(&desk, "--no-tick");
    assert_eq!(desk.ok(pay), first);
    assert!(desk.fails(3, "payment record K-1 11 --on 2024-04-02 --key k").contains("was used for another command"));
    assert_eq!(desk.json("balance K-1")["energy"]["credit"], "10.00");
}
