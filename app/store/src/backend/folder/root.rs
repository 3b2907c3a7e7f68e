//! What sled's slots hold, and the one record that vouches for all of it.

use super::database::{Database, Put};
use super::mark::{End, Mark};
use super::tree::Tree;
use super::trouble::Trouble;
use crate::backend::View;
use crate::backend::chunk::{Chunk, Header};
use crate::backend::codec::{self, Fields};

/// A chunk's slot is this plus its offset in the journal.
const CHUNK_SLOTS: u64 = 1 << 56;
const INDEX_SLOTS: u64 = 2 << 56;
pub const VIEW_SLOTS: u64 = 3 << 56;
const ROOT_SLOT: u64 = u64::MAX;

/// The state of sled as of one commit. It is written after everything that it refers to.
#[derive(Clone, Copy)]
pub struct Root {
    pub end: End,
    /// The [`Place`] of each chunk, by the position of its last event.
    pub index: Tree,
    pub views: Tree,
}

impl Root {
    pub const EMPTY: Self = Self { end: End::EMPTY, index: Tree::empty(INDEX_SLOTS), views: Tree::empty(VIEW_SLOTS) };

    pub fn load(database: &Database) -> Result<Self, Trouble> {
        let read = |mut fields: Fields<'_>| {
            let end = End { mark: Mark::read(&mut fields)?, hash: fields.array()? };
            Some(Self { end, index: Tree::read(&mut fields)?, views: Tree::read(&mut fields)? })
        };
        codec::unseal(&database.get(ROOT_SLOT)?).and_then(read).ok_or(Trouble::Damage)
    }

    /// The writes that make this the root, and then empty the slots that only the root before it needed.
    pub fn to_puts(self, freed: Vec<u64>) -> Vec<Put> {
        let Self { end, index, views } = self;
        let record = codec::seal(&[&end.mark.to_bytes(), &end.hash, &index.to_bytes(), &views.to_bytes()]);
        let blanks = freed.into_iter().map(|slot| (slot, Default::default()));
        [(ROOT_SLOT, record.into())].into_iter().chain(blanks).collect()
    }
}

/// Where a chunk is in the journal, and what it must hold.
pub struct Place {
    pub offset: u64,
    pub bytes: u64,
    pub checksum: u64,
}

impl Place {
    /// The index's entry for the chunk that follows a mark.
    pub fn entry(mark: Mark, chunk: &Header) -> View {
        let place = [mark.offset, chunk.chunk_bytes(), chunk.checksum].map(u64::to_le_bytes).concat();
        (chunk.last().to_be_bytes().into(), place)
    }

    pub fn read(value: &[u8]) -> Option<Self> {
        let mut fields = Fields(value);
        Some(Self { offset: fields.u64()?, bytes: fields.u64()?, checksum: fields.u64()? })
    }
}

/// sled's copy of the chunk that follows a mark.
pub fn chunk_after(database: &Database, mark: Mark) -> Result<Chunk, Trouble> {
    let chunk = Chunk::parse(database.get(CHUNK_SLOTS + mark.offset)?);
    chunk.filter(|chunk| mark.is_followed_by(&chunk.header)).ok_or(Trouble::Damage)
}

pub fn put_chunk(mark: Mark, bytes: Vec<u8>) -> Put {
    (CHUNK_SLOTS + mark.offset, bytes.into())
}
