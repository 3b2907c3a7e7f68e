//! Where the bytes are kept: a log of event lines, disposable views beside it, and a few private values.
//!
//! Nothing here knows what an event means. Every future works under `pollster::block_on` on a plain thread, and may
//! block that thread on the disk. `docs/storage.md` has the formats and the promises.

mod address;
mod batch;
mod chunk;
mod claims;
mod codec;
mod fault;
mod flaky;
mod folder;
mod memory;
mod postgres;
mod spread;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use async_trait::async_trait;

pub use address::Address;
pub use batch::{Batch, Head};
pub use fault::Fault;
pub use flaky::Flaky;
pub use folder::erase;

/// The version of the stored format that this release writes, and the newest that it opens.
const FORMAT: u32 = 1;

/// A view's key and its value.
pub type View = (Vec<u8>, Vec<u8>);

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

/// Opens the store at an address, and repairs it if need be. Every opening of [`Address::Memory`] is a new store.
pub fn open(address: &Address, create: bool) -> Result<Opened, Fault> {
    match address {
        Address::Folder(path) => folder::open(path, create),
        Address::Postgres(server) => pollster::block_on(postgres::open(server, create)),
        Address::Memory => Ok(Opened::Ready(in_memory())),
    }
}

/// A new store that lasts as long as the value.
pub fn in_memory() -> Arc<dyn Backend> {
    Arc::new(memory::Memory::default())
}
