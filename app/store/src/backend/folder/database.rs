//! sled, as a table of numbered slots.
//!
//! What is read from a slot proves nothing: a damaged sled may give an old value, or none. Callers check it against a
//! checksum that they got elsewhere.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io, iter, thread};

use super::containment::{caught, has_given_up, watched};
use super::disk::{self, DATABASE, Disk};
use super::trouble::Trouble;

/// Unpacked pages and chunks have caches of their own.
const CACHE_BYTES: u64 = 32 << 20;
/// sled splits a leaf that has more keys than this.
const KEYS_IN_A_LEAF: usize = 16;
/// Values are stored in pieces, so that no leaf grows to the 128 KB from which sled gives it a file of its own. sled
/// never syncs such files, and hangs for good after failing to write one.
const PIECE_BYTES: usize = 7 << 10;
/// sled writes a leaf out afresh after this many changes.
const CHANGES_IN_A_REWRITE: usize = 10;
/// Without a flush after so many, a long write can end with hundreds of segments free instead of reused, and sled fills
/// each free one with zeros at every opening.
const PIECES_IN_FLIGHT: usize = 2048;
const MOST_TIDYING_STEPS: usize = 256;
const LOCK_TRIES: u32 = 5000;

/// A slot and its new value. An empty value frees the space. It is shared so that it is not copied on the way.
pub type Put = (u64, Arc<Vec<u8>>);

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
        let sled = settle(disk, "open", watched(bytes, move || open_sled(&path), || ()))?;
        Ok(Self { sled: Some(sled), disk: disk.clone() })
    }

    pub fn get(&self, slot: u64) -> Result<Vec<u8>, Trouble> {
        let sled = self.sled.as_ref().ok_or(Trouble::Damage)?;
        let mut value = Vec::new();
        for number in 0.. {
            let piece =
                settle(&self.disk, "read", Ok(caught(|| sled.get(key(slot, number)))))?.ok_or(Trouble::Damage)?;
            value.extend_from_slice(&piece);
            if piece.len() < PIECE_BYTES {
                break;
            }
        }
        Ok(value)
    }

    /// Writes the values in their order; a crash keeps some first part of them. On return they outlive this process,
    /// but not yet a power cut.
    pub fn put(&self, values: Vec<Put>) -> Result<(), Trouble> {
        self.write(values, write_over)
    }

    /// As [`Self::put`], for slots that hold nothing of worth, in rising order.
    pub fn fill(&self, values: Vec<Put>) -> Result<(), Trouble> {
        let is_bulk = values.len() > KEYS_IN_A_LEAF;
        self.write(values, if is_bulk { write_with_keys_ahead } else { write_over })
    }

    fn write(&self, values: Vec<Put>, how: fn(&sled::Db, &[Put]) -> sled::Result<()>) -> Result<(), Trouble> {
        let sled = self.sled.as_ref().ok_or(Trouble::Damage)?;
        let bytes = values.iter().map(|(_, value)| value.len() as u64 + 4096).sum();
        let own = sled.clone();
        let write = move || {
            tidy(&own, values.len().min(MOST_TIDYING_STEPS))?;
            how(&own, &values)?;
            own.flush().map(drop)
        };
        // When a write in the background fails, sled can forget to wake whoever waits for it. A second flush does.
        let nudge = || {
            caught(|| sled.context.global_error().or_else(|_| sled.flush().map(drop)));
        };
        let outcome = self.disk.write(DATABASE, || watched(bytes, write, nudge))?;
        settle(&self.disk, "write", Ok(outcome))
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // Whatever fails to reach the disk here is made good from the journal at the next opening.
        let sled = self.sled.take();
        drop(watched(0, move || drop(sled), || ()));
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
    // A lock that a stuck thread holds is never freed, so the database counts as damaged and a new one is built.
    let kind = if has_given_up() { ErrorKind::Other } else { ErrorKind::ResourceBusy };
    Err(io::Error::new(kind, "another program has it open").into())
}

fn key(slot: u64, piece: usize) -> [u8; 16] {
    (u128::from(slot) << 64 | piece as u128).to_be_bytes()
}

/// A value's pieces. The last is the first that is not full, and may be empty.
fn pieces(value: &[u8]) -> impl Iterator<Item = &[u8]> {
    value.chunks(PIECE_BYTES).chain(value.len().is_multiple_of(PIECE_BYTES).then_some(&[][..]))
}

fn write_over(sled: &sled::Db, values: &[Put]) -> sled::Result<()> {
    for (slot, value) in values {
        // Goes on with empty pieces for as long as the old value did.
        for (number, piece) in pieces(value).chain(iter::repeat(&[][..])).enumerate() {
            let old = sled.insert(key(*slot, number), piece)?;
            if piece.len() < PIECE_BYTES && old.is_none_or(|old| old.len() < PIECE_BYTES) {
                break;
            }
        }
    }
    Ok(())
}

/// sled writes a leaf out again whenever it splits it. Making the keys a leaf ahead, with nothing in them, gets each
/// split done before the values come, which are then written once and not three times. Making them all first would
/// fill segments with little but garbage, and sled would move every leaf to be rid of those.
fn write_with_keys_ahead(sled: &sled::Db, values: &[Put]) -> sled::Result<()> {
    let all =
        || values.iter().flat_map(|(slot, value)| pieces(value).enumerate().map(|(n, piece)| (key(*slot, n), piece)));
    let mut ahead = all().map(|(key, _)| sled.insert(key, &[]).map(drop));
    ahead.by_ref().take(KEYS_IN_A_LEAF).collect::<sled::Result<()>>()?;
    for ((key, piece), count) in all().zip(1..) {
        ahead.next().transpose()?;
        sled.insert(key, piece)?;
        if count % PIECES_IN_FLIGHT == 0 {
            sled.flush()?;
        }
    }
    Ok(())
}

/// Makes sled reclaim space as fast as it is used up.
///
/// It moves one leaf out of a segment that is mostly garbage each time that it rewrites any leaf. Left at that it falls
/// ever further behind, and its background thread is too slow to help, and never gets a turn in a short process. So a
/// leaf of one byte is changed until it is rewritten, once for each step.
fn tidy(sled: &sled::Db, steps: usize) -> sled::Result<()> {
    let scratch = sled.open_tree("scratch")?;
    (0..steps * CHANGES_IN_A_REWRITE).try_for_each(|change| scratch.insert([], &[change as u8]).map(drop))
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
        Ok(Some(Err(sled::Error::Io(error)))) if is_refusal(&error) => {
            // An error that sled passed between threads has lost its wording.
            let error = if error.to_string().starts_with("Os {") { error.kind().into() } else { error };
            Err(disk.failure(verb, DATABASE, &error).into())
        }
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
