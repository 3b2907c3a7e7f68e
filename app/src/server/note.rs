//! `serve.json`: how a daemon that holds a folder can be reached.
//!
//! The daemon keeps the file locked. So one that a killed daemon left, or a copy in another folder, is known to be
//! stale without a word to whatever has its port now.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub const FILE: &str = "serve.json";
pub const RELEASE: &str = env!("CARGO_PKG_VERSION");
const LONGEST_BYTES: u64 = 4096;

/// Every release keeps these fields, so that it can tell another release's daemon from none.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub release: String,
    pub process: u32,
    pub port: u16,
    pub token: String,
}

impl Note {
    /// None unless a living daemon has left a whole one.
    pub fn read(folder: &Path) -> io::Result<Option<Note>> {
        let file = match File::open(folder.join(FILE)) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            opened => opened?,
        };
        match file.try_lock_shared() {
            Ok(()) => return Ok(None),
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) => {}
        }
        let mut bytes = Vec::new();
        file.take(LONGEST_BYTES).read_to_end(&mut bytes)?;
        Ok(serde_json::from_slice(&bytes).ok())
    }

    /// Only for the process that holds the folder.
    pub fn post(&self, folder: &Path) -> io::Result<Posted> {
        // Always a new file, since an old one may be open to others.
        let path = folder.join(FILE);
        fs::remove_file(&path)
            .or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
        let file = OpenOptions::new().write(true).create_new(true).mode(0o600).open(&path)?;
        let mut posted = Posted { path, file };
        posted.file.lock()?;
        posted.file.write_all(&serde_json::to_vec(self)?)?;
        Ok(posted)
    }
}

/// The file is there until this is dropped.
pub struct Posted {
    path: PathBuf,
    file: File,
}

impl Drop for Posted {
    fn drop(&mut self) {
        let identity = |metadata: io::Result<fs::Metadata>| metadata.ok().map(|file| (file.dev(), file.ino()));
        if identity(fs::metadata(&self.path)) == identity(self.file.metadata()) {
            // One that stays is harmless, since it is no longer locked.
            let _ = fs::remove_file(&self.path);
        }
    }
}
