//! What a month costs under an offer.

mod advance_price;
mod component;
mod hours;
#[doc(hidden)]
pub mod kernel;
mod load;
mod month;

use std::collections::BTreeMap;

pub(crate) use advance_price::advance_price;
pub use hours::{Basis, HourCell, HourColumn, HourRow, Part, SiteHours};
pub(crate) use load::metered_volume;
pub(crate) use month::mean_price;
pub use month::{Bill, GroupUse, Job, Usage};
use schemars::JsonSchema;
use serde::Serialize;

use crate::offer::{Clause, Offer, PriceOrTerm};
use crate::{Eic, Month, Name, Price, Stop, Text};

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
    fn price(&self, price: &PriceOrTerm) -> Result<Price, Stop> {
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

/// One step of an invoice's explanation: a formula with the numbers put in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Working {
    pub site: Option<Eic>,
    pub item: Name,
    pub clause: Clause,
    pub formula: Text,
}

/// Collects the workings of a calculation, or skips the cost of wording them.
#[derive(Default)]
pub(crate) struct Notebook(Option<Vec<Working>>);

impl Notebook {
    pub(crate) fn open() -> Notebook {
        Notebook(Some(Vec::new()))
    }

    pub(crate) fn note(&mut self, site: Option<Eic>, item: &Name, clause: &Clause, formula: impl FnOnce() -> Text) {
        if let Some(workings) = &mut self.0 {
            workings.push(Working { site, item: item.clone(), clause: clause.clone(), formula: formula() });
        }
    }

    pub(crate) fn close(self) -> Vec<Working> {
        self.0.unwrap_or_default()
    }
}
