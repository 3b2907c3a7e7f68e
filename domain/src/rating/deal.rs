//! The offer and the prices that one contract is billed on.

use std::collections::BTreeMap;

use crate::ids::Name;
use crate::offer::{Offer, PriceOrTerm};
use crate::stop::Stop;
use crate::time::Month;
use crate::units::Price;

/// An offer as one contract holds it.
#[derive(Clone, Copy, Debug)]
pub struct Deal<'a> {
    pub offer: &'a Offer,
    pub version: u32,
    /// The prices that the offer leaves blank.
    pub terms: &'a BTreeMap<Name, Price>,
    pub signed: Month,
}

impl Deal<'_> {
    pub(super) fn price(&self, price: &PriceOrTerm) -> Result<Price, Stop> {
        match price {
            PriceOrTerm::Price(price) => Ok(*price),
            PriceOrTerm::Term(name) => self.terms.get(name).copied().ok_or_else(|| {
                Stop::Blocked(say!(
                    "the contract has no term {name}",
                    "у договорі не узгоджено ціну «{title:#}»",
                    title = self.offer.term_title(name)
                ))
            }),
        }
    }
}
