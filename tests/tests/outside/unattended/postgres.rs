//! These need a server: `DOHOVIR_TEST_POSTGRES=$(.ci/postgres start) cargo test --workspace -- --ignored postgres`.

use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use dohovir_tests::{Daemon, Desk, project, signal};

use super::support::*;
use super::together::sixteen_payments_are_applied_once_each;

const TICK: &str = "tick --on 2024-04-04";
/// Nine chunks.
const SITES: u32 = 8 * TWO_CHUNKS + 400;

/// The cluster of `.ci/postgres`, for one test at a time, since one of them restarts it.
struct Server {
    _turn: MutexGuard<'static, ()>,
}

impl Server {
    fn given() -> Server {
        static TURN: Mutex<()> = Mutex::new(());
        std::env::var_os("DOHOVIR_TEST_POSTGRES").expect("set DOHOVIR_TEST_POSTGRES=$(.ci/postgres start)");
        Server { _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) }
    }

    fn control(&self, command: &str) -> String {
        let output = Command::new(project().join(".ci/postgres")).arg(command).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().into()
    }

    /// With an empty database.
    fn desk(&self) -> Desk {
        let mut desk = Desk::bare();
        desk.data = self.control("new-store");
        desk
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_supplier_moves_to_postgresql_and_back_with_the_same_head() {
    let server = Server::given();
    let (folder, database) = (Desk::supplier().with_march(2), server.desk());
    folder.ok("tick --on 2024-04-01");
    database.write("events.jsonl", folder.ok("audit export")).ok("audit replay events.jsonl");
    for query in ["audit verify", "audit export", "history K-1", "invoice list", "contract list"] {
        assert!(database.ok(query) == folder.ok(query), "`{query}`");
    }

    database.ok("payment record K-1 184.34 --on 2024-04-02");
    let head = database.json("backup books.zst")["head"].clone();
    database.ok("restore books.zst --data back");
    assert_eq!(database.json("audit verify --data back")["head"], head);
    assert_eq!(database.json("balance K-1 --on 2024-04-03 --data back")["energy"]["owed"], "50000.00");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_password_is_never_printed() {
    let server = Server::given();
    let desk = server.desk();
    let url = desk.data.clone();
    let password = url.split(['@', ':']).nth(2).unwrap();
    let mut said = vec![desk.fails(1, "invoice list"), desk.ok("--help"), desk.fails(2, "invoice list --nonsense")];
    let mistakes = [
        url.replace(password, &format!("{password}0")),
        url.replace("/store_", "/nowhere_"),
        url.replace("root.crt", "stranger.crt"),
        url.replace("verify-full", "sometimes"),
        url.replace("postgres://", "postgress://"),
    ];
    for mistake in mistakes {
        let ran = desk.run(&format!("invoice list --json --data '{mistake}'"));
        assert_ne!(ran.code, 0, "{mistake}");
        said.extend([ran.out, ran.err]);
    }
    said.push(desk.fails(2, &format!("invoice list '{url}'")));
    let desk = desk.init();
    let daemon = Daemon::spawn(desk.command("serve --tick-at 00:00"));
    said.extend([daemon.line("serving"), daemon.line("tick done"), daemon.stop(), desk.ok("audit export")]);
    for text in said {
        assert!(!text.contains(password), "{text}");
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn sixteen_commands_at_once_on_postgresql_are_applied_once_each() {
    let server = Server::given();
    sixteen_payments_are_applied_once_each(&server.desk().init().with_march(1));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn several_daemons_share_a_database_and_bill_each_contract_once() {
    let server = Server::given();
    let desk = server.desk().init().with_march(20);
    let daemons = [0; 3].map(|_| Daemon::spawn(desk.command("serve --tick-at 00:00")));
    for daemon in daemons {
        // One that starts late finds the day ticked.
        let mut lines = std::iter::repeat_with(|| daemon.line("tick"));
        let end = lines.find(|line| !line.contains("started") && !line.contains("WARN")).unwrap();
        assert!(end.contains("tick done") || end.contains("ticked already"), "{end}");
        daemon.stop();
    }
    assert_billed_once(&events(&desk), 20, MARCH_NET);
    desk.ok("audit verify");
}

/// Starts two workers, and leaves them frozen with the first invoice issued and the last one not.
fn workers_in_mid_run(desk: &Desk) -> [Child; 2] {
    let is_issued = |serial: u32| desk.run(&format!("invoice show 2024-{serial:06}")).code == 0;
    let mut workers = ["one", "two"].map(|name| spawn(desk.command(&format!("{TICK} --actor {name}"))));
    loop {
        std::thread::sleep(Duration::from_millis(20));
        assert!(workers.iter_mut().all(|worker| worker.try_wait().unwrap().is_none()));
        workers.iter().for_each(|worker| signal(worker, "STOP"));
        if is_issued(1) {
            assert!(!is_issued(SITES));
            return workers;
        }
        workers.iter().for_each(|worker| signal(worker, "CONT"));
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_worker_finishes_the_chunks_of_one_that_was_killed() {
    let server = Server::given();
    let desk = with_monthly_sites(server.desk().init(), SITES);
    let [mut killed, survivor] = workers_in_mid_run(&desk);
    killed.kill().unwrap();
    assert_eq!(finish(killed).code, -1);
    signal(&survivor, "CONT");
    let ran = finish(survivor);
    assert_eq!(ran.code, 0, "{}", ran.err);
    assert_billed_once(&events(&desk), SITES, MONTHLY_NET);
    desk.ok("audit verify");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn workers_ride_out_a_crash_of_the_database() {
    let server = Server::given();
    let desk = with_monthly_sites(server.desk().init(), SITES);
    let workers = workers_in_mid_run(&desk);
    server.control("restart");
    workers.iter().for_each(|worker| signal(worker, "CONT"));
    for ran in workers.map(finish) {
        assert_eq!(ran.code, 0, "{}", ran.err);
    }
    assert_billed_once(&events(&desk), SITES, MONTHLY_NET);
    desk.ok("audit verify");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_user_removed_by_another_process_on_postgresql_loses_sessions_and_tokens_at_once() {
    let server = Server::given();
    crate::web::removal_ends_access(server.desk().init());
}
