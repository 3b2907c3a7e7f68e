//! The offers that the supplier has put a contract on.

use dohovir_domain::{Happened, Name};

use crate::error::StoreError;
use crate::table::Table;

/// By an offer, the position of the first event that put a contract on it. It is all one page.
pub type OffersTaken = Table<Name, u64>;

pub(crate) fn take_in(taken: &OffersTaken, position: u64, happened: &Happened) -> Result<(), StoreError> {
    let offer = match happened {
        Happened::Accepted { application, .. } => &application.offer,
        Happened::SwitchNoticed { offer, .. } => offer,
        _ => return Ok(()),
    };
    if taken.get(offer)?.is_some() { Ok(()) } else { taken.set(offer.clone(), position) }
}
