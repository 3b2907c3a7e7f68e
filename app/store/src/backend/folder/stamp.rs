//! The first bytes of the journal and of the head file, which give the format.

use super::disk::Disk;
use crate::backend::{FORMAT, Fault, codec};

const MAGIC: [u8; 12] = *b"Dohovir log\n";
pub const STAMP_BYTES: usize = 24;

/// What the journal and the head file start with, in this format and in every later one.
pub fn stamp() -> Vec<u8> {
    codec::seal(&[&MAGIC, &FORMAT.to_le_bytes()])
}

/// Whether the bytes are a whole stamp. That of a newer format is a fault.
pub fn check_stamp(disk: &Disk, bytes: &[u8]) -> Result<bool, Fault> {
    let format = codec::unseal(bytes).and_then(|mut fields| (fields.array()? == MAGIC).then(|| fields.u32())?);
    match format {
        Some(format) if format > FORMAT => Err(Fault::newer_format(disk.folder().display(), format)),
        format => Ok(format.is_some()),
    }
}
