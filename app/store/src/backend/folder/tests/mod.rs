//! What only a folder has: files that get damaged, writes that fail, and crashes.

mod damage;
mod interruptions;
mod opening;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pollster::block_on;
use tempfile::TempDir;

use super::recovery::SMALL_JOURNAL_BYTES;
use crate::backend::tests::sample::{self, Model};
use crate::backend::{Address, Backend, Fault};

/// A folder that is deleted with this value.
struct Scratch(TempDir);

impl Scratch {
    fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A closed store that two openings wrote, with a private value.
    fn small(seed: u64) -> (Self, Model) {
        let (scratch, mut model) = (Self::empty(), Model::new(seed));
        for _ in 0..2 {
            let store = sample::create(&scratch.address());
            for (events, bytes, views) in [(1, 200, 3), (25, 3000, 150), (2, 200, 3)] {
                model.commit(&*store, events, bytes, views);
            }
            block_on(block_on(store.writer()).unwrap().set_private("users", b"hashed")).unwrap();
        }
        (scratch, model)
    }

    /// As [`Self::small`], but too large to be read whole on opening.
    fn large(seed: u64) -> (Self, Model) {
        let (scratch, mut model) = Self::small(seed);
        for (events, bytes, views) in [(SMALL_JOURNAL_BYTES / 1500, 3000, 3000), (1, 200, 3)] {
            model.commit(&*scratch.open().unwrap(), events, bytes, views);
        }
        (scratch, model)
    }

    fn copy_of(folder: &Path) -> Self {
        let copy = Self::empty();
        for name in files_under(folder) {
            fs::create_dir_all(copy.path(&name).parent().unwrap()).unwrap();
            fs::copy(folder.join(&name), copy.path(&name)).unwrap();
        }
        copy
    }

    fn copy(&self) -> Self {
        Self::copy_of(self.0.path())
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn address(&self) -> Address {
        Address::Folder(self.0.path().into())
    }

    fn open(&self) -> Result<Arc<dyn Backend>, Fault> {
        sample::reopen(&self.address())
    }

    fn refusal(&self) -> String {
        self.open().err().expect("the store opened").to_string()
    }

    fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn edit(&self, name: impl AsRef<Path>, change: impl FnOnce(&mut Vec<u8>)) {
        let mut bytes = self.read(&name);
        change(&mut bytes);
        fs::write(self.path(name), bytes).unwrap();
    }

    /// The store opens with all events, takes one more commit, and then needs no more repair.
    #[track_caller]
    fn assert_recovers_to(&self, model: &Model) {
        let (store, mut model) = (self.open().unwrap(), model.clone());
        model.assert_recovered(&*store);
        model.commit(&*store, 1, 50, 2);
        drop(store);
        let store = self.open().unwrap();
        block_on(store.scrub()).unwrap();
        model.assert_events(&*store);
        assert_eq!(store.repairs(), Vec::<String>::new());
    }
}

/// The files at any depth, relative to the folder, in order.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        match entry.path().is_dir() {
            true => files.extend(files_under(&entry.path()).iter().map(|file| name.join(file))),
            false => files.push(name),
        }
    }
    files.sort();
    files
}
