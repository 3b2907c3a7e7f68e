//! The back end, as plain blocking calls.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use super::READ_BYTES;
use super::backend::{Backend, Fault, Head};
use crate::failure::Failure;

pub struct Link {
    pub backend: Arc<dyn Backend>,
    /// Counts the faults after which the same command can succeed.
    setbacks: AtomicU64,
}

impl Link {
    pub fn new(backend: Arc<dyn Backend>) -> Link {
        Link { backend, setbacks: AtomicU64::new(0) }
    }

    pub fn wait<T>(&self, call: impl Future<Output = Result<T, Fault>>) -> Result<T, Failure> {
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
    pub fn retrying<T>(&self, work: impl FnMut() -> Result<T, Failure>) -> Result<T, Failure> {
        self.retrying_faults(|failure| matches!(failure, Failure::Fault(_)), work)
    }

    /// The same for work that has errors of its own.
    pub fn retrying_faults<T, E>(
        &self,
        is_fault: fn(&E) -> bool,
        mut work: impl FnMut() -> Result<T, E>,
    ) -> Result<T, E> {
        let mut tries_left = 3;
        loop {
            let before = self.setbacks.load(Ordering::Relaxed);
            match work() {
                Err(error) if is_fault(&error) && tries_left > 0 && self.setbacks.load(Ordering::Relaxed) > before => {
                    tries_left -= 1
                }
                result => return result,
            }
        }
    }

    pub fn head(&self) -> Result<Head, Failure> {
        self.wait(self.backend.head())
    }

    /// The next stretch of the log; empty only past its head.
    pub fn lines_from(&self, position: u64) -> Result<Vec<Vec<u8>>, Failure> {
        self.wait(self.backend.events_from(position, READ_BYTES))
    }

    /// Shows `visit` the log after a position, stretch by stretch, through `last` at least. The next stretch is read
    /// meanwhile.
    pub fn each_stretch(
        &self,
        mut after: u64,
        last: u64,
        mut visit: impl FnMut(&[Vec<u8>]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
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
