//! The sites that a contract lists.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::ContractId;
use crate::offer::Offer;
use crate::parties::Site;
use crate::time::{Day, Days};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ContractSite {
    /// Its last details, which may hold from a day still to come. [`ContractSite::on`] gives those of a day.
    pub site: Site,
    /// None for a site of the application.
    pub from: Option<Day>,
    pub until: Option<Day>,
    pub restored: Option<Day>,
    /// Its earlier details in order, each with the day from which the next hold.
    pub(crate) earlier: Vec<(Day, Site)>,
    /// The days that other contracts had first.
    pub(crate) yielded: Vec<Holding>,
    /// The day on which those last changed.
    pub(crate) yielded_on: Option<Day>,
}

/// A run of a site's days, and the contract that has them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Holding {
    pub contract: ContractId,
    pub days: Days,
}

impl ContractSite {
    pub(crate) fn new(site: Site, from: Option<Day>) -> ContractSite {
        let (until, restored, earlier, yielded, yielded_on) = Default::default();
        ContractSite { site, from, until, restored, earlier, yielded, yielded_on }
    }

    /// Its details on a day.
    pub fn on(&self, day: Day) -> &Site {
        self.earlier.iter().find(|(replaced, _)| day < *replaced).map_or(&self.site, |(_, site)| site)
    }

    /// Each change of its details: the first day, and the details from then on.
    pub fn changes(&self) -> impl Iterator<Item = (Day, &Site)> {
        self.earlier.iter().map(|(from, _)| (*from, self.on(*from)))
    }

    /// All the details that it has from a day on.
    pub fn details_from(&self, day: Day) -> impl Iterator<Item = &Site> {
        let earlier = self.earlier.iter().filter(move |(replaced, _)| day < *replaced);
        earlier.map(|(_, site)| site).chain([&self.site])
    }

    /// The details hold from the day on, in place of all later ones.
    pub(crate) fn change_from(&mut self, from: Day, site: Site) {
        let before = self.on(from - 1).clone();
        self.earlier.retain(|(replaced, _)| *replaced < from);
        self.earlier.push((from, before));
        self.site = site;
    }

    /// The days on which the contract lists it, whether or not there is supply.
    pub fn listed_days(&self) -> Days {
        Days { from: self.from.unwrap_or(Day::FIRST), until: self.until.unwrap_or(Day::LAST) }
    }

    /// Those of `days` that no other contract had first.
    pub(crate) fn kept_of(&self, days: Days) -> Vec<Days> {
        days.without(self.yielded.iter().map(|held| held.days))
    }

    /// The first day on which the site itself can be supplied; none while it waits for its restoration.
    pub(crate) fn ready_from(&self, signed: &Offer) -> Option<Day> {
        let from = self.listed_days().from;
        let waits = self.site.disconnected && signed.start.waits_for_restoration;
        if waits { self.restored.map(|restored| restored.max(from)) } else { Some(from) }
    }
}
