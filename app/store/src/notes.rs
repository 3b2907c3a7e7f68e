//! What the rules had to tell during a command, each thing once.

use std::collections::HashSet;

use dohovir_domain::{Text, say};

/// A command that touches thousands of contracts tells so many, and counts the rest.
const MOST_TOLD: usize = 20;

#[derive(Default)]
pub struct Notes {
    told: Vec<Text>,
    /// The hashes of all, told or not.
    seen: HashSet<u64, foldhash::fast::RandomState>,
}

impl Notes {
    pub(super) fn add(&mut self, note: Text) {
        if self.seen.insert(xxhash_rust::xxh3::xxh3_64(note.en.as_bytes())) && self.told.len() < MOST_TOLD {
            self.told.push(note);
        }
    }

    pub fn merge(&mut self, later: Notes) {
        later.told.into_iter().for_each(|note| self.add(note));
        self.seen.extend(later.seen);
    }
}

impl IntoIterator for Notes {
    type Item = Text;
    type IntoIter = std::vec::IntoIter<Text>;

    fn into_iter(mut self) -> Self::IntoIter {
        let more = self.seen.len() - self.told.len();
        self.told.extend((more > 0).then(|| say!("… and {more} more.", "… та інші примітки: {more}.")));
        self.told.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbered(numbers: impl Iterator<Item = u32>) -> Notes {
        let mut notes = Notes::default();
        numbers.for_each(|number| notes.add(number.to_string().into()));
        notes
    }

    fn end(notes: Notes) -> Vec<String> {
        notes.into_iter().skip(19).map(|note| note.en).collect()
    }

    #[test]
    fn notes_past_the_twentieth_are_counted_once_each() {
        assert_eq!(end(numbered(1..=20)), ["20"]);
        assert_eq!(end(numbered((1..=23).chain(1..=23))), ["20", "… and 3 more."]);
        let mut merged = numbered(1..=5);
        merged.merge(numbered(3..=30));
        merged.merge(numbered(25..=50));
        assert_eq!(end(merged), ["20", "… and 30 more."]);
    }
}
