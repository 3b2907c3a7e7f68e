//! Damaged files and failed writes, as an operator meets them.

use std::fs;
use std::path::Path;
use std::process::Command;

use dohovir_tests::{Daemon, Desk, Ran, binary};
use fastrand::Rng;

use super::support::*;

const QUERY: &str = "statement K-1 --on 2024-04-30";

fn billed() -> Desk {
    let desk = Desk::supplier().with_march(2);
    desk.ok("tick --on 2024-04-01");
    desk.ok("payment record K-1 184.34 --month 2024-03 --on 2024-04-02");
    desk
}

fn edit(file: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(file).unwrap();
    change(&mut bytes);
    fs::write(file, bytes).unwrap();
}

/// Damages each file in turn, in a fresh copy of one store.
fn each_file_is_repaired(mut damage: impl FnMut(&Path)) {
    let sound = billed();
    let (answer, export) = (sound.ok(QUERY), sound.ok("audit export"));
    assert!(answer.contains("50000.00"), "{answer}");
    let files = files(&sound.path("store"));
    assert!(files.len() >= 6, "{files:?}");
    for file in files {
        let desk = copy(&sound);
        damage(&desk.path("store").join(&file));
        let ran = desk.run(QUERY);
        assert_eq!((ran.code, &ran.out), (0, &answer), "{file:?}: {}", ran.err);
        // sled mends some of its own files unasked, and leaves space in them unused.
        let said = ran.err.starts_with("note: ") && ran.err.contains(file.iter().next().unwrap().to_str().unwrap());
        assert!(said || file.starts_with("events.sled") && ran.err.is_empty(), "{file:?}: {}", ran.err);
        assert!(desk.run("audit export") == Ran { code: 0, out: export.clone(), err: String::new() }, "{file:?}");
    }
}

#[test]
fn a_flipped_byte_in_any_file_changes_no_answer() {
    let mut rng = Rng::with_seed(1);
    each_file_is_repaired(|file| {
        edit(file, |bytes| {
            let written: Vec<usize> = (0..bytes.len()).filter(|at| bytes[*at] != 0).collect();
            bytes[rng.choice(written).unwrap_or(0)] ^= 1 << rng.u8(..8);
        });
    });
}

#[test]
fn a_truncation_of_any_file_changes_no_answer() {
    let mut rng = Rng::with_seed(2);
    each_file_is_repaired(|file| edit(file, |bytes| bytes.truncate(rng.usize(..bytes.len()))));
}

#[test]
fn the_loss_of_any_file_changes_no_answer() {
    each_file_is_repaired(|file| fs::remove_file(file).unwrap());
}

#[test]
fn serve_repairs_what_it_finds_and_logs_it() {
    let desk = billed();
    let answer = desk.ok(QUERY);
    fs::remove_dir_all(desk.path("store/events.sled")).unwrap();
    let daemon = Daemon::spawn(desk.command("serve --no-tick"));
    assert!(daemon.line("WARN").contains("events.sled was missing"));
    daemon.line("serving");
    assert_eq!(desk.ok(QUERY), answer);

    fs::remove_file(desk.path("store/events.journal")).unwrap();
    assert!(desk.run("audit verify").err.contains("events.journal was missing, and was restored"));
    desk.ok("payment record K-1 1 --on 2024-04-03");
    daemon.stop();
    assert_eq!(desk.json("balance K-1 --on 2024-04-03")["energy"]["owed"], "49999.00");
}

#[test]
fn with_both_copies_damaged_it_stops_and_says_so() {
    let sound = billed();
    let damages: [fn(&mut Vec<u8>); 2] = [|bytes| bytes.truncate(bytes.len() - 1), |bytes| bytes[100] ^= 1];
    for damage in damages {
        let desk = copy(&sound);
        edit(&desk.path("store/events.journal"), damage);
        edit(&desk.path("store/events.sled/db"), |bytes| bytes.fill(0x55));
        let journal = fs::read(desk.path("store/events.journal")).unwrap();
        for line in [QUERY, "payment record K-1 1", "serve"] {
            let ran = desk.run(line);
            assert_eq!((ran.code, ran.out.as_str()), (1, ""), "`{line}`");
            assert!(ran.err.contains("both copies") && ran.err.contains("restore the latest backup"), "{}", ran.err);
        }
        assert!(fs::read(desk.path("store/events.journal")).unwrap() == journal, "what is left is not touched");
    }
}

/// Writes past so many blocks of 512 bytes fail, as they do on a full disk.
fn run_with_file_limit(desk: &Desk, blocks: u64, line: &str) -> Ran {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {line}")]).arg(binary());
    shell.current_dir(desk.path("")).env("DOHOVIR_DATA", &desk.data);
    finish(spawn(shell))
}

#[test]
fn a_full_disk_gives_a_clear_error_and_loses_nothing() {
    let sound = billed();
    let sled_blocks = fs::metadata(sound.path("store/events.sled/db")).unwrap().len() / 512;
    let mut failures = 0;
    for blocks in [0, journal_length(&sound) / 512, sled_blocks / 4, sled_blocks] {
        let desk = copy(&sound);
        let pay = "payment record K-1 1000 --on 2024-04-03 --key k";
        let ran = run_with_file_limit(&desk, blocks, pay);
        if ran.code != 0 {
            assert!(ran.code == 1 && ran.err.contains("Free some space"), "{blocks} blocks: {}", ran.err);
            failures += 1;
        }
        let owed = || desk.json("balance K-1 --on 2024-04-03")["energy"]["owed"].clone();
        assert_eq!(owed(), if ran.code == 0 { "49000.00" } else { "50000.00" }, "{blocks} blocks: {}", ran.err);
        desk.ok(pay);
        assert_eq!(owed(), "49000.00");
        desk.ok("audit verify");
    }
    assert!(failures >= 2);
}

#[test]
fn a_backup_that_cannot_be_written_leaves_the_one_before() {
    let desk = billed();
    fs::create_dir(desk.path("backups")).unwrap();
    desk.write("backups/latest.zst", "the one before");
    let _daemon = Daemon::start(&desk, "--no-tick");
    let ran = run_with_file_limit(&desk, 1, "backup backups/latest.zst");
    assert!(ran.code == 1 && ran.err.contains("cannot be written"), "{}", ran.err);
    assert_eq!(files(&desk.path("backups")).len(), 1);
    assert_eq!(fs::read(desk.path("backups/latest.zst")).unwrap(), b"the one before");
}
