//! What one run of an operation has to hand: its flags, its caller, and the store once it asks for it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use chrono::Utc;
use dohovir_domain::{Day, Text, say};
use dohovir_files::{FileFlags, Input, ReadOptions, Reading};
use dohovir_store::Books;
use parking_lot::Mutex;
use sha2::{Digest, Sha256};

use super::common::CommonFlags;
use super::terminal::Terminal;
use crate::failure::Failure;
use crate::inquiry::{Audience, Inquiry};
use crate::layouts::saved;
use crate::office::{Key, Occasion, Office};
use crate::outcome::{Details, Outcome, Receipt};

/// Gives a call its store. The command line opens one only when an operation asks for it.
pub trait StoreSource: Sync {
    /// The store, if it is open already.
    fn opened(&self) -> Option<&Office>;

    /// None if there is no store at that place.
    fn open(&self) -> Result<Option<&Office>, Failure>;

    fn create(&self) -> Result<Option<&Office>, Failure>;

    /// Where it is, for a message.
    fn place(&self) -> Result<String, Failure>;
}

impl StoreSource for Office {
    fn opened(&self) -> Option<&Office> {
        Some(self)
    }

    fn open(&self) -> Result<Option<&Office>, Failure> {
        Ok(Some(self))
    }

    fn create(&self) -> Result<Option<&Office>, Failure> {
        Ok(Some(self))
    }

    fn place(&self) -> Result<String, Failure> {
        Ok("this server".into())
    }
}

/// What tells a repeat of a request from another request, under one idempotency key.
#[derive(Clone, Debug, Default)]
pub struct Repeatable(Vec<String>);

impl Repeatable {
    /// `values` are the fields that the caller gave, as typed, but for paths. The result is stored: it must not change.
    pub fn new<'a>(name: &str, values: impl Iterator<Item = (&'a str, String)>, flags: &CommonFlags) -> Repeatable {
        let mut given: Vec<String> = values.map(|(field, text)| format!("{field}={text}")).collect();
        given.sort();
        let day = flags.on.map(|day| format!("on={day}"));
        Repeatable(name.split(' ').map(String::from).chain(given).chain(day).collect())
    }

    /// Each file counts by its content.
    fn digest(&self, files: &[[u8; 32]]) -> String {
        let words: Vec<String> = self.0.iter().cloned().chain(files.iter().map(hex::encode)).collect();
        hex::encode(Sha256::digest(words.join("\0")))
    }
}

pub struct Call<'a> {
    pub terminal: &'a dyn Terminal,
    store: &'a dyn StoreSource,
    flags: CommonFlags,
    actor: Option<String>,
    audience: Audience,
    key: Option<(String, Repeatable)>,
    /// The store of a dry run that would have made one.
    imagined: OnceLock<Office>,
    /// The SHA-256 of each file read, if the call has a key.
    files: Mutex<Vec<[u8; 32]>>,
    opened: Mutex<Vec<Input>>,
    asked_for_day: AtomicBool,
    asked_for_key: AtomicBool,
    consulted: Mutex<Vec<Books>>,
    notes: Mutex<Vec<Text>>,
}

impl<'a> Call<'a> {
    pub fn new(store: &'a dyn StoreSource, terminal: &'a dyn Terminal, flags: CommonFlags) -> Call<'a> {
        Call {
            terminal,
            store,
            flags,
            actor: None,
            audience: Audience::Staff,
            key: None,
            imagined: OnceLock::new(),
            files: Mutex::default(),
            opened: Mutex::default(),
            asked_for_day: AtomicBool::default(),
            asked_for_key: AtomicBool::default(),
            consulted: Mutex::default(),
            notes: Mutex::default(),
        }
    }

    /// Names who acts, in place of the terminal's user.
    pub fn by(self, actor: Option<String>) -> Call<'a> {
        Call { actor, ..self }
    }

    pub fn for_audience(self, audience: Audience) -> Call<'a> {
        Call { audience, ..self }
    }

    pub fn is_for_staff(&self) -> bool {
        self.audience == Audience::Staff
    }

    pub fn with_key(self, key: Option<String>, request: Repeatable) -> Call<'a> {
        Call { key: key.map(|text| (text, request)), ..self }
    }

    pub fn is_dry_run(&self) -> bool {
        self.flags.dry_run
    }

    pub fn looks_at_the_past(&self) -> bool {
        self.flags.known_at.is_some()
    }

    pub fn has_key(&self) -> bool {
        self.key.is_some()
    }

    /// Runs `work` again if the store repaired itself under it.
    pub(super) fn retrying<T>(&self, work: impl Fn() -> Result<T, Failure>) -> Result<T, Failure> {
        let attempt = || {
            self.files.lock().clear();
            self.opened.lock().clear();
            work()
        };
        if let Some(office) = self.store.opened() {
            return office.store.link().retrying(attempt);
        }
        match (attempt(), self.store.opened()) {
            (Err(Failure::Fault(_)), Some(office)) if office.store.link().had_setback() => {
                office.store.link().retrying(attempt)
            }
            (result, _) => result,
        }
    }

    pub(super) fn note(&self, note: Text) {
        self.notes.lock().push(note);
    }

    /// Every command takes these flags, so one that had no use for them says so.
    pub fn note_unused_flags(&self) {
        let flags = [
            ("--on", self.flags.on.is_some(), &self.asked_for_day),
            ("--known-at", self.looks_at_the_past(), &self.asked_for_day),
            ("--key", self.has_key(), &self.asked_for_key),
        ];
        for (flag, ..) in flags.into_iter().filter(|(_, given, used)| *given && !used.load(Ordering::Relaxed)) {
            self.note(say!("{flag} changes nothing in this command", "{flag} у цій команді нічого не змінює"));
        }
    }

    /// What the rules had to tell.
    pub fn take_notes(&self) -> Vec<Text> {
        let mut notes = std::mem::take(&mut *self.notes.lock());
        notes.extend(self.consulted.lock().drain(..).flat_map(|books| books.take_notes()));
        notes
    }

    /// The store, if there is one and a supplier has been set up in it.
    fn existing(&self) -> Result<Option<&'a Office>, Failure> {
        let Some(office) = self.store.open()? else { return Ok(None) };
        Ok((office.store.link().head()?.position > 0).then_some(office))
    }

    pub fn office(&self) -> Result<&'a Office, Failure> {
        match self.existing()? {
            Some(office) => Ok(office),
            None => Err(Failure::Fault(format!(
                "there is no store at {}. Make one with `dohovir init SUPPLIER.toml`, name another with --data, or try `dohovir demo`",
                self.store_place()?
            ))),
        }
    }

    /// For an operation that sets a store up. A dry run makes none.
    pub fn new_office(&self) -> Result<&Office, Failure> {
        let opened = if self.is_dry_run() { self.store.open() } else { self.store.create() }?;
        Ok(opened.unwrap_or_else(|| self.imagined.get_or_init(Office::in_memory)))
    }

    pub fn store_place(&self) -> Result<String, Failure> {
        self.store.place()
    }

    fn occasion_without_key(&self) -> Occasion {
        self.asked_for_day.store(true, Ordering::Relaxed);
        let CommonFlags { on, known_at, dry_run } = self.flags;
        let today = || self.store.opened().map_or_else(|| Day::at(Utc::now()), Office::today);
        let day = on.or(known_at.map(Day::at)).unwrap_or_else(today);
        let actor = self.actor.clone().unwrap_or_else(|| self.terminal.user());
        Occasion { day, actor, key: None, dry_run, known_at }
    }

    /// For an operation that records. Ask for it after the files, since a key covers them.
    pub fn occasion(&self) -> Result<Occasion, Failure> {
        if self.looks_at_the_past() {
            return Err(Failure::Usage(say!("--known-at is for queries only.", "--known-at стосується лише запитів.")));
        }
        self.asked_for_key.store(true, Ordering::Relaxed);
        let key = |(text, request): &(String, Repeatable)| Key {
            text: text.clone(),
            request: request.digest(&self.files.lock()),
        };
        Ok(Occasion { key: self.key.as_ref().map(key), ..self.occasion_without_key() })
    }

    /// Does `work` on the business day, under the write lock, in one commit.
    pub fn record<T: Details>(
        &self,
        work: impl FnOnce(&mut Books, Day) -> Result<Outcome<T>, Failure>,
    ) -> Result<Receipt<T>, Failure> {
        let occasion = self.occasion()?;
        self.office()?.write(&occasion, |books| work(books, occasion.day))
    }

    pub fn input(&self, path: &Path) -> Result<Input, Failure> {
        let input = self.terminal.input(path)?.afresh();
        self.opened.lock().push(input.clone());
        if self.has_key() {
            self.files.lock().push(input.sha256()?);
        }
        Ok(input)
    }

    pub fn inputs(&self, paths: &[PathBuf]) -> Result<Vec<Input>, Failure> {
        paths.iter().map(|path| self.input(path)).collect()
    }

    /// What the flags settle about files, with the saved layout that they name.
    pub fn options(&self, flags: &impl FileFlags) -> Result<ReadOptions, Failure> {
        let options = flags.options();
        let Some(name) = &options.layout else { return Ok(options) };
        let saved = saved::find(&self.office()?.store.read()?, name)?;
        Ok(options.over(saved.options()))
    }

    /// How its files were read. Only a dry run shows their first rows.
    pub(super) fn readings(&self) -> Vec<Reading> {
        let mut readings: Vec<Reading> = self.opened.lock().drain(..).flat_map(|input| input.readings()).collect();
        readings.iter_mut().filter(|_| !self.is_dry_run()).for_each(|reading| reading.first_rows.clear());
        readings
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
            None => self.consult(&Office::built_in()?),
        }
    }

    fn consult(&self, office: &Office) -> Result<Inquiry, Failure> {
        let inquiry = Inquiry { audience: self.audience.clone(), ..office.inquire(&self.occasion_without_key())? };
        self.consulted.lock().push(inquiry.books.clone());
        Ok(inquiry)
    }
}
