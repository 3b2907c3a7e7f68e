//! The terms change under a running contract: by a new version of its offer, or by agreement.

pub(crate) mod state;

use std::collections::BTreeMap;

use self::state::{Engagement, NewVersion};
use super::criteria::Applicant;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_nothing_rests_on, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Name;
use crate::inputs::Published;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Price;

/// A new version binds from the first month that starts at least so long after it is published.
const NOTICE_DAYS: i32 = 20;

impl Published {
    /// The day from which a version of that day binds the contracts that run under an earlier one.
    pub fn binding_day(published: Day) -> Day {
        ((published + (NOTICE_DAYS - 1)).month() + 1).first_day()
    }
}

pub(crate) fn follow_new_versions(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let facts = deciding.facts;
    let in_force = deciding.contract.engagements.iter().rposition(|one| one.from <= deciding.day).unwrap_or(0);
    let held: Vec<(Name, u32)> = (deciding.contract.engagements.iter().skip(in_force))
        .map(|engagement| (engagement.offer.clone(), engagement.version))
        .collect();
    for (offer, signed) in held {
        for published in facts.catalog().offers.get(&offer).into_iter().flatten().filter(|one| one.version > signed) {
            let Some(day) = published.day else { continue };
            let (from, version) = (Published::binding_day(day), published.version);
            let known = deciding.contract.new_versions.iter().any(|new| new.offer == offer && new.version == version);
            let runs = deciding.timeline.reserved().is_some_and(|days| days.until >= from);
            if known || !runs {
                continue;
            }
            // An issued invoice is never altered, so a back-dated version starts after the invoiced months.
            let invoiced = deciding.contract.months.keys().rfind(|month| deciding.contract.basis(**month).is_some());
            let from = invoiced.map_or(from, |month| from.max(month.last_day() + 1));
            deciding.record_on(day, Happened::TermsChanged { offer: offer.clone(), version, from })?;
        }
    }
    Ok(())
}

pub(crate) fn agree_terms(
    deciding: &mut Deciding<'_>,
    agreed: BTreeMap<Name, Price>,
    month: Month,
) -> Result<(), Halt> {
    require_running(deciding)?;
    let (id, from) = (&deciding.contract.id, month.first_day());
    let deal = deciding.deal_on(from)?;
    Applicant::of(deciding).require_known_terms(deal.offer, &agreed)?;
    let mut terms = deal.terms.clone();
    terms.extend(agreed);
    if terms == *deal.terms {
        return Ok(());
    }
    if let Some(later) = deciding.contract.engagements.last().filter(|last| last.from > from) {
        refuse!(
            "later-act",
            "The terms of {id} change on {first} already. New prices can start in {month} or later.",
            "Умови договору {id} уже змінюються з {first:#}. Нові ціни можуть діяти не раніше цього дня ({month:#}).",
            first = later.from,
            month = later.from.month()
        );
    }
    require_nothing_rests_on(deciding, from)?;
    deciding.record(Happened::TermsAgreed { terms, from })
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

pub(crate) struct TermsAgreed<'e> {
    pub(crate) terms: &'e BTreeMap<Name, Price>,
    pub(crate) from: Day,
}

impl StoryEvent for TermsAgreed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::AgreeTerms { terms: self.terms.clone(), from: self.from.month() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { terms, from } = *self;
        let agreed =
            |last: &Engagement| Engagement { noticed: day, from, terms: terms.clone(), switch: false, ..last.clone() };
        contract.engagements.extend(contract.engagements.last().map(agreed));
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { terms, from } = *self;
        let prices = Text::list(terms.iter().map(|(name, price)| say!("{name} = {price}", "{name} = {price:#}")));
        say!("Agreed from {from}: {prices}.", "Погоджено з {from:#}: {prices:#}.")
    }
}
