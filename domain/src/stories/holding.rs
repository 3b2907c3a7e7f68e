//! A site's day is billed once. A contract that would take another's days is refused, or else yields them.

use super::sites::state::Holding;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Eic;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Days};

/// Makes a change, unless it gives the contract a site's day that another one has.
pub(super) fn unless_sites_are_taken(
    deciding: &mut Deciding<'_>,
    change: impl FnOnce(&mut Deciding<'_>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let before: Vec<Option<Days>> = deciding.contract.sites.iter().map(|listed| deciding.claim_on(listed)).collect();
    change(deciding)?;
    for (place, listed) in deciding.contract.sites.iter().enumerate() {
        let (site, had) = (listed.site.eic, before.get(place));
        let claim = deciding.claim_on(listed).into_iter();
        for gained in claim.flat_map(|days| days.without(had.copied().flatten())) {
            if had.is_none() || deciding.facts.may_be_shared(site)? {
                require_free_for(deciding, site, gained, had)?;
            }
        }
    }
    Ok(())
}

pub(super) fn require_free(standing: &Standing<'_>, site: Eic, wanted: Days) -> Result<(), Stop> {
    require_free_for(standing, site, wanted, None)
}

/// `had` is the contract's claim on the site before the change, if it listed the site then.
fn require_free_for(standing: &Standing<'_>, site: Eic, wanted: Days, had: Option<&Option<Days>>) -> Result<(), Stop> {
    let mut taken = held_by_others(standing, site)?;
    taken.retain(|held| held.days.overlap(wanted).is_some());
    let Some(Holding { contract: id, days }) = taken.pop() else { return Ok(()) };
    let first_taken = taken.iter().map(|held| held.days.from).fold(days.from, Day::min);
    // A later start is a remedy only for a site that is new to the contract, and wanted past the other one's days.
    let remedy = if days.until < wanted.until && had.is_none() {
        say!("The first day allowed is {free}.", "Перший можливий день — {free:#}.", free = days.until + 1)
    } else {
        say!(
            "End that contract first, or let this one have the site only before {first_taken}.",
            "Спершу припиніть той договір або обмежте цей днями до {first_taken:#}."
        )
    };
    refuse!(
        "site-supplied",
        "The site {site} is supplied under {id} on {day}. {remedy}",
        "На {day:#} об’єкт {site} отримує енергію за договором {id}. {remedy:#}",
        day = days.from.max(wanted.from)
    );
}

fn held_by_others(standing: &Standing<'_>, site: Eic) -> Result<Vec<Holding>, Stop> {
    let mut holdings = Holding::all(standing.facts, site, standing.day)?;
    holdings.retain(|held| held.contract != standing.contract.id);
    Ok(holdings)
}

/// After what cannot be refused: gives up the days that another contract has, and takes back those that it has let go.
pub(crate) fn yield_taken_days(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    for place in 0..deciding.contract.sites.len() {
        let Some(site) = deciding.contract.sites.get(place).map(|listed| listed.site.eic) else { continue };
        if !deciding.facts.may_be_shared(site)? {
            continue;
        }
        let held = taken_days(deciding, site)?;
        let recorded = deciding.yielded().filter(|(other, ..)| *other == site).map(|(_, held, _)| held);
        if recorded.eq(held.iter().cloned()) {
            continue;
        }
        let id = &deciding.contract.id;
        for Holding { contract: other, days } in &held {
            deciding.facts.tell(say!(
                "{other} had the site {site} first and keeps it, so {id} does not supply it {days}. `deadlines` lists this until it is settled.",
                "Об’єкт {site} залишається за договором {other}, який отримав його раніше, тож договір {id} не постачає на нього {days:#}. Це треба врегулювати.",
                days = from_and_until(*days)
            ));
        }
        deciding.record(Happened::SiteYielded { site, held })?;
    }
    Ok(())
}

/// The days that the contract claims at a site, and that others have.
fn taken_days(standing: &Standing<'_>, site: Eic) -> Result<Vec<Holding>, Stop> {
    let others = held_by_others(standing, site)?;
    let listings = standing.contract.sites.iter().filter(|listed| listed.site.eic == site);
    let within = |claim: Days| {
        others.iter().filter_map(move |held| Some(Holding { days: held.days.overlap(claim)?, ..held.clone() }))
    };
    Ok(listings.filter_map(|listed| standing.claim_on(listed)).flat_map(within).collect())
}

fn from_and_until(Days { from, until }: Days) -> Text {
    match until {
        Day::LAST => say!("from {from} on", "з {from:#}"),
        _ => say!("from {from} to {until}", "з {from:#} по {until:#}"),
    }
}

pub(crate) struct SiteYielded<'e> {
    pub(crate) site: Eic,
    pub(crate) held: &'e [Holding],
}

impl StoryEvent for SiteYielded<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn, Cause::Tick]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let mut touched = self.held.to_vec();
        for listed in contract.sites.iter_mut().filter(|listed| listed.site.eic == self.site) {
            touched.append(&mut listed.yielded);
            (listed.yielded, listed.yielded_on) = (self.held.to_vec(), Some(day));
        }
        touched.iter().for_each(|held| contract.outdate(held.days));
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { site, held } = *self;
        if held.is_empty() {
            return say!(
                "No other contract has the site {site} on this one's days.",
                "У дні цього договору об’єкт {site} не належить жодному іншому."
            );
        }
        let keeper = |Holding { contract, days }: &Holding| {
            say!("{contract} {days}", "{contract} {days:#}", days = from_and_until(*days))
        };
        say!(
            "The site {site} is not supplied while another contract has it: {keepers}.",
            "На об’єкт {site} немає постачання, доки він належить іншому договору: {keepers:#}.",
            keepers = Text::list(held.iter().map(keeper))
        )
    }
}
