//! A site joins, leaves, or has its supply restored.

pub(crate) mod state;

use self::state::ContractSite;
use super::circumstances::tell_of_unknown_tariff;
use super::criteria::require_site;
use super::end::fix_refused_end;
use super::holding::unless_sites_are_taken;
use super::points::require_points_free;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_nothing_rests_on, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Eic;
use crate::parties::Site;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;

pub(crate) fn add_site(deciding: &mut Deciding<'_>, site: Box<Site>, from: Day) -> Result<(), Halt> {
    let (id, eic) = (&deciding.contract.id, site.eic);
    let earlier = deciding.contract.sites.iter().rfind(|listed| listed.site.eic == eic);
    if earlier.is_some_and(|listed| *listed.on(from) == *site && listed.from == Some(from)) {
        return Ok(());
    }
    require_running(deciding)?;
    // A month has one line for each site and item, so a site comes back in a later month.
    if let Some(earlier) = earlier.filter(|listed| listed.until.is_none_or(|until| until.month() >= from.month())) {
        let back = earlier.until.map(|until| (until.month() + 1).first_day());
        let remedy = back.map(|day| say!(" The first day allowed is {day}.", " Перший можливий день — {day:#}."));
        refuse!(
            "site-supplied",
            "{id} has the site {eic} in that month already.{remedy}",
            "У тому місяці об’єкт {eic} уже входить до договору {id}.{remedy:#}",
            remedy = remedy.unwrap_or_default()
        );
    }
    if deciding.timeline.reserved().is_none_or(|days| days.until < from) {
        refuse!("ends-first", "{id} ends before {from}.", "Договір {id} закінчується раніше за {from:#}.");
    }
    require_nothing_rests_on(deciding, from)?;
    require_points_free(deciding.facts, [&*site])?;
    require_site_fits(deciding, &site, from)?;
    tell_of_unknown_tariff(deciding.facts, &site);
    fix_refused_end(deciding)?;
    unless_sites_are_taken(deciding, |deciding| deciding.record(Happened::SiteAdded { site, from }))
}

pub(crate) fn remove_site(deciding: &mut Deciding<'_>, site: Eic, from: Day) -> Result<(), Halt> {
    let (id, listed) = (&deciding.contract.id, deciding.site(Some(site))?);
    if listed.until == Some(from - 1) {
        return Ok(());
    }
    require_running(deciding)?;
    if let Some(until) = listed.until.filter(|until| *until < from) {
        refuse!(
            "site-removed",
            "The site {site} leaves {id} after {until} already.",
            "Об’єкт {site} уже вилучено з договору {id} після {until:#}."
        );
    }
    let stays = |other: &ContractSite| other.site.eic != site && other.until.is_none() && other.from <= Some(from);
    if !deciding.contract.sites.iter().any(stays) {
        refuse!(
            "last-site",
            "Without {site}, {id} would have no site from {from}. Terminate the contract instead.",
            "Без об’єкта {site} договір {id} не матиме жодного об’єкта з {from:#}. Натомість розірвіть договір."
        );
    }
    require_nothing_rests_on(deciding, from)?;
    deciding.record(Happened::SiteRemoved { site, from })
}

pub(crate) fn restore_site(deciding: &mut Deciding<'_>, named: Option<Eic>) -> Result<(), Halt> {
    require_running(deciding)?;
    let listed = deciding.site(named)?;
    let site = listed.site.eic;
    if !listed.site.disconnected {
        refuse!(
            "not-disconnected",
            "The site {site} was not disconnected when it joined. After a disconnection for debt, use `disconnection reconnect`.",
            "Об’єкт {site} не був відключений на час приєднання. Після відключення за борг скористайтеся «disconnection reconnect»."
        );
    }
    if listed.restored.is_some() {
        return Ok(());
    }
    require_nothing_rests_on(deciding, deciding.day)?;
    fix_refused_end(deciding)?;
    deciding.record(Happened::SiteRestored { site })
}

/// Holds a site to every offer that it would be under from the day on.
fn require_site_fits(standing: &Standing<'_>, site: &Site, from: Day) -> Result<(), Stop> {
    let later = standing.contract.engagements.iter().map(|engagement| engagement.from).filter(|day| *day > from);
    later
        .chain([from])
        .try_for_each(|day| standing.deal_on(day).and_then(|deal| require_site(deal.offer, deal.terms, site)))
}

/// Of a site that left and came back, only the latest listing changes.
pub(super) fn change_listing(contract: &mut Contract, eic: Eic, change: impl FnOnce(&mut ContractSite)) {
    if let Some(listed) = contract.sites.iter_mut().rfind(|listed| listed.site.eic == eic) {
        change(listed);
    }
}

pub(crate) struct SiteAdded<'e> {
    pub(crate) site: &'e Site,
    pub(crate) from: Day,
}

impl StoryEvent for SiteAdded<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::AddSite { site: Box::new(self.site.clone()), from: self.from })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { site, from } = *self;
        contract.sites.push(ContractSite::new(site.clone(), Some(from)));
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { site, from } = *self;
        say!("The site {eic} joins from {from}.", "Об’єкт {eic} додано з {from:#}.", eic = site.eic)
    }
}

pub(crate) struct SiteRemoved {
    pub(crate) site: Eic,
    pub(crate) from: Day,
}

impl StoryEvent for SiteRemoved {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::RemoveSite { site: self.site, from: self.from })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { site, from } = *self;
        change_listing(contract, site, |listed| listed.until = Some(from - 1));
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { site, from } = *self;
        say!("The site {site} leaves from {from}.", "Об’єкт {site} вилучено з {from:#}.")
    }
}

pub(crate) struct SiteRestored {
    pub(crate) site: Eic,
}

impl StoryEvent for SiteRestored {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::RestoreSite { site: Some(self.site) })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { site } = *self;
        change_listing(contract, site, |listed| listed.restored = Some(day));
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { site } = *self;
        say!("The site {site} is restored.", "Живлення об’єкта {site} відновлено.")
    }
}
