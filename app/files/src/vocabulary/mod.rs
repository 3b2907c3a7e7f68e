//! The words that files use, as data. A new bank, header or spelling is a row here, and no branch in a reader.
//!
//! A list has `|` between its entries, and an entry that ends with `*` stands for any ending. Case and look-alike
//! letters make no difference.

pub mod banks;
pub mod columns;
pub mod senses;
pub mod units;
