//! The sites that a contract lists.

use serde::{Deserialize, Serialize};

use crate::offer::Offer;
use crate::parties::Site;
use crate::time::{Day, Days};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ContractSite {
    pub site: Site,
    /// None for a site of the application.
    pub from: Option<Day>,
    pub until: Option<Day>,
    pub restored: Option<Day>,
}

impl ContractSite {
    /// The days on which the contract lists it, whether or not there is supply.
    pub(crate) fn listed_days(&self) -> Days {
        Days { from: self.from.unwrap_or(Day::FIRST), until: self.until.unwrap_or(Day::LAST) }
    }

    /// The first day on which the site itself can be supplied; none while it waits for its restoration.
    pub(crate) fn ready_from(&self, signed: &Offer) -> Option<Day> {
        let from = self.listed_days().from;
        let waits = self.site.disconnected && signed.start.waits_for_restoration;
        if waits { self.restored.map(|restored| restored.max(from)) } else { Some(from) }
    }
}
