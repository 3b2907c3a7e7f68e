//! What every back end does.

use std::sync::Arc;

use async_trait::async_trait;

use super::batch::{Batch, Head, View};
use super::fault::Fault;

/// A store that is open.
///
/// On opening, the views are whole as of some earlier commit, or empty. If a repair costs the views *later*, then
/// `views`, `scan_views` and `commit` fail with [`Fault::views_lost`] until [`Writer::clear_views`] is called, so that
/// a lost value never reads as an absent one. The caller then clears the views, rebuilds them and tries again.
#[async_trait]
pub trait Backend: Send + Sync {
    async fn head(&self) -> Result<Head, Fault>;

    /// The events at these positions, in the order asked. A missing or damaged one is a fault.
    async fn events(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, Fault>;

    /// Consecutive events of about this size together: at least one, unless the position is past the head.
    async fn events_from(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, Fault>;

    /// The values of these keys, all as of one commit.
    async fn views(&self, keys: &[Vec<u8>]) -> Result<Vec<Option<Vec<u8>>>, Fault>;

    /// Up to `limit` views whose keys start with `prefix` and are greater than `after`, in the order of their bytes.
    async fn scan_views(&self, prefix: &[u8], after: Option<&[u8]>, limit: usize) -> Result<Vec<View>, Fault>;

    /// A small durable value that is kept outside the log, such as a hashed password.
    async fn private(&self, name: &str) -> Result<Option<Vec<u8>>, Fault>;

    /// Waits for the one write lock of all threads and processes. Reading goes on while it is held.
    async fn writer(&self) -> Result<Box<dyn Writer>, Fault>;

    /// Takes a named lock that all processes share, if it is free. It is held until the value is dropped.
    async fn try_claim(&self, name: &str) -> Result<Option<Box<dyn Send>>, Fault>;

    /// Reads every copy of everything, and repairs what it can. Opening a large store checks only its end.
    async fn scrub(&self) -> Result<(), Fault>;

    /// What was repaired since the last call, in plain words.
    fn repairs(&self) -> Vec<String>;
}

/// The write lock, held until this is dropped.
#[async_trait]
pub trait Writer: Send {
    /// Records all of the batch or none of it. Its events are durable on return.
    async fn commit(&mut self, batch: Batch) -> Result<(), Fault>;

    async fn clear_views(&mut self) -> Result<(), Fault>;

    async fn set_private(&mut self, name: &str, value: &[u8]) -> Result<(), Fault>;
}

pub enum Opened {
    Ready(Arc<dyn Backend>),
    /// There is no store at the address, and none was to be created.
    Absent,
    /// Another process holds the folder.
    Busy,
}
