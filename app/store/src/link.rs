//! The back end, as plain blocking calls.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use crate::backend::{Backend, Fault, Head, Writer};
use crate::error::StoreError;

/// So much of the log is read at a time.
pub const READ_BYTES: usize = 16 << 20;

/// An error of a caller's, which may stand for a fault of the store.
pub trait MayBeFault {
    fn is_fault(&self) -> bool;
}

/// The write lock, taken for the private values alone.
pub struct PrivateLock<'a> {
    link: &'a Link,
    writer: Box<dyn Writer>,
}

impl PrivateLock<'_> {
    pub fn set(&mut self, name: &str, value: &[u8]) -> Result<(), StoreError> {
        self.link.wait(self.writer.set_private(name, value))
    }
}

pub struct Link {
    pub(crate) backend: Arc<dyn Backend>,
    /// Counts the faults after which the same command can succeed.
    setbacks: AtomicU64,
}

impl Link {
    pub(crate) fn new(backend: Arc<dyn Backend>) -> Link {
        Link { backend, setbacks: AtomicU64::new(0) }
    }

    pub(crate) fn wait<T>(&self, call: impl Future<Output = Result<T, Fault>>) -> Result<T, StoreError> {
        let result = pollster::block_on(call);
        if result.as_ref().is_err_and(|fault| fault.views_lost() || fault.was_overtaken()) {
            self.setbacks.fetch_add(1, Ordering::Relaxed);
        }
        Ok(result?)
    }

    pub fn had_setback(&self) -> bool {
        self.setbacks.load(Ordering::Relaxed) > 0
    }

    /// Runs `work` again if it failed because the store repaired itself, or was written to, under it.
    pub fn retrying<T, E: MayBeFault>(&self, mut work: impl FnMut() -> Result<T, E>) -> Result<T, E> {
        let mut tries_left = 3;
        loop {
            let before = self.setbacks.load(Ordering::Relaxed);
            match work() {
                Err(error) if error.is_fault() && tries_left > 0 && self.setbacks.load(Ordering::Relaxed) > before => {
                    tries_left -= 1
                }
                result => return result,
            }
        }
    }

    pub fn head(&self) -> Result<Head, StoreError> {
        self.wait(self.backend.head())
    }

    /// The next stretch of the log; empty only past its head.
    pub fn lines_from(&self, position: u64) -> Result<Vec<Vec<u8>>, StoreError> {
        self.lines_within(position, READ_BYTES)
    }

    /// The same, of about that size. It holds one line at least, however long.
    pub fn lines_within(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, StoreError> {
        self.wait(self.backend.events_from(position, about_bytes))
    }

    /// For another `Store` over the same back end.
    pub fn backend(&self) -> Arc<dyn Backend> {
        self.backend.clone()
    }

    /// What was repaired since the last call, in plain words.
    pub fn repairs(&self) -> Vec<String> {
        self.backend.repairs()
    }

    /// Reads every copy of everything, and repairs what it can.
    pub fn scrub(&self) -> Result<(), StoreError> {
        self.wait(self.backend.scrub())
    }

    /// Takes a named lock that all processes share, if it is free. It is held until the value is dropped.
    pub fn try_claim(&self, name: &str) -> Result<Option<Box<dyn Send>>, StoreError> {
        self.wait(self.backend.try_claim(name))
    }

    /// A small durable value that is kept outside the log, such as a hashed password.
    pub fn private(&self, name: &str) -> Result<Option<Vec<u8>>, StoreError> {
        self.wait(self.backend.private(name))
    }

    /// Waits for the write lock.
    pub fn lock_private(&self) -> Result<PrivateLock<'_>, StoreError> {
        Ok(PrivateLock { link: self, writer: self.wait(self.backend.writer())? })
    }

    /// Shows `visit` the log after a position, stretch by stretch, through `last` at least. The next stretch is read
    /// meanwhile.
    pub fn each_stretch<E: From<StoreError>>(
        &self,
        mut after: u64,
        last: u64,
        mut visit: impl FnMut(&[Vec<u8>]) -> Result<(), E>,
    ) -> Result<(), E> {
        thread::scope(|scope| {
            let (sender, stretches) = mpsc::sync_channel(0);
            scope.spawn(move || {
                while after < last {
                    let lines = self.lines_from(after + 1);
                    let count = lines.as_ref().map_or(0, Vec::len);
                    if sender.send(lines).is_err() || count == 0 {
                        return;
                    }
                    after += count as u64;
                }
            });
            stretches.into_iter().try_for_each(|lines| visit(&lines?))
        })
    }
}
