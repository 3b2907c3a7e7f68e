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
mod interface;
mod memory;
mod postgres;
mod spread;
#[cfg(test)]
mod tests;
mod version;

use std::sync::Arc;

pub use address::Address;
pub use batch::{Batch, Head, View};
pub use fault::Fault;
pub use flaky::Flaky;
pub use folder::erase;
pub use interface::{Backend, Opened, Writer};
use version::FORMAT;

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
