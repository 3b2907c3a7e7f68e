//! sled, as a table of numbered slots.
//!
//! What is read from a slot proves nothing: a damaged sled may give an old value, or none. Callers check it against a
//! checksum that they got elsewhere.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io, thread};

use sled::IVec;

use super::Trouble;
use super::containment::{caught, watched};
use super::disk::{self, DATABASE, Disk};

/// Unpacked pages and chunks have caches of their own.
const CACHE_BYTES: u64 = 32 << 20;
/// sled splits a leaf that has more keys than this.
const KEYS_IN_A_LEAF: usize = 16;
const LOCK_TRIES: u32 = 5000;

/// A slot and its new value. An empty value frees the space.
pub type Put = (u64, IVec);

pub struct Database {
    /// None only while it is being dropped.
    sled: Option<sled::Db>,
    disk: Arc<Disk>,
}

impl Database {
    /// Opens the database, or makes an empty one.
    pub fn open(disk: &Arc<Disk>) -> Result<Self, Trouble> {
        let path = disk.path(DATABASE);
        disk.write(DATABASE, || {
            disk::make_folder(&path)?;
            remove_unfinished_snapshots(&path)
        })?;
        let bytes = fs::metadata(path.join("db")).map_or(0, |file| file.len());
        let sled = settle(disk, "open", watched(bytes, move || open_sled(&path)))?;
        Ok(Self { sled: Some(sled), disk: disk.clone() })
    }

    pub fn get(&self, slot: u64) -> Result<IVec, Trouble> {
        let sled = self.sled.as_ref().ok_or(Trouble::Damage)?;
        settle(&self.disk, "read", Ok(caught(|| sled.get(slot.to_be_bytes()))))?.ok_or(Trouble::Damage)
    }

    /// Writes the values in their order; a crash keeps some first part of them. On return they outlive this process,
    /// but not yet a power cut.
    pub fn put(&self, values: Vec<Put>) -> Result<(), Trouble> {
        self.write(values, false)
    }

    /// As [`Self::put`], for slots that hold nothing of worth, in rising order.
    ///
    /// sled writes a leaf out again whenever it splits it. Making the keys first, with nothing in them, gets the splits
    /// done before the values come, which are then written once and not three times.
    pub fn fill(&self, values: Vec<Put>) -> Result<(), Trouble> {
        let keys_first = values.len() > KEYS_IN_A_LEAF;
        self.write(values, keys_first)
    }

    fn write(&self, values: Vec<Put>, keys_first: bool) -> Result<(), Trouble> {
        let sled = self.sled.clone().ok_or(Trouble::Damage)?;
        let bytes = values.iter().map(|(_, value)| value.len() as u64 + 4096).sum();
        let write = move || {
            if keys_first {
                values.iter().try_for_each(|(slot, _)| sled.insert(slot.to_be_bytes(), &[]).map(drop))?;
            }
            values.into_iter().try_for_each(|(slot, value)| sled.insert(slot.to_be_bytes(), value).map(drop))?;
            sled.flush().map(drop)
        };
        let outcome = self.disk.write(DATABASE, || watched(bytes, write))?;
        settle(&self.disk, "write", Ok(outcome))
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // Whatever fails to reach the disk here is made good from the journal at the next opening.
        let sled = self.sled.take();
        drop(watched(0, move || drop(sled)));
    }
}

fn open_sled(path: &Path) -> sled::Result<sled::Db> {
    let config = sled::Config::new().path(path).cache_capacity(CACHE_BYTES).flush_every_ms(None);
    // The folder is ours, but the threads of its last holder may keep sled's own lock for a moment longer.
    for _ in 0..LOCK_TRIES {
        match config.open() {
            Err(sled::Error::Io(error)) if error.to_string().starts_with("could not acquire lock") => {
                thread::sleep(Duration::from_millis(2));
            }
            opened => return opened,
        }
    }
    Err(io::Error::new(ErrorKind::ResourceBusy, "another program has it open").into())
}

/// sled takes a snapshot that a crash left half-written for its newest, and then refuses to open.
fn remove_unfinished_snapshots(path: &Path) -> io::Result<()> {
    for entry in fs::read_dir(path)? {
        let file = entry?.path();
        if file.extension().is_some_and(|extension| extension == "generating") {
            fs::remove_file(file)?;
        }
    }
    Ok(())
}

/// Tells damage, which a rebuild cures, from a refusal of the system such as a full disk, which it would make worse.
fn settle<T>(disk: &Disk, verb: &str, outcome: io::Result<Option<sled::Result<T>>>) -> Result<T, Trouble> {
    match outcome {
        Ok(Some(Ok(value))) => Ok(value),
        Ok(Some(Err(sled::Error::Io(error)))) if is_refusal(&error) => Err(disk.failure(verb, DATABASE, &error).into()),
        Ok(_) => Err(Trouble::Damage),
        Err(error) => Err(disk.failure(verb, DATABASE, &error).into()),
    }
}

fn is_refusal(error: &io::Error) -> bool {
    use ErrorKind::*;
    const TOO_MANY_OPEN_FILES: [i32; 2] = [23, 24];
    let kinds =
        [StorageFull, QuotaExceeded, FileTooLarge, PermissionDenied, ReadOnlyFilesystem, OutOfMemory, ResourceBusy];
    kinds.contains(&error.kind()) || error.raw_os_error().is_some_and(|code| TOO_MANY_OPEN_FILES.contains(&code))
}
