//! The store's folder: its lock, the names of its files, and the one door that every write goes through.

use std::fs::{self, DirBuilder, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;

use super::{Fault, Trouble};

pub const JOURNAL: &str = "events.journal";
pub const DATABASE: &str = "events.sled";
pub const HEAD: &str = "events.head";
pub const PRIVATE: [&str; 2] = ["private.a", "private.b"];
pub const DAMAGED: &str = "damaged";
const UNFINISHED: &str = "unfinished.tmp";

/// What may lie in a folder where a new store is made: the server's note, and what a new file system starts with.
const HARMLESS: [&str; 2] = ["serve.json", "lost+found"];

pub enum Holding {
    Held(Disk),
    NoFolder,
    Busy,
}

pub struct Disk {
    path: PathBuf,
    /// The lock is on the folder itself, so that no lost file can let a second process in.
    folder: File,
    repairs: Mutex<Vec<String>>,
    /// Lets a test fail a write, or look at the folder as a crash would leave it.
    #[cfg(test)]
    pub before_write: Option<Box<dyn Fn() -> io::Result<()> + Send + Sync>>,
}

impl Disk {
    pub fn hold(path: &Path, create: bool) -> Result<Holding, Fault> {
        let failure = |error| failure("open the folder", path, &error);
        if path.exists() && !path.is_dir() {
            return Err(Fault::new(format!("{} is a file, and a store is a folder. Name a folder", path.display())));
        }
        if create && !path.exists() {
            make_folder(path).map_err(failure)?;
        }
        let folder = match File::open(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Holding::NoFolder),
            opened => opened.map_err(failure)?,
        };
        match folder.try_lock() {
            Err(TryLockError::WouldBlock) => Ok(Holding::Busy),
            Err(TryLockError::Error(error)) => Err(failure(error)),
            Ok(()) => Ok(Holding::Held(Self {
                path: path.into(),
                folder,
                repairs: Mutex::default(),
                #[cfg(test)]
                before_write: None,
            })),
        }
    }

    pub fn folder(&self) -> &Path {
        &self.path
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub fn has(&self, name: &str) -> Result<bool, Fault> {
        self.path(name).try_exists().map_err(|error| self.failure("read", name, &error))
    }

    pub fn has_store(&self) -> Result<bool, Fault> {
        Ok(self.has(JOURNAL)? || self.has(DATABASE)? || self.has(HEAD)?)
    }

    /// Refuses a folder that holds somebody else's files.
    pub fn check_vacant(&self) -> Result<(), Fault> {
        let failure = |error| failure("read the folder", &self.path, &error);
        for entry in fs::read_dir(&self.path).map_err(failure)? {
            let name = entry.map_err(failure)?.file_name();
            if !HARMLESS.iter().chain(&PRIVATE).chain(&[UNFINISHED]).any(|known| name == *known) {
                return Err(Fault::new(format!(
                    "{} holds other files, such as {}, and no store. Name a new or empty folder",
                    self.path.display(),
                    name.display()
                )));
            }
        }
        Ok(())
    }

    /// A small file's bytes; none if it is missing or the disk cannot read it.
    pub fn read(&self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        match fs::read(self.path(name)) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(error) if is_damage(&error) => Ok(None),
            Err(error) => Err(self.failure("read", name, &error)),
        }
    }

    /// Opens a file to read and write. A new one is for its owner only.
    pub fn open_file(&self, name: &str) -> io::Result<File> {
        OpenOptions::new().read(true).write(true).create(true).truncate(false).mode(0o600).open(self.path(name))
    }

    /// Does something that changes the file `name`.
    pub fn write<T>(&self, name: &str, action: impl FnOnce() -> io::Result<T>) -> Result<T, Fault> {
        #[cfg(test)]
        let action = || self.before_write.as_ref().map_or(Ok(()), |hook| hook()).and_then(|()| action());
        action().map_err(|error| self.failure("write", name, &error))
    }

    /// Gives a small file new contents, all or nothing, durably.
    pub fn replace(&self, name: &str, bytes: &[u8]) -> Result<(), Fault> {
        self.write(name, || {
            let mut file = self.open_file(UNFINISHED)?;
            file.set_len(0)?;
            file.write_all(bytes)?;
            file.sync_all()
        })?;
        self.write(name, || fs::rename(self.path(UNFINISHED), self.path(name)))?;
        self.sync_folder()
    }

    /// Makes new and changed names durable.
    pub fn sync_folder(&self) -> Result<(), Fault> {
        self.write("", || self.folder.sync_all())
    }

    /// Keeps what is left of a damaged file, by way of `save`, and gives the words that say where.
    pub fn keep(&self, name: &str, save: impl FnOnce(&Path, &Path) -> io::Result<()>) -> Result<String, Fault> {
        if !self.has(name)? {
            return Ok(String::new());
        }
        let time = chrono::Utc::now().format("%Y%m%dT%H%M%S%.6fZ");
        let kept = self.path(DAMAGED).join(format!("{time}-{name}"));
        self.write(DAMAGED, || {
            make_folder(&self.path(DAMAGED))?;
            // Half a copy would only make a full disk fuller.
            save(&self.path(name), &kept).inspect_err(|_| drop(fs::remove_file(&kept)))
        })?;
        Ok(format!("; what was there is kept as {}", kept.display()))
    }

    pub fn keep_copy(&self, name: &str) -> Result<String, Fault> {
        self.keep(name, |from, to| match fs::copy(from, to) {
            // The part before a bad sector is all that there is to keep.
            Err(error) if is_damage(&error) => Ok(()),
            copied => copied.map(drop),
        })
    }

    pub fn report(&self, repair: String) {
        self.repairs.lock().push(repair);
    }

    pub fn take_repairs(&self) -> Vec<String> {
        std::mem::take(&mut self.repairs.lock())
    }

    pub fn failure(&self, verb: &str, name: &str, error: &io::Error) -> Fault {
        failure(verb, &self.path(name), error)
    }

    /// The words for trouble that recovery did not end.
    pub fn explain(&self, trouble: Trouble) -> Fault {
        match trouble {
            Trouble::Fault(fault) => fault,
            Trouble::Damage => Fault::new(format!(
                "the store at {} is damaged again straight after its repair. Check the disk, and move the folder to \
                 a sound one",
                self.path.display()
            )),
        }
    }
}

impl Drop for Disk {
    /// A child process that is just being started shares the descriptor, so closing it may not be enough.
    fn drop(&mut self) {
        drop(self.folder.unlock());
    }
}

/// Whether an error in reading means that bytes are gone, rather than that they are out of reach for now.
pub fn is_damage(error: &io::Error) -> bool {
    const EIO: i32 = 5;
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::UnexpectedEof | ErrorKind::InvalidData)
        || error.raw_os_error() == Some(EIO)
}

/// Makes a folder for its owner only, with a name that survives a power cut.
pub fn make_folder(path: &Path) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let new_folders = path.ancestors().take_while(|folder| !folder.exists()).count();
    DirBuilder::new().recursive(true).mode(0o700).create(&path)?;
    path.ancestors().skip(1).take(new_folders).try_for_each(|parent| File::open(parent)?.sync_all())
}

fn failure(verb: &str, path: &Path, error: &io::Error) -> Fault {
    let remedy = match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => "Free some space on the disk",
        ErrorKind::PermissionDenied => "Work as the user who owns the store",
        ErrorKind::ReadOnlyFilesystem => "Put the store on a disk that can be written to",
        _ => "Check the path and the disk",
    };
    Fault::new(format!("cannot {verb} {}: {error}. {remedy}, and run the command again", path.display()))
}
