//! The consumer moves to another offer.

use std::collections::BTreeMap;

use super::change_terms;
use super::change_terms::state::Engagement;
use super::criteria::Applicant;
use super::end::fix_refused_end;
use super::end::state::Ending;
use super::holding::unless_sites_are_taken;
use super::withdrawal::state::NoticeKind;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_nothing_rests_on, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Name;
use crate::inputs::{names, note_use};
use crate::text::Text;
use crate::time::Day;
use crate::units::Price;

pub(crate) fn switch_offer(deciding: &mut Deciding<'_>, to: &Name, given: BTreeMap<Name, Price>) -> Result<(), Halt> {
    require_running(deciding)?;
    let (id, day) = (&deciding.contract.id, deciding.day);
    let left = deciding.deal_on(day)?;
    let (clause, notice) = (&left.offer.switch.clause, left.offer.switch.notice);
    let from = left.offer.switch.takes_effect(deciding.calendar(), day);
    note_use(deciding.facts, &names::CALENDAR, from - 1);
    let published = deciding.facts.catalog().offer_on(to, day)?;
    let offer = &*published.offer;

    let applicant = Applicant::of(deciding);
    applicant.require_known_terms(offer, &given)?;
    let coming = deciding.contract.coming_switch(day);
    if coming
        .is_some_and(|one| one.offer == *to && given.iter().all(|(name, price)| one.terms.get(name) == Some(price)))
    {
        return Ok(());
    }
    if left.offer.id == *to {
        refuse!(
            "same-offer",
            "{id} is on {to} already. To change its prices, use `contract amend --term`.",
            "Договір {id} уже діє за пропозицією {to}. Щоб змінити ціни, скористайтеся «contract amend --term»."
        );
    }
    if deciding.timeline.supply_from.is_none() {
        refuse!(
            "not-started",
            "{id} cannot switch while the start of its supply is not fixed ({clause}).",
            "Договір {id} не може змінити пропозицію, доки не визначено початок постачання ({clause:#})."
        );
    }
    // A term that simply runs out can be followed by another offer's on the next day.
    let reaches = |last_day: Day, why: Ending| from <= last_day + i32::from(why == Ending::Expired);
    if let Some(end) = deciding.timeline.end.filter(|end| !reaches(end.last_day, end.why)) {
        refuse!(
            "ends-first",
            "With {notice}' notice ({clause}) the switch would hold from {from}, but {id} ends on {last_day}.",
            "З повідомленням за {notice:#} ({clause:#}) нова пропозиція діяла б із {from:#}, але договір {id} закінчується {last_day:#}.",
            last_day = end.last_day
        );
    }
    require_nothing_rests_on(deciding, from)?;

    offer.require_open(from)?;
    let sites = deciding.contract.sites.iter().filter(|listed| listed.until.is_none_or(|until| until >= from));
    applicant.require_criteria(offer, &given, sites.flat_map(|listed| listed.details_from(from)))?;
    applicant.require_no_debts(offer)?;
    if offer.term.first_end(from) < from {
        refuse!(
            "no-supply",
            "The term of {to} ends before {from} ({clause}).",
            "Строк дії пропозиції {to} спливає раніше за {from:#} ({clause:#}).",
            clause = offer.term.clause
        );
    }
    fix_refused_end(deciding)?;
    unless_sites_are_taken(deciding, |deciding| {
        deciding.record(Happened::SwitchNoticed {
            offer: to.clone(),
            version: published.version,
            terms: given,
            from,
        })?;
        change_terms::follow_new_versions(deciding)
    })
}

pub(crate) struct SwitchNoticed<'e> {
    pub(crate) offer: &'e Name,
    pub(crate) version: u32,
    pub(crate) terms: &'e BTreeMap<Name, Price>,
    pub(crate) from: Day,
}

impl StoryEvent for SwitchNoticed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Switch { offer: self.offer.clone(), terms: self.terms.clone() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { offer, version, terms, from } = *self;
        // It replaces a coming switch, and any prices that were agreed for that offer or for later months.
        let replaced = |earlier: &Engagement| earlier.from > day && (earlier.switch || earlier.from >= from);
        if contract.coming_switch(day).is_none() {
            contract.displaced.clear();
        }
        let kept = contract.engagements.iter().position(replaced).unwrap_or(contract.engagements.len());
        contract.displaced.extend(contract.engagements.drain(kept..).take_while(|one| !one.switch));
        contract.withdrawn.remove(&NoticeKind::Switch);
        let joining = Engagement::joining(day, (offer.clone(), version), terms.clone(), day.month());
        contract.engagements.push(Engagement { from, switch: true, ..joining });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { offer, from, .. } = *self;
        say!(
            "Notice of a switch to {offer}, which holds from {from}.",
            "Повідомлено про перехід на пропозицію {offer} з {from:#}."
        )
    }
}
