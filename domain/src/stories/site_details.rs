//! A site's details are mended, or change from a day. The next tick corrects any invoiced month that they change.

use super::circumstances::tell_of_unknown_tariff;
use super::criteria::require_site;
use super::points::require_points_free;
use super::sites::change_listing;
use super::sites::state::ContractSite;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::require_latest;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Eic;
use crate::parties::{Grid, Site};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Days};

/// For all its time since it last joined.
pub(crate) fn mend(deciding: &mut Deciding<'_>, site: Box<Site>) -> Result<(), Halt> {
    let listed = deciding.site(Some(site.eic))?;
    if listed.details_from(Day::FIRST).all(|held| *held == *site) {
        return Ok(());
    }
    require_latest(deciding)?;
    require_points_free(deciding.facts, [&*site])?;
    let from = listed.from.unwrap_or(deciding.contract.start).min(deciding.day);
    require_no_worse_fit(deciding, listed, &site, Days { from, until: Day::LAST })?;
    tell_of_unknown_tariff(deciding.facts, &site);
    deciding.record(Happened::SiteChanged { site })
}

/// Each detail that differs holds from the day, until a change that is already recorded gives it another value.
pub(crate) fn change_from(deciding: &mut Deciding<'_>, site: &Site, from: Day) -> Result<(), Halt> {
    let (id, eic) = (&deciding.contract.id, site.eic);
    let listed = deciding.contract.listing_on(eic, from).map_or_else(|| deciding.site(Some(eic)), Ok)?;
    let held = listed.on(from);
    let site = with_changes(held, (held, site));
    if site == *held {
        return Ok(());
    }
    if let Some(until) = deciding.claim_on(listed).map(|days| days.until).or(listed.until).filter(|until| *until < from)
    {
        refuse!(
            "ends-first",
            "{id} does not have the site {eic} on {from}. The last day allowed is {until}.",
            "На {from:#} об’єкт {eic} уже не входить до договору {id}. Останній можливий день — {until:#}."
        );
    }
    let first_day = deciding.claim_on(listed).map_or(Day::FIRST, |days| days.from);
    if site.group != held.group && from.day_of_month() != 1 && from > first_day {
        refuse!(
            "not-a-first",
            "A month is metered one way, so a site's group changes only from a 1st: {this} or {next}.",
            "Протягом місяця облік незмінний, тож групу об’єкта можна змінити лише з першого числа: {this:#} або {next:#}.",
            this = from.month().first_day(),
            next = from.month().last_day() + 1
        );
    }
    require_latest(deciding)?;
    if site.points != held.points {
        require_points_free(deciding.facts, [&site])?;
    }

    let mut versions = vec![(from, site.clone())];
    for (day, next) in listed.changes().filter(|(day, _)| *day > from) {
        let before = versions.last().map_or(&site, |(_, before)| before);
        versions.push((day, with_changes(before, (listed.on(day - 1), next))));
    }
    let ends = versions.iter().skip(1).map(|(next, _)| *next - 1).chain([listed.listed_days().until]);
    for ((from, site), until) in versions.iter().zip(ends) {
        require_no_worse_fit(deciding, listed, site, Days { from: *from, until })?;
    }
    tell_of_unknown_tariff(deciding.facts, &site);
    deciding.record(Happened::SiteChangedFrom { site: Box::new(site), from, later: versions.split_off(1) })
}

/// `base`, with each detail that a change from `old` to `new` alters.
fn with_changes(base: &Site, (old, new): (&Site, &Site)) -> Site {
    fn detail<T: Clone + PartialEq>(base: &T, old: &T, new: &T) -> T {
        if old == new { base } else { new }.clone()
    }
    Site {
        group: detail(&base.group, &old.group, &new.group),
        grid: detail(&base.grid, &old.grid, &new.grid),
        distribution: detail(&base.distribution, &old.distribution, &new.distribution),
        address: detail(&base.address, &old.address, &new.address),
        points: detail(&base.points, &old.points, &new.points),
        ..base.clone()
    }
}

/// The new details must fit each offer of those days that the old ones fitted. A site that a new version has left
/// unfit can still change, or one missing detail would stand in the way of giving another.
fn require_no_worse_fit(standing: &Standing<'_>, listed: &ContractSite, site: &Site, days: Days) -> Result<(), Stop> {
    let Contract { engagements, new_versions, .. } = &standing.contract;
    let changes = engagements.iter().map(|one| one.from).chain(new_versions.iter().map(|new| new.from));
    for day in changes.filter(|day| days.contains(*day)).chain([days.from]) {
        let (deal, held) = (standing.deal_on(day)?, listed.on(day));
        if require_site(deal.offer, deal.terms, held).is_ok() {
            require_site(deal.offer, deal.terms, site)?;
        } else if site.group != held.group {
            deal.offer.require_group(site)?;
        }
    }
    Ok(())
}

impl Contract {
    /// Of a site that left and came back, the listing that has the day or is the next to come.
    pub fn listing_on(&self, site: Eic, day: Day) -> Option<&ContractSite> {
        self.sites.iter().find(|listed| listed.site.eic == site && day <= listed.listed_days().until)
    }
}

pub(crate) struct SiteChanged<'e> {
    pub(crate) site: &'e Site,
}

impl StoryEvent for SiteChanged<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::ChangeSite(Box::new(self.site.clone())))]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        change_listing(contract, self.site.eic, |listed| {
            (listed.site, listed.earlier) = (self.site.clone(), Vec::new())
        });
        contract.outdate(Days::ALL);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { site } = *self;
        say!("The details of the site {eic} are changed.", "Змінено дані об’єкта {eic}.", eic = site.eic)
    }
}

pub(crate) struct SiteChangedFrom<'e> {
    pub(crate) site: &'e Site,
    pub(crate) from: Day,
    pub(crate) later: &'e [(Day, Site)],
}

impl StoryEvent for SiteChangedFrom<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::ChangeSiteFrom { site: Box::new(self.site.clone()), from: self.from })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { site, from, later } = *self;
        let has_the_day =
            |listed: &&mut ContractSite| listed.site.eic == site.eic && from <= listed.listed_days().until;
        if let Some(listed) = contract.sites.iter_mut().find(has_the_day) {
            listed.change_from(from, site.clone());
            later.iter().for_each(|(from, site)| listed.change_from(*from, site.clone()));
        }
        contract.outdate(Days { from, until: Day::LAST });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { site: Site { eic, group, grid, distribution, points, .. }, from, .. } = *self;
        let details = [
            Some(say!("group {group}", "група {group:#}")),
            (*grid == Grid::Tso).then(|| say!("on the transmission grid", "мережа ОСП")),
            distribution.as_ref().map(|name| say!("tariff {name}", "тариф {name}")),
            (!points.is_empty()).then(|| say!("points {all}", "точки обліку {all}", all = points.join(" "))),
        ];
        say!(
            "From {from} the site {eic} has these details: {details}.",
            "З {from:#} об’єкт {eic} має такі дані: {details:#}.",
            details = Text::list(details.into_iter().flatten())
        )
    }
}
