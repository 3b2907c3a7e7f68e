//! What the free text of a payment's purpose says.
//!
//! The text is cut into `pieces` once, and each word is looked up once in the `vocabulary`. `months` and `numbers` then
//! read the same pieces.

mod months;
mod numbers;
mod pieces;
mod vocabulary;

use dohovir_domain::{Day, Month};

pub use self::numbers::{Number, Of};
use self::pieces::Pieces;
use crate::words::fold;

/// Several times what a bank allows. It bounds the time that one row can take.
const MOST_SIGNS: usize = 2000;

pub struct Purpose<'a>(Pieces<'a>);

impl<'a> Purpose<'a> {
    pub fn read(text: &'a str) -> Purpose<'a> {
        let end = text.char_indices().nth(MOST_SIGNS).map_or(text.len(), |(end, _)| end);
        Purpose(Pieces::of(&text[..end]))
    }

    /// The billing months that it names, in order of time.
    ///
    /// A month without a year is the one that lies from nine months before the payment to two months after it.
    pub fn months(&self, paid_on: Day) -> Vec<Month> {
        months::named(&self.0, paid_on)
    }

    /// Whatever may be the number of a contract, an invoice or a site.
    pub fn numbers(&self) -> Vec<Number> {
        numbers::named(&self.0)
    }
}

/// Whether two purposes can be one, as two exports spell or cut it. Banks change letters and add words, so only other
/// digits or another month show two payments.
pub fn may_be_one(first: &str, second: &str, paid_on: Day) -> bool {
    fn nest<T: PartialEq>([first, second]: [Vec<T>; 2]) -> bool {
        let lies_in = |part: &[T], whole: &[T]| {
            let mut rest = whole.iter();
            part.iter().all(|item| rest.any(|other| other == item))
        };
        lies_in(&first, &second) || lies_in(&second, &first)
    }
    // A cut can take the year away.
    let months = |text: &str| {
        let mut numbers: Vec<u32> = Purpose::read(text).months(paid_on).into_iter().map(Month::number).collect();
        numbers.sort_unstable();
        numbers
    };
    let both = [first, second];
    nest(both.map(|text| fold(text).chars().collect()))
        || nest(both.map(|text| text.chars().filter(char::is_ascii_digit).collect())) && nest(both.map(months))
}
