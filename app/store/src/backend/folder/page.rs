//! A node of a tree: keys in order, each with a value in a leaf, or with a link to a lower page in a branch.

use std::ops::Range;

use crate::backend::Fault;
use crate::backend::codec::{self, Fields};

const PLAIN_BYTES: usize = 16 << 10;
/// The two lengths of an entry.
const ENTRY_OVERHEAD_BYTES: usize = 8;

pub type Entry<'a> = (&'a [u8], &'a [u8]);

/// Where a page is, and what it must hold.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Link {
    pub slot: u64,
    pub checksum: u64,
}

impl Link {
    pub fn to_bytes(self) -> Vec<u8> {
        [self.slot, self.checksum].map(u64::to_le_bytes).concat()
    }

    pub fn read(fields: &mut Fields<'_>) -> Option<Self> {
        Some(Self { slot: fields.u64()?, checksum: fields.u64()? })
    }
}

pub struct Page {
    pub is_leaf: bool,
    plain: Vec<u8>,
    /// Where each entry's key and value are in `plain`.
    spans: Vec<(Range<usize>, Range<usize>)>,
}

impl Page {
    pub fn pack(is_leaf: bool, entries: &[Entry<'_>]) -> Result<Vec<u8>, Fault> {
        let mut plain = Vec::with_capacity(1 + entries.iter().map(entry_bytes).sum::<usize>());
        plain.push(u8::from(is_leaf));
        for (key, value) in entries {
            codec::put_sized(&mut plain, key)?;
            codec::put_sized(&mut plain, value)?;
        }
        codec::compress(&plain)
    }

    pub fn unpack(packed: &[u8]) -> Option<Self> {
        let plain = codec::decompress(packed)?;
        let mut fields = Fields(&plain);
        let is_leaf = fields.array()? == [1];
        let next_span = |fields: &mut Fields<'_>| {
            let size = fields.sized()?.len();
            let end = plain.len() - fields.0.len();
            Some(end - size..end)
        };
        let mut spans = Vec::new();
        while !fields.0.is_empty() {
            spans.push((next_span(&mut fields)?, next_span(&mut fields)?));
        }
        Some(Self { is_leaf, plain, spans })
    }

    pub fn bytes_in_memory(&self) -> usize {
        size_of::<Self>() + self.plain.len() + size_of_val(self.spans.as_slice())
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.entries_from(&[])
    }

    /// The entries that may hold `key` or anything greater. In a branch, an entry's key is the least key under it.
    pub fn entries_from(&self, key: &[u8]) -> impl Iterator<Item = Entry<'_>> + use<'_> {
        let skipped = match self.is_leaf {
            true => self.spans.partition_point(|(span, _)| self.at(span) < key),
            false => self.spans.partition_point(|(span, _)| self.at(span) <= key).saturating_sub(1),
        };
        self.spans.iter().skip(skipped).map(|(key, value)| (self.at(key), self.at(value)))
    }

    /// Spans were made from these very bytes, so they are in range.
    fn at(&self, span: &Range<usize>) -> &[u8] {
        &self.plain[span.clone()]
    }
}

/// Cuts entries into even runs of at most about a page's size.
pub fn runs<'a, 'b>(entries: &'a [Entry<'b>]) -> Vec<&'a [Entry<'b>]> {
    let total: usize = entries.iter().map(entry_bytes).sum();
    let target = total.div_ceil(total.div_ceil(PLAIN_BYTES).max(1));
    let mut bytes = 0;
    let fills_page = |entry: &Entry<'_>| {
        bytes += entry_bytes(entry);
        let full = bytes >= target;
        if full {
            bytes = 0;
        }
        full
    };
    entries.split_inclusive(fills_page).collect()
}

fn entry_bytes((key, value): &Entry<'_>) -> usize {
    ENTRY_OVERHEAD_BYTES + key.len() + value.len()
}
