//! The consumer moves to another offer.

use std::collections::BTreeMap;

use super::Desk;
use super::criteria::Applicant;
use crate::inputs::{names, note_use};
use crate::{Day, Days, Ending, Happened, Name, Price, Stop};

impl Desk<'_> {
    pub(super) fn switch_offer(&mut self, to: &Name, given: BTreeMap<Name, Price>) -> Result<(), Stop> {
        self.require_running()?;
        let (id, day) = (&self.contract.id, self.day);
        let left = self.deal_on(day)?;
        let (clause, notice) = (&left.offer.switch.clause, left.offer.switch.notice);
        let from = left.offer.switch.takes_effect(self.calendar(), day);
        note_use(self.facts, &names::CALENDAR, from - 1);
        let published = self.facts.catalog().offer_on(to, day)?;
        let offer = &*published.offer;

        let applicant = Applicant { id, consumer: &self.contract.consumer, facts: self.facts, day };
        applicant.require_known_terms(offer, &given)?;
        let coming = self.contract.engagements.iter().rfind(|one| one.switch && one.from > day);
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
        if self.timeline.supply_from.is_none() {
            refuse!(
                "not-started",
                "{id} cannot switch while the start of its supply is not fixed ({clause}).",
                "Договір {id} не може змінити пропозицію, доки не визначено початок постачання ({clause:#})."
            );
        }
        // A term that simply runs out can be followed by another offer's on the next day.
        let reaches = |last_day: Day, why: Ending| from <= last_day + i32::from(why == Ending::Expired);
        if let Some(end) = self.timeline.end.filter(|end| !reaches(end.last_day, end.why)) {
            refuse!(
                "ends-first",
                "With {notice}' notice ({clause}) the switch would hold from {from}, but {id} ends on {last_day}.",
                "З повідомленням за {notice:#} ({clause:#}) нова пропозиція діяла б із {from:#}, але договір {id} закінчується {last_day:#}.",
                last_day = end.last_day
            );
        }
        self.require_nothing_rests_on(from)?;

        offer.require_open(from)?;
        let sites = self.contract.sites.iter().filter(|listed| listed.until.is_none_or(|until| until >= from));
        applicant.require_criteria(offer, &given, sites.clone().map(|listed| &listed.site))?;
        if offer.term.first_end(from) < from {
            refuse!(
                "no-supply",
                "The term of {to} ends before {from} ({clause}).",
                "Строк дії пропозиції {to} спливає раніше за {from:#} ({clause:#}).",
                clause = offer.term.clause
            );
        }
        let until = self.contract.distribution_until.unwrap_or(Day::LAST);
        for listed in sites.filter(|_| self.timeline.end.is_some_and(|end| end.why == Ending::Expired)) {
            applicant.require_site_free(listed.site.eic, Days { from, until: listed.until.unwrap_or(until) })?;
        }
        self.record(Happened::SwitchNoticed { offer: to.clone(), version: published.version, terms: given, from })?;
        self.follow_new_versions()
    }
}
