//! The pieces that the stored formats are made of: little-endian fields, XXH3 checksums and zstd.

use std::cell::RefCell;

pub use xxhash_rust::xxh3::xxh3_64 as checksum;
use zstd::bulk::{Compressor, Decompressor};
use zstd::zstd_safe;

use super::Fault;

/// The fastest level that still entropy-codes literals, which wins back what base64 costs.
const ZSTD_LEVEL: i32 = 1;

thread_local! {
    static COMPRESSOR: RefCell<Compressor<'static>> = RefCell::default();
    static DECOMPRESSOR: RefCell<Decompressor<'static>> = RefCell::default();
}

pub fn compress(plain: &[u8]) -> Result<Vec<u8>, Fault> {
    let mut packed = Vec::with_capacity(zstd_safe::compress_bound(plain.len()));
    COMPRESSOR
        .with_borrow_mut(|compressor| compressor.context_mut().compress(&mut packed, plain, ZSTD_LEVEL))
        .map_err(|code| Fault::new(format!("cannot compress a record: {}", zstd_safe::get_error_name(code))))?;
    packed.shrink_to_fit();
    Ok(packed)
}

/// Only for bytes whose checksum was found right: the size to allocate is read from them.
pub fn decompress(packed: &[u8]) -> Option<Vec<u8>> {
    let size = usize::try_from(zstd_safe::get_frame_content_size(packed).ok()??).ok()?;
    let mut plain = Vec::new();
    plain.try_reserve_exact(size).ok()?;
    DECOMPRESSOR.with_borrow_mut(|decompressor| decompressor.decompress_to_buffer(packed, &mut plain)).ok()?;
    Some(plain)
}

/// The parts one after another, behind the checksum of them all.
pub fn seal(parts: &[&[u8]]) -> Vec<u8> {
    let mut sealed = Vec::with_capacity(8 + parts.iter().map(|part| part.len()).sum::<usize>());
    sealed.extend([0; 8]);
    parts.iter().for_each(|part| sealed.extend_from_slice(part));
    let (sum, body) = sealed.split_at_mut(8);
    sum.copy_from_slice(&checksum(body).to_le_bytes());
    sealed
}

/// What [`seal`] was given, if the checksum is right.
pub fn unseal(sealed: &[u8]) -> Option<Fields<'_>> {
    let mut fields = Fields(sealed);
    (fields.u64()? == checksum(fields.0)).then_some(fields)
}

/// Appends a value behind its length, as [`Fields::sized`] reads it.
pub fn put_sized(out: &mut Vec<u8>, value: &[u8]) -> Result<(), Fault> {
    out.extend(size_of_record(value)?.to_le_bytes());
    out.extend_from_slice(value);
    Ok(())
}

pub fn size_of_record(record: &[u8]) -> Result<u32, Fault> {
    u32::try_from(record.len()).map_err(|_| Fault::new("a record is larger than 4 GB. Nothing was recorded"))
}

/// The bytes that are yet to be read.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    pub fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Option<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Option<u64> {
        self.array().map(u64::from_le_bytes)
    }

    pub fn sized(&mut self) -> Option<&'a [u8]> {
        let size = self.u32()? as usize;
        self.0.split_off(..size)
    }
}
