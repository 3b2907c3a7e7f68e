//! Holds the binary to all that a program could rely on in release 0.1. See `tests/fixtures/README.md`.

mod calls;
mod compare;
mod grammar;
mod routes;
mod schemas;
mod script;
mod seen;

use std::fs;
use std::path::{Path, PathBuf};

use dohovir_tests::{Desk, eic, hourly_rows, project};

use self::calls::{Served, by_command, by_request};
use self::compare::{hold, recording_from};
use self::script::{Line, script};
use self::seen::Seen;
use crate::unattended::support::copy_files;

fn recorded(name: &str) -> PathBuf {
    project().join("tests/fixtures/release-0.1").join(name)
}

/// With all the files that the scripts name, and no store.
fn with_inputs(binary: &Path) -> Desk {
    let mut desk = Desk::bare();
    desk.binary = binary.into();
    copy_files(&project().join("tests/fixtures/format-1/inputs"), &desk.path(""));
    copy_files(&recorded("inputs"), &desk.path(""));
    let site = |n| hourly_rows(&format!("{},", eic(n)), "2024-03", |hour| 5 + hour % 12);
    desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-03", |hour| 3000 + 50 * hour)));
    desk.write("readings.csv", format!("site,date,hour,kwh\n{}{}", site(1), site(2)));
    desk.write("plan.csv", format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(2)), "2024-03", |_| 10)));
    desk
}

fn with_store(binary: &Path, store: &Path) -> Desk {
    let desk = with_inputs(binary);
    copy_files(store, &desk.path("store"));
    desk
}

fn with_format_1(binary: &Path) -> Desk {
    with_store(binary, &project().join("tests/fixtures/format-1/store"))
}

/// In JSON on one desk and, where a peer is there to compare them, in words on another.
fn on_the_command_line(lines: &[Line], desk: impl Fn() -> Desk) -> Vec<Seen> {
    let for_programs = desk();
    let mut seen: Vec<Seen> = lines.iter().map(|line| by_command(&for_programs, &line.in_json())).collect();
    if compare::peer().is_some() {
        let for_people = desk();
        seen.extend(lines.iter().map(|line| by_command(&for_people, line).for_a_peer_only()));
    }
    seen
}

#[test]
fn every_command_keeps_its_arguments_and_flags() {
    hold("grammar", grammar::of);
}

#[test]
fn openapi_lists_every_route_and_parameter() {
    hold("routes", routes::described);
}

#[test]
fn every_route_and_page_admits_the_same_roles() {
    hold("roles", |binary| routes::admissions(&Served::with_users(with_format_1(binary))));
}

#[test]
fn commands_and_routes_answer_as_they_did_on_a_store_of_format_1() {
    hold("fixture", |binary| {
        let (lines, served) = (script("fixture"), Served::with_operator(with_format_1(binary)));
        let mut seen = on_the_command_line(&lines, || with_format_1(binary));
        seen.extend(lines.iter().flat_map(|line| routes::translated(&served, line)));
        seen
    });
}

#[test]
fn a_suppliers_story_goes_as_it_did_by_commands_and_by_routes() {
    hold("story", |binary| {
        let (lines, desk) = (keyed(script("story")), with_inputs(binary));
        let mut seen = on_the_command_line(&lines, || with_inputs(binary));
        by_command(&desk, &lines[0]);
        let served = Served::with_operator(desk);
        for line in &lines[1..] {
            match routes::translated(&served, line) {
                answers if answers.is_empty() => seen.push(by_command(&served.desk, &line.in_json())),
                answers => seen.extend(answers),
            }
        }
        seen
    });
}

#[test]
fn what_only_the_command_line_has_is_as_it_was() {
    hold("command-line", |binary| on_the_command_line(&script("command-line"), || with_format_1(binary)));
}

#[test]
fn what_only_the_api_has_is_as_it_was() {
    hold("api", |binary| {
        let served = Served::with_users(with_format_1(binary));
        let mut seen: Vec<Seen> = script("api").iter().map(|line| by_request(&served, line)).collect();
        seen.push(calls::metrics(&served));
        seen
    });
}

/// Gives each command that records a key of its own.
fn keyed(mut lines: Vec<Line>) -> Vec<Line> {
    let recording = lines.iter_mut().filter(|line| line.words[0] == "init" || routes::records(line));
    recording.enumerate().for_each(|(place, line)| line.key = Some(format!("step-{place}")));
    lines
}

#[test]
fn a_key_that_the_release_stored_gives_its_first_answer_and_fits_no_other_command() {
    let mut lines = keyed([script("story"), script("keys")].concat());
    if let Some(release) = recording_from() {
        keep_a_store(&release, &lines);
    }
    lines.retain(|line| line.key.is_some());
    hold("keys", |binary| {
        let desk = with_store(binary, &recorded("store"));
        let before = desk.events();
        let mut seen: Vec<Seen> = lines.iter().map(|line| by_command(&desk, &line.in_json())).collect();
        seen.extend(lines.iter().step_by(8).map(|line| by_command(&desk, &line.on_another_day().in_json())));
        let served = Served::with_token(desk, fs::read_to_string(recorded("token")).unwrap().trim());
        for line in &lines {
            seen.extend([line, &line.on_another_day()].into_iter().flat_map(|line| routes::repeated(&served, line)));
        }
        assert_eq!(served.desk.events(), before);
        served.browser("operator");
        seen
    });
}

/// Without sled, which is large and is built again from the journal.
fn keep_a_store(release: &Path, lines: &[Line]) {
    let desk = with_inputs(release);
    for line in lines {
        assert_eq!(by_command(&desk, line).lasting["exit"], 0, "{:?}", line.words);
    }
    fs::write(recorded("token"), format!("{}\n", calls::add_user(&desk, "operator", ""))).unwrap();
    fs::remove_dir_all(desk.path("store/events.sled")).unwrap();
    _ = fs::remove_dir_all(recorded("store"));
    copy_files(&desk.path("store"), &recorded("store"));
}
