//! Where invoice numbers go on from, and how papers print them.

use serde::{Deserialize, Serialize};

use crate::ids::InvoiceNumber;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Numbering {
    /// Each prefix, with the last number that was issued before it.
    prefixes: Vec<(InvoiceNumber, String)>,
    /// The last number issued here before each skip, in the order recorded.
    skipped_after: Vec<InvoiceNumber>,
}

impl Numbering {
    /// An invoice keeps the prefix that it was issued with. It is empty if there was none.
    pub fn prefix_of(&self, number: InvoiceNumber) -> &str {
        self.prefixes.iter().rfind(|(after, _)| *after < number).map_or("", |(_, prefix)| prefix)
    }

    /// The number as papers and letters show it.
    pub fn printed(&self, number: InvoiceNumber) -> String {
        format!("{}{number}", self.prefix_of(number))
    }

    /// The last number that was issued here before the year's latest skip. Its serial is 0 if there was none.
    pub fn skipped_after(&self, year: u16) -> Option<InvoiceNumber> {
        self.skipped_after.iter().copied().rfind(|number| number.year() == year)
    }

    /// Whether it would change the prefix of the numbers that follow, and of no earlier ones.
    pub fn is_change(&self, after: InvoiceNumber, prefix: &str) -> bool {
        self.prefixes.last().map_or(!prefix.is_empty(), |(last, present)| *last <= after && present != prefix)
    }

    pub(super) fn skip_after(&mut self, number: InvoiceNumber) {
        self.skipped_after.push(number);
    }

    pub(super) fn prefix_after(&mut self, number: InvoiceNumber, prefix: &str) {
        self.prefixes.push((number, prefix.into()));
    }
}
