//! What only PostgreSQL has: URLs, TLS, several processes and broken connections.
//!
//! A test that needs a server is ignored, and needs `DOHOVIR_TEST_POSTGRES` to hold what `.ci/postgres start` prints.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicI64, AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::thread;

use pollster::block_on;

use super::pool::Pool;
use crate::backend::tests::sample::{self, Model, commit, create, reopen};
use crate::backend::{Address, Batch, Opened, open};

/// A schema of its own for one test, dropped with this value.
pub struct Schema {
    name: String,
    url: String,
    admin: Arc<Pool>,
}

impl Schema {
    pub fn new() -> Self {
        static MADE: AtomicU32 = AtomicU32::new(0);
        let server = std::env::var("DOHOVIR_TEST_POSTGRES").expect("DOHOVIR_TEST_POSTGRES must name a server");
        let name = format!("test_{}_{}", std::process::id(), MADE.fetch_add(1, SeqCst));
        let joint = if server.contains('?') { '&' } else { '?' };
        let url = format!("{server}{joint}options=-csearch_path%3D{name}");
        let schema = Self { admin: block_on(Pool::new(&url.parse().unwrap())).unwrap(), name, url };
        schema.run(&format!("CREATE SCHEMA {}", schema.name));
        schema
    }

    pub fn address(&self) -> Address {
        self.address_with("")
    }

    fn address_with(&self, parameters: &str) -> Address {
        format!("{}&application_name={}&{parameters}", self.url, self.name).parse().unwrap()
    }

    fn run(&self, sql: &str) -> Vec<tokio_postgres::Row> {
        block_on(self.admin.read(sql, &[])).unwrap()
    }

    /// Ends the connections of this test's stores, as a restart of the server would.
    fn cut_connections(&self) {
        let name = &self.name;
        self.run(&format!(
            "SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE application_name = '{name}'"
        ));
    }

    /// The URL's `HOST:PORT`.
    fn socket(&self) -> &str {
        self.url.split_once('@').unwrap().1.split_once('/').unwrap().0
    }
}

impl Drop for Schema {
    fn drop(&mut self) {
        drop(block_on(self.admin.read(&format!("DROP SCHEMA {} CASCADE", self.name), &[])));
    }
}

fn fault_of(address: &Address) -> String {
    open(address, true).err().unwrap().to_string()
}

#[test]
fn an_address_is_shown_without_its_password() {
    for (url, shown) in [
        ("postgres://book:s3cret@db.example/billing", "postgres://book@db.example:5432/billing"),
        ("postgresql://one:1,[::1]:2/b?user=book&password=s3cret&sslmode=verify-ca", "postgres://book@one:1,[::1]:2/b"),
        ("postgres://book:s3cret%40/:@%2Frun/b", "postgres://book@%2Frun:5432/b"),
    ] {
        let address: Address = url.parse().unwrap();
        assert_eq!(address.to_string(), shown);
        assert!(!format!("{address:?}").contains("s3cret"));
    }
}

#[test]
fn a_bad_url_is_refused_without_a_part_of_its_password() {
    for (url, cause) in [
        ("postgres://book:a@s3cret@db.example/b", "%40"),
        ("postgres://book:a?s3cret@db.example/b", "%3F"),
        ("postgres://db.example:5432/b?password=a@s3cret", "%40"),
        ("postgres://db.example/b?password=a&s3cret=b", "unknown"),
        ("postgres://book:s3cret/b", "port"),
        ("postgres://book:s3cret@/b", "no host"),
        ("postgres://book:s3cret@db.example/b?sslmode=yes", "verify-full"),
        ("postgres://book:s3cret@db.example/b?sslmode=require&sslrootcert=system", "needs sslmode=verify-full"),
        ("postgress://book:s3cret@db.example/b", "postgresql://"),
    ] {
        let fault = url.parse::<Address>().unwrap_err().to_string();
        assert!(fault.contains(cause) && !fault.contains("s3cret"), "{url}: {fault}");
    }
}

#[test]
fn a_server_that_hangs_up_is_named_with_the_remedy() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let socket = listener.local_addr().unwrap();
    let server = thread::spawn(move || drop(listener.accept()));
    let fault = fault_of(&format!("postgres://book:s3cret@{socket}/b").parse().unwrap());
    server.join().unwrap();
    assert!(fault.contains(&format!("book@{socket}/b")) && fault.contains("server is running"), "{fault}");
    assert!(!fault.contains("s3cret"));
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn a_wrong_password_is_not_shown() {
    let schema = Schema::new();
    let fault = fault_of(&schema.address_with("password=s3cret"));
    assert!(fault.contains("Check the user and the password") && !fault.contains("s3cret"), "{fault}");
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn sslmode_decides_whether_the_connection_is_encrypted() {
    let schema = Schema::new();
    let modes = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
    for (mode, expected) in modes.into_iter().zip([false, false, true, true, true, true]) {
        let pool = block_on(Pool::new(&format!("{}&sslmode={mode}", schema.url).parse().unwrap())).unwrap();
        let rows = block_on(pool.read("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()", &[])).unwrap();
        assert_eq!(rows[0].get::<_, bool>(0), expected, "{mode}");
    }
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn a_certificate_must_come_from_the_named_authority_and_for_verify_full_bear_the_hosts_name() {
    let schema = Schema::new();
    let root = schema.url.split(['?', '&']).find(|parameter| parameter.starts_with("sslrootcert=")).unwrap();
    let stranger = root.replace("root.crt", "stranger.crt");
    for mode in ["require", "verify-ca", "verify-full"] {
        let fault = fault_of(&schema.address_with(&format!("sslmode={mode}&{stranger}")));
        assert!(fault.contains("UnknownIssuer") && fault.contains("Check sslmode"), "{fault}");
    }
    assert!(fault_of(&schema.address_with("sslrootcert=system")).contains("UnknownIssuer"));
    assert!(fault_of(&schema.address_with(&root.replace("root.crt", "none.crt"))).contains("Name a readable PEM file"));
    create(&schema.address_with(&root.replace("root.crt", "server.crt")));

    let (host, _) = schema.socket().split_once(':').unwrap();
    let by_another_name = format!("{}&hostaddr={host}", schema.url.replacen(&format!("@{host}"), "@other.example", 1));
    assert!(fault_of(&by_another_name.parse().unwrap()).contains("not valid for name"));
    create(&format!("{by_another_name}&sslmode=verify-ca").parse().unwrap());
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn tables_are_made_once_and_only_when_asked_for() {
    let schema = Schema::new();
    assert!(matches!(open(&schema.address(), false), Ok(Opened::Absent)));
    thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(|| create(&schema.address())))));
    let mut model = Model::new(1);
    model.commit(&*create(&schema.address()), 3, 10, 3);
    model.assert_same(&*create(&schema.address()));
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn a_newer_format_is_refused() {
    let schema = Schema::new();
    create(&schema.address());
    schema.run("UPDATE dohovir_store SET format = 2");
    assert!(fault_of(&schema.address()).contains("has format 2"));
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn a_changed_or_deleted_row_of_events_is_a_fault() {
    for damage in [
        "UPDATE dohovir_events SET chunk = set_byte(chunk, 60, get_byte(chunk, 60) # 1) WHERE last_position = 2",
        "DELETE FROM dohovir_events WHERE last_position = 2",
    ] {
        let schema = Schema::new();
        let (store, mut model) = (create(&schema.address()), Model::new(2));
        (0..3).for_each(|_| model.commit(&*store, 1, 100, 0));
        schema.run(damage);
        let faults =
            [block_on(store.events(&[2])).err(), sample::all_events(&*store).err(), block_on(store.scrub()).err()];
        assert!(faults.into_iter().all(|fault| fault.unwrap().to_string().contains("event 2 is missing or damaged")));
    }
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn a_database_that_goes_back_in_time_stops_the_process_that_saw_more() {
    let schema = Schema::new();
    let store = create(&schema.address());
    Model::new(3).commit(&*store, 3, 10, 0);
    schema.run("UPDATE dohovir_store SET position = 0");
    assert!(block_on(store.head()).unwrap_err().to_string().contains("had 3 events and now has 0"));
    assert!(block_on(store.writer()).is_err());
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn processes_take_turns_at_one_chain() {
    let schema = Schema::new();
    let model = Mutex::new(Model::new(4));
    let work = || {
        let store = create(&schema.address());
        for _ in 0..10 {
            let mut writer = block_on(store.writer()).unwrap();
            let batch = model.try_lock().unwrap().batch(2, 50, 5);
            block_on(writer.commit(batch.clone())).unwrap();
            model.try_lock().unwrap().apply(&batch);
        }
    };
    thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(work))));
    model.into_inner().unwrap().assert_same(&*reopen(&schema.address()).unwrap());
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn a_claim_binds_other_processes_until_it_is_dropped_or_its_holder_dies() {
    let schema = Schema::new();
    let (one, other) = (create(&schema.address()), create(&schema.address()));
    let held = block_on(one.try_claim("tick")).unwrap().unwrap();
    assert!(block_on(other.try_claim("tick")).unwrap().is_none());
    drop(held);
    let _held = block_on(other.try_claim("tick")).unwrap().unwrap();
    assert!(block_on(one.try_claim("tick")).unwrap().is_none());
    schema.cut_connections();
    assert!(block_on(one.try_claim("tick")).unwrap().is_some());
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn a_writer_that_lost_its_lock_goes_on_only_if_nobody_wrote_meanwhile() {
    let schema = Schema::new();
    let (store, mut model) = (create(&schema.address()), Model::new(5));
    let mut writer = block_on(store.writer()).unwrap();
    schema.cut_connections();
    let batch = model.batch(2, 10, 2);
    model.apply(&batch);
    block_on(writer.commit(batch)).unwrap();

    schema.cut_connections();
    model.commit(&*create(&schema.address()), 0, 0, 2);
    assert!(block_on(writer.commit(model.batch(1, 10, 2))).unwrap_err().was_overtaken());
    drop(writer);
    model.commit(&*store, 1, 10, 2);
    model.assert_same(&*store);
}

/// Passes connections on to the server, and hangs up in place of the reply at which the countdown reaches zero.
fn start_relay(server: String, countdown: Arc<AtomicI64>, on_cut: impl Fn() + Send + Sync + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (socket, on_cut) = (listener.local_addr().unwrap().to_string(), Arc::new(on_cut));
    thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let mut server = TcpStream::connect(&server).unwrap();
            let (mut questions, mut to_server) = (client.try_clone().unwrap(), server.try_clone().unwrap());
            thread::spawn(move || (io::copy(&mut questions, &mut to_server), to_server.shutdown(Shutdown::Both)));
            let (countdown, on_cut) = (countdown.clone(), on_cut.clone());
            thread::spawn(move || {
                let mut reply = [0; 1 << 16];
                while let Ok(size @ 1..) = server.read(&mut reply) {
                    if countdown.fetch_sub(1, SeqCst) == 0 {
                        drop(server.shutdown(Shutdown::Both));
                        on_cut();
                        break;
                    }
                    drop(client.write_all(&reply[..size]));
                }
                client.shutdown(Shutdown::Both)
            });
        }
    });
    socket
}

#[test]
#[ignore = "needs a PostgreSQL server"]
fn whichever_reply_is_lost_a_commit_is_recorded_once_if_and_only_if_it_says_so() {
    for another_writes in [false, true] {
        let schema = Schema::new();
        let (other, countdown) = (create(&schema.address()), Arc::new(AtomicI64::new(-1)));
        let socket = start_relay(schema.socket().into(), countdown.clone(), move || {
            if another_writes {
                let mut writer = block_on(other.writer()).unwrap();
                let after = block_on(other.head()).unwrap().position;
                block_on(writer.commit(Batch { after, ..Batch::default() })).unwrap();
            }
        });
        let store = create(&schema.url.replacen(schema.socket(), &socket, 1).parse().unwrap());
        let (mut model, mut overtaken) = (Model::new(6), 0);
        for lost_reply in 0.. {
            let batch = model.batch(2, 10, 2);
            countdown.store(lost_reply, SeqCst);
            match commit(&*store, batch.clone()) {
                Ok(()) => model.apply(&batch),
                Err(fault) if fault.was_overtaken() => overtaken += 1,
                Err(fault) => panic!("{fault}"),
            }
            let none_was_lost = countdown.swap(-1, SeqCst) >= 0;
            model.assert_same(&*store);
            if none_was_lost {
                break;
            }
        }
        assert_eq!(overtaken > 0, another_writes);
    }
}
