//! What one commit writes, and the checks that every back end makes on it.

use super::fault::Fault;

/// PostgreSQL cannot index a key much longer than this.
const LONGEST_KEY_BYTES: usize = 2000;

/// A view's key and its value.
pub type View = (Vec<u8>, Vec<u8>);

/// The last event of the log. Positions count from 1; an empty log has position 0 and a hash of zeros.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Head {
    pub position: u64,
    pub hash: [u8; 32],
}

#[derive(Clone, Default)]
pub struct Batch {
    /// The position of the head that the batch was decided on.
    pub after: u64,
    /// One event a line: a JSON object with no newline that ends `,"hash":"<64 hex>"}`. With none, the commit only
    /// writes views, and a power cut may undo it.
    pub lines: Vec<Vec<u8>>,
    /// Of two values with one key, the later is kept.
    pub views: Vec<View>,
}

impl Batch {
    /// Checks that the batch may follow `head`, and gives the head that it leads to.
    pub(super) fn head_after(&self, head: Head) -> Result<Head, Fault> {
        if self.after != head.position {
            return Err(Fault::new(format!(
                "the command was decided after event {}, but the store is at event {}. Nothing was recorded; \
                 run the command again",
                self.after, head.position
            )));
        }
        if self.views.iter().any(|(key, _)| key.len() > LONGEST_KEY_BYTES) {
            return Err(Fault::new(format!(
                "a name or key is longer than {LONGEST_KEY_BYTES} bytes. Nothing was recorded; use a shorter one"
            )));
        }
        self.lines.iter().try_fold(head, |head, line| {
            let position = head.position + 1;
            let hash = hash_of(line).filter(|_| memchr::memchr(b'\n', line).is_none()).ok_or_else(|| {
                Fault::new(format!("event {position} is not one line that ends in its hash. Nothing was recorded"))
            })?;
            Ok(Head { position, hash })
        })
    }
}

/// The hash that an event's line ends in.
pub(super) fn hash_of(line: &[u8]) -> Option<[u8; 32]> {
    let (start, digits) = line.strip_suffix(b"\"}")?.split_last_chunk::<64>()?;
    let mut hash = [0; 32];
    hex::decode_to_slice(digits, &mut hash).ok()?;
    start.ends_with(b",\"hash\":\"").then_some(hash)
}

/// Sorts views by key, and keeps the last value of each.
pub(super) fn in_key_order(mut views: Vec<View>) -> Vec<View> {
    views.reverse();
    views.sort_by(|a, b| a.0.cmp(&b.0));
    views.dedup_by(|a, b| a.0 == b.0);
    views
}

/// The least key that a scan may return.
pub(super) fn scan_start(prefix: &[u8], after: Option<&[u8]>) -> Vec<u8> {
    match after {
        Some(after) if after >= prefix => [after, &[0]].concat(),
        _ => prefix.to_vec(),
    }
}
