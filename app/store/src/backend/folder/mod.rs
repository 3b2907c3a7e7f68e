//! A store in a folder: every event in a journal and in sled, so that either can repair the other.

mod containment;
mod copies;
mod database;
mod disk;
mod journal;
mod mark;
mod page;
mod private;
mod recovery;
mod root;
mod stamp;
mod survey;
#[cfg(test)]
mod tests;
mod tree;
mod trouble;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use async_trait::async_trait;
use parking_lot::{Mutex, RwLock};
use tokio::sync::OwnedMutexGuard;

use self::copies::{Commit, Copies};
use self::disk::{Disk, Holding};
use self::private::Private;
use self::recovery::{Depth, recover};
use self::tree::Tree;
use self::trouble::Trouble;
use super::claims::Claims;
use super::{Backend, Batch, Fault, Head, Opened, View, Writer};

pub fn open(path: &Path, create: bool) -> Result<Opened, Fault> {
    match Disk::hold(path, create)? {
        Holding::Held(disk) => open_on(disk, create),
        Holding::NoFolder => Ok(Opened::Absent),
        Holding::Busy => Ok(Opened::Busy),
    }
}

/// Makes a store empty, and leaves any other files in its folder.
pub fn erase(path: &Path) -> Result<(), Fault> {
    let Holding::Held(held) = Disk::hold(path, false)? else {
        return Err(Fault::new(format!("{} is in use, or gone. Run the command again", path.display())));
    };
    for name in [disk::JOURNAL, disk::DATABASE, disk::HEAD, disk::DAMAGED].into_iter().chain(disk::PRIVATE) {
        let file = path.join(name);
        let removed = if file.is_dir() { std::fs::remove_dir_all(&file) } else { std::fs::remove_file(&file) };
        if let Some(cause) = removed.err().filter(|cause| cause.kind() != std::io::ErrorKind::NotFound) {
            return Err(Fault::new(format!("{} cannot be deleted: {cause}", file.display())));
        }
    }
    let held = Arc::new(held);
    Private::create(&held)?;
    recovery::create(&held)
}

fn open_on(disk: Disk, create: bool) -> Result<Opened, Fault> {
    let disk = Arc::new(disk);
    if !disk.has_store()? {
        if !create {
            return Ok(Opened::Absent);
        }
        disk.check_vacant()?;
        Private::create(&disk)?;
        recovery::create(&disk)?;
    }
    let copies = recover(&disk, Depth::Opening).map_err(|trouble| disk.explain(trouble))?;
    let private = Private::load(&disk)?;
    Ok(Opened::Ready(Arc::new(Folder(Arc::new(Shared {
        state: RwLock::new(State { views_before: copies.views_tree(), copies: Some(copies), recoveries: 0 }),
        views_lost: AtomicBool::new(false),
        private: Mutex::new(private),
        write_lock: Arc::default(),
        claims: Claims::default(),
        disk,
    })))))
}

struct Folder(Arc<Shared>);

struct Shared {
    state: RwLock<State>,
    views_lost: AtomicBool,
    private: Mutex<Private>,
    write_lock: Arc<tokio::sync::Mutex<()>>,
    claims: Claims,
    /// Last, so that the folder is let go of only when sled is closed.
    disk: Arc<Disk>,
}

struct State {
    /// None after a recovery that failed. The next call tries again.
    copies: Option<Copies>,
    /// The views that callers last saw, when the copies were closed for recovery.
    views_before: Tree,
    recoveries: u64,
}

impl Shared {
    /// Runs a step, and once more after recovery if it meets damage or the aftermath of a failed write.
    fn with_copies<T>(&self, step: impl Fn(&Copies) -> Result<T, Trouble>) -> Result<T, Fault> {
        let state = self.state.read();
        let mut depth = Depth::Opening;
        if let Some(copies) = &state.copies {
            let was_in_doubt = copies.is_in_doubt();
            match step(copies) {
                Ok(result) => return Ok(result),
                Err(_) if was_in_doubt => {}
                Err(Trouble::Fault(fault)) => return Err(fault),
                Err(Trouble::Damage) => depth = Depth::Everything,
            }
        }
        let recoveries = state.recoveries;
        drop(state);

        // The lock stays exclusive for the second try, so that no other thread's trouble can close the copies first.
        let mut state = self.state.write();
        let recovered_meanwhile = state.recoveries != recoveries;
        let copies = match &state.copies {
            Some(copies) if recovered_meanwhile => copies,
            _ => self.reopen(&mut state, depth)?,
        };
        match step(copies) {
            Err(Trouble::Damage) => step(self.reopen(&mut state, Depth::Everything)?),
            result => result,
        }
        .map_err(|trouble| self.disk.explain(trouble))
    }

    fn with_views<T>(&self, step: impl Fn(&Copies) -> Result<T, Trouble>) -> Result<T, Fault> {
        self.with_copies(
            |copies| if self.views_lost.load(SeqCst) { Err(Fault::lost_views().into()) } else { step(copies) },
        )
    }

    fn reopen<'a>(&self, state: &'a mut State, depth: Depth) -> Result<&'a Copies, Fault> {
        if let Some(copies) = state.copies.take() {
            state.views_before = copies.views_tree();
        }
        state.recoveries += 1;
        let copies = recover(&self.disk, depth).map_err(|trouble| self.disk.explain(trouble))?;
        self.views_lost.fetch_or(copies.views_tree() != state.views_before, SeqCst);
        Ok(state.copies.insert(copies))
    }
}

#[async_trait]
impl Backend for Folder {
    async fn head(&self) -> Result<Head, Fault> {
        self.0.with_copies(|copies| Ok(copies.end().head()))
    }

    async fn events(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, Fault> {
        self.0.with_copies(|copies| copies.events(positions))
    }

    async fn events_from(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, Fault> {
        self.0.with_copies(|copies| copies.events_from(position.max(1), about_bytes))
    }

    async fn views(&self, keys: &[Vec<u8>]) -> Result<Vec<Option<Vec<u8>>>, Fault> {
        self.0.with_views(|copies| copies.views(keys))
    }

    async fn scan_views(&self, prefix: &[u8], after: Option<&[u8]>, limit: usize) -> Result<Vec<View>, Fault> {
        self.0.with_views(|copies| copies.scan_views(prefix, after, limit))
    }

    async fn private(&self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        self.0.private.lock().get(&self.0.disk, name)
    }

    async fn writer(&self) -> Result<Box<dyn Writer>, Fault> {
        let _lock = self.0.write_lock.clone().lock_owned().await;
        Ok(Box::new(FolderWriter { shared: self.0.clone(), _lock }))
    }

    async fn try_claim(&self, name: &str) -> Result<Option<Box<dyn Send>>, Fault> {
        Ok(self.0.claims.try_claim(name))
    }

    async fn scrub(&self) -> Result<(), Fault> {
        self.0.reopen(&mut self.0.state.write(), Depth::Everything)?;
        let mut private = self.0.private.lock();
        *private = Private::load(&self.0.disk)?;
        Ok(())
    }

    fn repairs(&self) -> Vec<String> {
        self.0.disk.take_repairs()
    }
}

struct FolderWriter {
    shared: Arc<Shared>,
    _lock: OwnedMutexGuard<()>,
}

#[async_trait]
impl Writer for FolderWriter {
    async fn commit(&mut self, batch: Batch) -> Result<(), Fault> {
        let end = self.shared.with_views(Copies::end_to_write_at)?;
        let commit = Commit::prepare(batch, end)?;
        self.shared.with_views(|copies| copies.commit(&commit))
    }

    async fn clear_views(&mut self) -> Result<(), Fault> {
        self.shared.with_copies(|copies| {
            copies.clear_views()?;
            self.shared.views_lost.store(false, SeqCst);
            Ok(())
        })
    }

    async fn set_private(&mut self, name: &str, value: &[u8]) -> Result<(), Fault> {
        self.shared.private.lock().set(&self.shared.disk, name, value)
    }
}
