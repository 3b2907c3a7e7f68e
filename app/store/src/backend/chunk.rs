//! Events as they are stored: consecutive lines, compressed together under one checksum.

use std::sync::Arc;

use quick_cache::Weighter;
use quick_cache::sync::Cache;

use super::Fault;
use super::codec::{self, Fields};
use super::spread::spread;

/// Large enough to compress well and to keep rows few, small enough to unpack for the sake of one event.
pub const PLAIN_BYTES: usize = 32 << 10;
const CACHE_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy)]
pub struct Header {
    pub checksum: u64,
    /// The checksum of the chunk before, which ties a chunk to its own history.
    pub previous: u64,
    pub first: u64,
    count: u16,
    pub ends_commit: bool,
    payload_bytes: u32,
}

impl Header {
    pub const BYTES: usize = 32;

    /// Nothing vouches for the result until [`Chunk::parse`] has seen the payload too.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let mut fields = Fields(bytes);
        Some(Self {
            checksum: fields.u64()?,
            previous: fields.u64()?,
            first: fields.u64()?,
            count: fields.u16()?,
            ends_commit: fields.u16()? == 1,
            payload_bytes: fields.u32()?,
        })
    }

    pub fn last(&self) -> u64 {
        self.first.saturating_add(self.count.into()).saturating_sub(1)
    }

    pub fn chunk_bytes(&self) -> u64 {
        Self::BYTES as u64 + u64::from(self.payload_bytes)
    }
}

/// A chunk whose checksum is right.
pub struct Chunk {
    pub header: Header,
    pub bytes: Vec<u8>,
}

impl Chunk {
    pub fn parse(bytes: Vec<u8>) -> Option<Self> {
        codec::unseal(&bytes)?;
        let header = Header::read(&bytes).filter(|header| header.chunk_bytes() == bytes.len() as u64)?;
        Some(Self { header, bytes })
    }

    /// The chunks of one commit, whose lines follow position `after` and the chunk with the checksum `previous`.
    pub fn pack(lines: Vec<Vec<u8>>, after: u64, mut previous: u64) -> Result<Vec<Self>, Fault> {
        let payloads = spread(&runs(&lines), |run| {
            let mut plain = Vec::with_capacity(run.iter().map(|line| line.len() + 1).sum());
            for line in *run {
                plain.extend_from_slice(line);
                plain.push(b'\n');
            }
            Ok((run.len() as u16, codec::compress(&plain)?))
        })?;
        let end = after + 1 + lines.len() as u64;
        drop(lines);

        let mut first = after + 1;
        let mut chunks = Vec::with_capacity(payloads.len());
        for (count, payload) in payloads {
            let next = first + u64::from(count);
            let bytes = codec::seal(&[
                &previous.to_le_bytes(),
                &first.to_le_bytes(),
                &count.to_le_bytes(),
                &u16::from(next == end).to_le_bytes(),
                &codec::size_of_record(&payload)?.to_le_bytes(),
                &payload,
            ]);
            let header = Header::read(&bytes).ok_or_else(|| Fault::new("a new chunk has no header"))?;
            (first, previous) = (next, header.checksum);
            chunks.push(Self { header, bytes });
        }
        Ok(chunks)
    }

    pub fn lines(&self) -> Option<Lines> {
        let text = codec::decompress(self.bytes.get(Header::BYTES..)?)?;
        let ends: Vec<usize> = memchr::memchr_iter(b'\n', &text).collect();
        (ends.len() == usize::from(self.header.count)).then_some(Lines { first: self.header.first, text, ends })
    }
}

/// Cuts lines into runs of a chunk's size. Every line counts for a byte or more, so a run's length fits 16 bits.
fn runs(lines: &[Vec<u8>]) -> Vec<&[Vec<u8>]> {
    let mut bytes = 0;
    let fills_chunk = |line: &Vec<u8>| {
        bytes += line.len() + 1;
        let full = bytes >= PLAIN_BYTES;
        if full {
            bytes = 0;
        }
        full
    };
    lines.split_inclusive(fills_chunk).collect()
}

/// An unpacked chunk.
pub struct Lines {
    first: u64,
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Lines {
    pub fn get(&self, position: u64) -> Option<&[u8]> {
        let index = usize::try_from(position.checked_sub(self.first)?).ok()?;
        let start = match index.checked_sub(1) {
            Some(before) => self.ends.get(before)? + 1,
            None => 0,
        };
        self.text.get(start..*self.ends.get(index)?)
    }

    /// The lines from a position to the end of the chunk; none if the chunk does not hold that position.
    pub fn from(&self, position: u64) -> impl Iterator<Item = &[u8]> {
        (position..).map_while(|position| self.get(position))
    }
}

/// Chunks that were unpacked lately, by checksum.
pub type Unpacked = Cache<u64, Arc<Lines>, BySize>;

pub fn unpacked_cache() -> Unpacked {
    Cache::with_weighter(CACHE_BYTES as usize / PLAIN_BYTES, CACHE_BYTES, BySize)
}

#[derive(Clone)]
pub struct BySize;

impl Weighter<u64, Arc<Lines>> for BySize {
    fn weight(&self, _: &u64, lines: &Arc<Lines>) -> u64 {
        (128 + lines.text.len() + size_of_val(lines.ends.as_slice())) as u64
    }
}
