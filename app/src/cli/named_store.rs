//! The store that `--data` names, opened when a command first asks for it.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use chrono::Utc;
use dohovir_office::operation::{StoreSource, Terminal};
use dohovir_office::{Failure, Office};
use dohovir_store::Address;
use dohovir_store::{Fault, Opened};
use parking_lot::Mutex;

use crate::server::Daemon;

const LOCK_RETRY: Duration = Duration::from_millis(10);
const QUIET_WAIT: Duration = Duration::from_secs(3);

pub struct NamedStore<'a> {
    name: &'a str,
    terminal: &'a dyn Terminal,
    /// That of the daemon which runs this command.
    held: Option<&'a Office>,
    opened: OnceLock<Office>,
    /// The `serve` that turned out to hold the store.
    daemon: Mutex<Option<Daemon>>,
}

impl<'a> NamedStore<'a> {
    pub fn new(name: &'a str, terminal: &'a dyn Terminal, held: Option<&'a Office>) -> NamedStore<'a> {
        NamedStore { name, terminal, held, opened: OnceLock::new(), daemon: Mutex::default() }
    }

    pub fn address(&self) -> Result<Address, Failure> {
        self.name.parse().map_err(|fault: Fault| Failure::Usage(fault.to_string().into()))
    }

    /// The daemon that is to run this command instead, if opening the store failed because it holds it.
    pub fn take_daemon(&self) -> Option<Daemon> {
        self.daemon.lock().take()
    }

    /// For a command that cannot be passed to a daemon: where one holds the store, `open` is refused.
    pub fn alone<T>(&self, open: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
        if self.held.is_some() {
            return Err(Daemon::in_the_way(&self.address()?, std::process::id()));
        }
        open().inspect_err(|_| drop(self.take_daemon()))
    }

    /// Waits while another command holds the store. Fails if `serve` does, and keeps the way to it.
    fn wait_for(&self, open: impl Fn(&Address) -> Result<Opened, Fault>) -> Result<Option<&Office>, Failure> {
        if let Some(office) = self.opened() {
            return Ok(Some(office));
        }
        let (address, started, mut told) = (self.address()?, Instant::now(), false);
        loop {
            match open(&address)? {
                Opened::Ready(backend) => {
                    return Ok(Some(self.opened.get_or_init(|| Office::new(backend, Arc::new(Utc::now)))));
                }
                Opened::Absent => return Ok(None),
                Opened::Busy => {}
            }
            if let Some(daemon) = Daemon::of(&address)? {
                let refusal = Daemon::in_the_way(&address, daemon.process);
                *self.daemon.lock() = Some(daemon);
                return Err(refusal);
            }
            if !told && started.elapsed() > QUIET_WAIT {
                self.terminal.err(&format!("note: waiting for another process to finish with {address}\n"));
                told = true;
            }
            std::thread::sleep(LOCK_RETRY);
        }
    }
}

impl StoreSource for NamedStore<'_> {
    fn opened(&self) -> Option<&Office> {
        self.held.or(self.opened.get())
    }

    fn open(&self) -> Result<Option<&Office>, Failure> {
        self.wait_for(|address| dohovir_store::open(address, false))
    }

    fn create(&self) -> Result<Option<&Office>, Failure> {
        self.wait_for(|address| dohovir_store::open(address, true))
    }

    fn place(&self) -> Result<String, Failure> {
        Ok(self.address()?.to_string())
    }
}
