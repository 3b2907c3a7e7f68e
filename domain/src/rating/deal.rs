//! The offer and the prices that one contract is billed on.

use std::collections::BTreeMap;

use crate::ids::Name;
use crate::inputs::Reader;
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
    pub(super) fn price(&self, price: &PriceOrTerm, reader: &Reader<'_>) -> Result<Price, Stop> {
        match price {
            PriceOrTerm::Price(price) => Ok(*price),
            PriceOrTerm::Term(name) => self.terms.get(name).copied().ok_or_else(|| {
                let what = say!(
                    "the contract has no term {name}",
                    "у договорі не узгоджено ціну «{title:#}»",
                    title = self.offer.term_title(name)
                );
                reader.gap(what, |(id, month)| format!("contract amend {id} --term {name}=PRICE --from {month}"))
            }),
        }
    }
}
