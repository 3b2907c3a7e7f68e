//! The daemon as a process: its tick, its log, its ports, and how it starts and stops.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::PermissionsExt;

use dohovir_tests::{Daemon, Desk};
use serde_json::{Value, json};

use super::support::*;

fn note(desk: &Desk) -> Value {
    serde_json::from_slice(&fs::read(desk.path("store/serve.json")).unwrap()).unwrap()
}

/// Takes a file's lock as a process of Dohovir would.
fn hold(desk: &Desk, name: &str) -> File {
    let file = File::open(desk.path(name)).unwrap();
    file.lock().unwrap();
    file
}

/// Leaves a note that names a port of the test's own.
fn forge_note(desk: &Desk, release: &str) -> TcpListener {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    desk.write(
        "store/serve.json",
        json!({ "release": release, "process": 7, "port": port, "token": "t0k3n" }).to_string(),
    );
    listener
}

fn release(desk: &Desk) -> String {
    desk.ok("--version").split_whitespace().last().unwrap().into()
}

#[test]
fn after_downtime_it_ticks_once_for_today_and_not_again_after_a_restart() {
    let desk = Desk::supplier().with_march(1);
    let daemon = Daemon::start(&desk, "--tick-at 00:00");
    let done = daemon.logged("tick done");
    assert_eq!((&done["invoices"], &done["level"]), (&json!(1), &json!("INFO")));
    daemon.stop();
    assert!(!desk.path("store/serve.json").exists());

    let events = events(&desk);
    assert_billed_once(&events, 1, MARCH_NET);
    let ticks: Vec<_> = of_type(&events, "TickRan").map(|tick| (&tick["day"], &tick["actor"])).collect();
    assert_eq!(ticks, [(&done["day"], &json!("scheduler"))]);

    let daemon = Daemon::spawn(desk.command("serve --tick-at 00:00"));
    let line = daemon.line("tick");
    // Midnight may have passed between the two.
    assert!(line.contains("INFO the day has been ticked already") || !line.contains(done["day"].as_str().unwrap()));
    daemon.signal("INT");
    assert_eq!(daemon.wait().0, Some(0));
}

#[test]
fn it_logs_the_port_that_it_was_given_and_refuses_one_that_is_taken() {
    let desk = Desk::supplier();
    let daemon = Daemon::spawn(desk.command("serve --no-tick --log json --listen 127.0.0.1:0"));
    let address = daemon.logged("listening")["address"].as_str().unwrap().to_owned();
    TcpStream::connect(&address).unwrap();
    let other = Desk::supplier();
    assert!(other.fails(1, &format!("serve --listen {address}")).contains("Give --listen another address"));
    assert!(!other.path("store/serve.json").exists());
    daemon.stop();
}

#[test]
fn it_needs_a_store_and_goes_only_by_the_clock() {
    let desk = Desk::bare();
    assert!(desk.fails(1, "serve").contains("there is no store"));
    assert!(desk.fails(2, "serve --tick-at 24:00").contains("from 00:00 to 23:59"));
    assert!(desk.fails(2, "serve --on 2024-04-01").contains("goes by the clock"));
}

#[test]
fn a_misplaced_url_is_quoted_without_its_password() {
    let said = Desk::bare().fails(2, "serve postgres://billing:s3cret@db.example/books");
    assert!(said.contains("postgres://…@db.example/books") && !said.contains("s3cret"), "{said}");
}

#[test]
fn a_second_serve_and_a_demo_are_refused_and_the_first_goes_on() {
    let desk = Desk::supplier();
    let daemon = Daemon::start(&desk, "--no-tick");
    assert!(desk.fails(1, "serve").contains(&format!("held by `dohovir serve` (process {})", daemon.id())));
    assert!(desk.fails(3, "demo").contains("Another process holds"));
    desk.ok("supplier show");
    assert_eq!(daemon.logged("command done")["command"], "supplier show");
}

#[test]
fn the_note_is_its_owners_alone_and_is_written_again_if_it_is_lost() {
    let desk = Desk::supplier();
    desk.write("store/serve.json", "left by somebody");
    let daemon = Daemon::start(&desk, "--no-tick");
    assert_eq!(fs::metadata(desk.path("store/serve.json")).unwrap().permissions().mode() & 0o777, 0o600);
    let token = note(&desk)["token"].as_str().unwrap().to_owned();
    fs::remove_file(desk.path("store/serve.json")).unwrap();
    desk.ok("supplier show");
    desk.ok("supplier show");
    let log = daemon.stop();
    assert!(log.contains("is written again") && !log.contains(&token), "{log}");
}

#[test]
fn a_caller_without_the_token_gets_nothing_but_the_challenge() {
    let desk = Desk::supplier();
    let daemon = Daemon::start(&desk, "--no-tick");
    let mut stream = TcpStream::connect(format!("127.0.0.1:{}", note(&desk)["port"])).unwrap();
    stream.write_all(&[0; 32]).unwrap();
    let mut challenge = [0; 64];
    stream.read_exact(&mut challenge).unwrap();
    // The daemon's own proof is no proof for a client.
    stream.write_all(&challenge[32..]).unwrap();
    assert_eq!(stream.read(&mut challenge).unwrap(), 0);
    daemon.line("does not know the token");
    desk.ok("supplier show");
}

#[test]
fn a_note_left_by_a_killed_daemon_leads_nobody_to_its_port() {
    let desk = Desk::supplier();
    drop(Daemon::start(&desk, "--no-tick"));
    assert_eq!(note(&desk)["release"], release(&desk));
    desk.ok("supplier show");

    let (stranger, folder) = (forge_note(&desk, &release(&desk)), hold(&desk, "store"));
    let mut waiting = spawn(desk.command("supplier show"));
    wait_until_it_says(&mut waiting, "waiting for another process");
    folder.unlock().unwrap();
    assert_eq!(finish(waiting).code, 0);
    stranger.set_nonblocking(true).unwrap();
    assert_eq!(stranger.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn a_port_that_cannot_prove_itself_hears_neither_the_token_nor_the_command() {
    let desk = Desk::supplier();
    let stranger = forge_note(&desk, &release(&desk));
    let (folder, _note) = (hold(&desk, "store"), hold(&desk, "store/serve.json"));
    let waiting = spawn(desk.command("supplier show"));
    let (mut stream, mut heard) = (stranger.accept().unwrap().0, Vec::new());
    stream.write_all(&[1; 64]).unwrap();
    stream.read_to_end(&mut heard).unwrap();
    assert_eq!(heard.len(), 32, "a random challenge, and no more");
    assert!(!String::from_utf8_lossy(&heard).contains("t0k3n"));
    drop(stranger);
    folder.unlock().unwrap();
    assert_eq!(finish(waiting).code, 0);
}

#[test]
fn a_daemon_of_another_release_is_named_and_not_used() {
    let desk = Desk::supplier();
    let _port = forge_note(&desk, "99.0.0");
    let _locks = (hold(&desk, "store"), hold(&desk, "store/serve.json"));
    assert!(desk.fails(1, "supplier show").contains("of release 99.0.0 (process 7)"));
}

#[test]
fn a_command_that_was_waiting_when_serve_took_the_store_is_passed_to_it() {
    let desk = Desk::supplier();
    let folder = hold(&desk, "store");
    let mut waiting = spawn(desk.command("supplier show"));
    wait_until_it_says(&mut waiting, "waiting for another process");
    // It is paused, so that the daemon is sure to win the lock.
    let signal = |name: &str| {
        let line = format!("kill -{name} {}", waiting.id());
        assert!(std::process::Command::new("sh").args(["-c", &line]).status().unwrap().success());
    };
    signal("STOP");
    folder.unlock().unwrap();
    let daemon = Daemon::start(&desk, "--no-tick");
    signal("CONT");
    assert!(finish(waiting).out.contains("99000011"));
    assert_eq!(daemon.logged("command done")["exit"], 0);
}

/// A command that the daemon has begun, and cannot end: its answer is more than a pipe holds, and nobody reads it.
fn command_in_hand(desk: &Desk) -> std::process::Child {
    let mut child = spawn(desk.command("audit export"));
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

#[test]
fn a_stop_waits_for_the_command_in_hand_unless_a_second_signal_comes() {
    let desk = with_monthly_sites(Desk::supplier(), 200);
    let export = desk.ok("audit export");

    let daemon = Daemon::start(&desk, "--no-tick");
    let command = command_in_hand(&desk);
    daemon.signal("TERM");
    daemon.logged("stopping");
    let ran = finish(command);
    assert!(ran.code == 0 && ran.out == export[1..], "{}", ran.err);
    assert_eq!(daemon.wait().0, Some(0));

    let daemon = Daemon::start(&desk, "--no-tick");
    let command = command_in_hand(&desk);
    daemon.signal("TERM");
    daemon.logged("stopping");
    daemon.signal("TERM");
    let (code, log) = daemon.wait();
    assert!(code == Some(1) && log.contains("cut off at a second signal"), "{log}");
    let ran = finish(command);
    assert!(ran.code == 1 && ran.err.contains("may or may not be recorded"), "{}", ran.err);
}
