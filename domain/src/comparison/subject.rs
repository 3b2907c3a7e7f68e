//! What is compared: one load, and the offers.

use std::collections::BTreeMap;

use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::ids::Name;
use crate::invoice::Purpose;
use crate::offer::Offer;
use crate::stop::Stop;
use crate::time::{Day, Month};
use crate::units::Price;

/// The load to compare offers on.
pub struct Subject<'a> {
    /// A real contract as it stands, or a made-up one that holds just the sites and the consumer.
    pub contract: &'a Contract,
    /// Set for a real contract: its own months are priced as its invoices are.
    pub standing: Option<&'a Standing<'a>>,
    pub from: Month,
    pub until: Month,
    /// For the offers' blanks. They go over the contract's own.
    pub terms: &'a BTreeMap<Name, Price>,
    /// For an indexed price that the contract does not have; the first month of the load, unless given.
    pub signed: Option<Month>,
    pub today: Day,
}

/// An offer to be priced.
#[derive(Clone)]
pub struct Candidate {
    pub offer: Offer,
    /// None for a file, which is never the contract's own even if it has the same id.
    pub version: Option<u32>,
}

impl Subject<'_> {
    /// The month from which an indexed price is measured.
    pub fn signed(&self, candidate: &Candidate) -> Result<Month, Stop> {
        let supply = self.standing.and_then(|standing| standing.timeline.supply());
        Ok(match self.holder(candidate)? {
            Some(standing) => standing.deal_on(standing.day)?.signed,
            None => self.signed.unwrap_or(supply.map_or(self.from, |days| self.from.max(days.from.month()))),
        })
    }

    /// The real contract, if this is its offer today.
    pub(super) fn holder(&self, candidate: &Candidate) -> Result<Option<&Standing<'_>>, Stop> {
        let own = self.standing.map(Standing::offer).transpose()?;
        Ok(self.standing.filter(|_| candidate.version.is_some() && own.is_some_and(|own| own.id == candidate.offer.id)))
    }

    /// The real contract, if it has been billed for the month under this offer.
    pub(super) fn billed_under(&self, candidate: &Candidate, month: Month) -> Option<&Standing<'_>> {
        let last = self.contract.invoice_for(month, &Purpose::Final);
        self.standing
            .filter(|_| candidate.version.is_some() && last.is_some_and(|last| last.offer.0 == candidate.offer.id))
    }
}
