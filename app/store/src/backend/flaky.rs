//! A store in memory that fails when a test tells it to.

use async_trait::async_trait;
use parking_lot::Mutex;

use super::memory::Memory;
use super::{Backend, Fault, Head, View, Writer};

/// For the tests of the store's callers: a back end in memory that fails when told to.
#[derive(Default)]
pub struct Flaky {
    inner: Memory,
    /// An event that holds all of these cannot be read.
    pub damaged: Mutex<Vec<&'static str>>,
    /// So many more readings of the head succeed, and then one meets a repair.
    pub repair_after: Mutex<Option<u32>>,
}

#[async_trait]
impl Backend for Flaky {
    async fn head(&self) -> Result<Head, Fault> {
        let left = self.repair_after.lock().take();
        *self.repair_after.lock() = left.and_then(|left| left.checked_sub(1));
        if left == Some(0) { Err(Fault::lost_views()) } else { self.inner.head().await }
    }

    async fn events(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, Fault> {
        let events = self.inner.events(positions).await?;
        let damaged = self.damaged.lock();
        let is_damaged = |event: &Vec<u8>| damaged.iter().all(|mark| String::from_utf8_lossy(event).contains(mark));
        if !damaged.is_empty() && events.iter().any(is_damaged) { Err(Fault::new("a bad block")) } else { Ok(events) }
    }

    async fn events_from(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, Fault> {
        self.inner.events_from(position, about_bytes).await
    }

    async fn views(&self, keys: &[Vec<u8>]) -> Result<Vec<Option<Vec<u8>>>, Fault> {
        self.inner.views(keys).await
    }

    async fn scan_views(&self, prefix: &[u8], after: Option<&[u8]>, limit: usize) -> Result<Vec<View>, Fault> {
        self.inner.scan_views(prefix, after, limit).await
    }

    async fn private(&self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        self.inner.private(name).await
    }

    async fn writer(&self) -> Result<Box<dyn Writer>, Fault> {
        self.inner.writer().await
    }

    async fn try_claim(&self, name: &str) -> Result<Option<Box<dyn Send>>, Fault> {
        self.inner.try_claim(name).await
    }

    async fn scrub(&self) -> Result<(), Fault> {
        self.inner.scrub().await
    }

    fn repairs(&self) -> Vec<String> {
        self.inner.repairs()
    }
}
