//! How far the log reaches, and the small file that says so apart from both copies.
//!
//! Without that file, a journal cut at the end of a commit would pass for whole whenever sled was lost too.

use std::os::unix::fs::FileExt;

use super::disk::{Disk, HEAD};
use super::stamp::{STAMP_BYTES, check_stamp, stamp};
use crate::backend::chunk::Header;
use crate::backend::codec::{self, Fields};
use crate::backend::{Fault, Head};

/// A place between two chunks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    /// Where the next chunk starts in the journal.
    pub offset: u64,
    /// The checksum of the chunk before, which stands for all chunks before.
    pub checksum: u64,
    /// The position of the last event before.
    pub position: u64,
}

impl Mark {
    pub const START: Self = Self { offset: STAMP_BYTES as u64, checksum: 0, position: 0 };

    pub fn is_followed_by(self, chunk: &Header) -> bool {
        chunk.previous == self.checksum && chunk.first == self.position + 1
    }

    pub fn past(self, chunk: &Header) -> Self {
        Self { offset: self.offset + chunk.chunk_bytes(), checksum: chunk.checksum, position: chunk.last() }
    }

    pub fn to_bytes(self) -> Vec<u8> {
        [self.offset, self.checksum, self.position].map(u64::to_le_bytes).concat()
    }

    pub fn read(fields: &mut Fields<'_>) -> Option<Self> {
        Some(Self { offset: fields.u64()?, checksum: fields.u64()?, position: fields.u64()? })
    }

    /// The mark in the head file; none if the file is missing or damaged.
    pub fn noted(disk: &Disk) -> Result<Option<Self>, Fault> {
        let bytes = disk.read(HEAD)?.unwrap_or_default();
        let Some((stamp, mark)) = bytes.split_at_checked(STAMP_BYTES) else { return Ok(None) };
        let is_stamped = check_stamp(disk, stamp)?;
        Ok(codec::unseal(mark).filter(|_| is_stamped).and_then(|mut fields| Self::read(&mut fields)))
    }

    /// Notes a mark that the journal has reached durably. This needs no `fsync`: an older mark is still true.
    pub fn note(self, disk: &Disk) -> Result<(), Fault> {
        disk.write(HEAD, || disk.open_file(HEAD)?.write_all_at(&self.head_file(), 0))
    }

    pub fn note_anew(self, disk: &Disk) -> Result<(), Fault> {
        disk.replace(HEAD, &self.head_file())
    }

    fn head_file(self) -> Vec<u8> {
        [stamp(), codec::seal(&[&self.to_bytes()])].concat()
    }
}

/// The end of a commit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct End {
    pub mark: Mark,
    pub hash: [u8; 32],
}

impl End {
    pub const EMPTY: Self = Self { mark: Mark::START, hash: [0; 32] };

    pub fn head(self) -> Head {
        Head { position: self.mark.position, hash: self.hash }
    }
}
