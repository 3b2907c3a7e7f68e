//! A new version of its offer binds a contract.

pub(crate) mod state;

use self::state::{Engagement, NewVersion};
use super::end::fix_refused_end;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Name;
use crate::inputs::Published;
use crate::offer::Offer;
use crate::parties::Site;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Days};

/// A new version binds from the first month that starts at least so long after it is published.
const NOTICE_DAYS: i32 = 20;

impl Published {
    /// The day from which a version of that day binds the contracts that run under an earlier one.
    pub fn binding_day(published: Day) -> Day {
        ((published + (NOTICE_DAYS - 1)).month() + 1).first_day()
    }
}

/// Binds the contract to every version that reaches a day of its supply, as its end now stands.
pub(crate) fn follow_new_versions(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let facts = deciding.facts;
    for place in 0..deciding.contract.engagements.len() {
        let Some(Engagement { offer, version: signed, .. }) = deciding.contract.engagements.get(place) else {
            continue;
        };
        let mut later = deciding.contract.engagements.iter().skip(place + 1);
        let left = later.find(|one| one.switch && one.from <= deciding.day).map(|switch| switch.from);
        let versions = facts.catalog().offers.get(offer).map_or(&[][..], Vec::as_slice);
        for published in versions.iter().skip(*signed as usize) {
            let (offer, version) = (&published.offer.id, published.version);
            let known = deciding.contract.new_versions.iter().any(|new| new.offer == *offer && new.version == version);
            let Some(day) = published.day.filter(|_| !known) else { continue };
            let after_notice = first_bound_day(deciding, day).filter(|from| left.is_none_or(|left| *from < left));
            if let Some(from) = first_unpriced_day(deciding, &published.offer, day)?.or(after_notice) {
                fix_refused_end(deciding)?;
                deciding.record_on(day, Happened::TermsChanged { offer: offer.clone(), version, from })?;
            }
        }
    }
    Ok(())
}

/// None if the contract ends first.
fn first_bound_day(standing: &Standing<'_>, published: Day) -> Option<Day> {
    let from = Published::binding_day(published);
    standing.timeline.reserved().filter(|days| days.until >= from)?;
    // An issued invoice is never altered, so a back-dated version starts after the invoiced months.
    let invoiced = standing.contract.months.keys().rfind(|month| standing.contract.basis(**month).is_some());
    Some(invoiced.map_or(from, |month| from.max(month.last_day() + 1)))
}

/// A month that an earlier version left with no price for a site takes the first version that has one, for nothing
/// else could ever bill it.
fn first_unpriced_day(standing: &Standing<'_>, new: &Offer, published: Day) -> Result<Option<Day>, Stop> {
    let contract = &standing.contract;
    let bound = contract.new_versions.iter().filter(|earlier| earlier.offer == new.id).map(|earlier| earlier.from);
    let Some(first) = bound.min() else { return Ok(None) };
    let months = first.month().through(Published::binding_day(published).month() - 1);
    for month in months.filter(|month| contract.basis(*month).is_none() && !contract.leaves_out(*month)) {
        let held = standing.deal_in(month)?.offer;
        let is_freed = |(site, _): &(&Site, Days)| held.require_price(site).is_err() && new.require_price(site).is_ok();
        if held.id == new.id && standing.supplied_in(month).iter().any(is_freed) {
            return Ok(Some(month.first_day()));
        }
    }
    Ok(None)
}

pub(crate) struct TermsChanged<'e> {
    pub(crate) offer: &'e Name,
    pub(crate) version: u32,
    pub(crate) from: Day,
}

impl StoryEvent for TermsChanged<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::FollowNewVersions), Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { offer, version, from } = *self;
        contract.new_versions.push(NewVersion { published: day, from, offer: offer.clone(), version });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { offer, version, from } = *self;
        say!("Version {version} of {offer} binds from {from}.", "З {from:#} діє редакція {version} пропозиції {offer}.")
    }
}
