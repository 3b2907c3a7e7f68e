//! What one command has to hand: its flags, its terminal, and the store once it asks for it.

use std::any::TypeId;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use chrono::Utc;
use clap::ArgMatches;
use clap::parser::ValueSource;
use dohovir_domain::{Action, ContractId, Day, say};
use dohovir_files::Input;
use dohovir_store::Books;
use dohovir_store::{Address, Opened};
use parking_lot::Mutex;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::reply::{Page, Reply};
use super::{GRAMMAR, Global, Terminal};
use crate::failure::Failure;
use crate::office::{Inquiry, Key, Office, Outcome, Request};
use crate::server::Daemon;

const LOCK_RETRY: Duration = Duration::from_millis(10);
const QUIET_WAIT: Duration = Duration::from_secs(3);

pub struct Session<'a> {
    pub global: &'a Global,
    pub terminal: &'a dyn Terminal,
    matches: &'a ArgMatches,
    held: Option<&'a Office>,
    opened: OnceLock<Office>,
    /// The SHA-256 of each file read, if the command has a key.
    files: Mutex<Vec<[u8; 32]>>,
    /// Whether the command has asked for its day, and for its key.
    dated: AtomicBool,
    keyed: AtomicBool,
    consulted: Mutex<Vec<Books>>,
    notes: Mutex<Vec<String>>,
    /// The `serve` that turned out to hold the store.
    daemon: Mutex<Option<Daemon>>,
}

impl<'a> Session<'a> {
    pub fn new(
        global: &'a Global,
        matches: &'a ArgMatches,
        terminal: &'a dyn Terminal,
        held: Option<&'a Office>,
    ) -> Self {
        let (opened, files, dated, keyed, consulted, notes, daemon) = Default::default();
        Session { global, terminal, matches, held, opened, files, dated, keyed, consulted, notes, daemon }
    }

    /// Runs the command, and again if the store repaired itself under it.
    pub fn run(&self, command: impl Fn() -> Result<Reply, Failure>) -> Result<Reply, Failure> {
        let attempt = || {
            self.files.lock().clear();
            command()
        };
        match (
            self.held,
            self.held.map_or_else(attempt, |office| office.store.link().retrying(attempt)),
            self.opened.get(),
        ) {
            (None, Err(Failure::Fault(_)), Some(office)) if office.store.link().had_setback() => {
                office.store.link().retrying(attempt)
            }
            (_, result, _) => result,
        }
    }

    /// What the store repaired, and what the rules had to tell.
    pub fn take_notes(&self) -> Vec<String> {
        let mut notes = self.held.or(self.opened.get()).map(|office| office.store.link().repairs()).unwrap_or_default();
        notes.append(&mut self.notes.lock());
        notes.extend(self.consulted.lock().drain(..).flat_map(|books| books.take_notes()).map(|note| note.en));
        notes
    }

    /// Every command takes these flags, so one that had no use for them says so.
    pub fn note_unused_flags(&self) {
        let Global { on, known_at, key, .. } = self.global;
        let flags = [
            ("--on", on.is_some(), &self.dated),
            ("--known-at", known_at.is_some(), &self.dated),
            ("--key", key.is_some(), &self.keyed),
        ];
        let unused = flags.into_iter().filter(|(_, given, used)| *given && !used.load(Ordering::Relaxed));
        self.notes.lock().extend(unused.map(|(flag, ..)| format!("{flag} changes nothing in this command")));
    }

    /// Whether the store was named, by flag or by the environment.
    pub fn names_store(&self) -> bool {
        self.matches.value_source("data") != Some(ValueSource::DefaultValue)
    }

    pub fn address(&self) -> Result<Address, Failure> {
        self.global.data.parse().map_err(|fault: dohovir_store::Fault| Failure::Usage(fault.to_string().into()))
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
    fn open(&self, create: bool) -> Result<Option<&Office>, Failure> {
        if let Some(office) = self.held.or(self.opened.get()) {
            return Ok(Some(office));
        }
        let (address, started, mut told) = (self.address()?, Instant::now(), false);
        loop {
            match dohovir_store::open(&address, create)? {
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

    /// The store, if there is one and a supplier has been set up in it.
    fn existing(&self) -> Result<Option<&Office>, Failure> {
        let Some(office) = self.open(false)? else { return Ok(None) };
        Ok((office.store.link().head()?.position > 0).then_some(office))
    }

    pub fn office(&self) -> Result<&Office, Failure> {
        let address = self.address()?;
        self.existing()?.ok_or_else(|| {
            Failure::Fault(format!(
                "there is no store at {address}. Make one with `dohovir init SUPPLIER.toml`, name another with --data, or try `dohovir demo`"
            ))
        })
    }

    /// For a command that sets a store up. A dry run makes none.
    pub fn new_office(&self) -> Result<&Office, Failure> {
        match self.open(!self.global.dry_run)? {
            Some(office) => Ok(office),
            None => Office::in_memory().map(|office| self.opened.get_or_init(|| office)),
        }
    }

    fn plain_request(&self) -> Request {
        self.dated.store(true, Ordering::Relaxed);
        let today = self.held.map_or_else(|| Day::at(Utc::now()), Office::today);
        let Global { on, known_at, dry_run, actor, .. } = self.global.clone();
        let day = on.or(known_at.map(Day::at)).unwrap_or(today);
        Request { day, actor: actor.unwrap_or_else(|| self.terminal.user()), key: None, dry_run, known_at }
    }

    /// Ask for it after the command's files, since a key covers them.
    pub fn request(&self) -> Result<Request, Failure> {
        if self.global.known_at.is_some() {
            return Err(Failure::Usage(say!("--known-at is for queries only.", "--known-at стосується лише запитів.")));
        }
        self.keyed.store(true, Ordering::Relaxed);
        let key = self.global.key.clone().map(|text| Key { text, request: self.fingerprint() });
        Ok(Request { key, ..self.plain_request() })
    }

    /// The command and its arguments in a fixed order, with each file by its content. It is stored: it must not change.
    fn fingerprint(&self) -> String {
        let (mut command, mut matches, mut words) = (&*GRAMMAR, self.matches, Vec::new());
        while let Some((inner, inner_matches)) =
            matches.subcommand().and_then(|(name, inner)| Some((command.find_subcommand(name)?, inner)))
        {
            words.push(inner.get_name().to_owned());
            (command, matches) = (inner, inner_matches);
        }
        let mut given: Vec<String> = Vec::new();
        for argument in command
            .get_arguments()
            .filter(|one| !one.is_global_set() && one.get_value_parser().type_id() != TypeId::of::<PathBuf>())
        {
            let id = argument.get_id().as_str();
            let values = matches.get_raw(id).filter(|_| matches.value_source(id) == Some(ValueSource::CommandLine));
            given.extend(values.into_iter().flatten().map(|value| format!("{id}={}", value.to_string_lossy())));
        }
        given.sort();
        words.extend(given.into_iter().chain(self.global.on.map(|day| format!("on={day}"))));
        words.extend(self.files.lock().iter().map(hex::encode));
        hex::encode(Sha256::digest(words.join("\0")))
    }

    pub fn input(&self, path: &Path) -> Result<Input, Failure> {
        let input = self.terminal.input(path)?;
        if self.global.key.is_some() {
            self.files.lock().push(input.sha256()?);
        }
        Ok(input)
    }

    pub fn inputs(&self, paths: &[PathBuf]) -> Result<Vec<Input>, Failure> {
        paths.iter().map(|path| self.input(path)).collect()
    }

    pub fn progress(&self) -> impl Fn(u64, u64) + Sync + use<'a> {
        let terminal = self.terminal;
        move |done, total| terminal.progress(done, total)
    }

    pub fn inquiry(&self) -> Result<Inquiry, Failure> {
        self.consult(self.office()?)
    }

    /// For a query that the built-in offers and rates can answer where there is no store.
    pub fn inquiry_or_built_in(&self) -> Result<Inquiry, Failure> {
        match self.existing()? {
            Some(office) => self.consult(office),
            None => Office::built_in().and_then(|office| self.consult(&office)),
        }
    }

    fn consult(&self, office: &Office) -> Result<Inquiry, Failure> {
        let inquiry = office.inquire(&self.plain_request())?;
        self.consulted.lock().push(inquiry.books.clone());
        Ok(inquiry)
    }

    /// Answers with the value as JSON, or with the page that `write` makes of it.
    pub fn reply<T: Serialize>(&self, value: &T, write: impl FnOnce(&mut Page)) -> Result<Reply, Failure> {
        if self.global.json {
            return serde_json::to_vec_pretty(value).map(Reply::Json).map_err(Failure::fault);
        }
        let mut page = Page::default();
        write(&mut page);
        Ok(Reply::Page(page))
    }

    /// Runs a use case that records, and tells its outcome.
    pub fn command(&self, run: impl FnOnce(&Office, &Request) -> Result<Outcome, Failure>) -> Result<Reply, Failure> {
        let request = self.request()?;
        self.tell(run(self.office()?, &request)?)
    }

    pub fn act(&self, id: &ContractId, action: Action) -> Result<Reply, Failure> {
        self.command(|office, request| office.act(request, id, action))
    }

    pub fn tell(&self, Outcome { said, next, mut json, notes, events }: Outcome) -> Result<Reply, Failure> {
        self.notes.lock().extend(notes.into_iter().map(|note| note.en));
        json.insert("said".into(), serde_json::json!(said));
        self.reply(&json, |page| {
            page.lines(&said).or_say("That holds already; nothing is recorded.");
            match next {
                _ if self.global.dry_run => {
                    page.say(format!("Dry run: {events} event(s) would be recorded, and none is."))
                }
                Some(command) => page.next(command),
                None => page,
            };
        })
    }
}
