//! The terms change under a running contract: by a new version of its offer, or by agreement.

use std::collections::BTreeMap;

use super::Desk;
use super::criteria::Applicant;
use crate::{Day, Happened, Month, Name, Price, Published, Stop};

/// A new version binds from the first month that starts at least so long after it is published.
const NOTICE_DAYS: i32 = 20;

impl Published {
    /// The day from which a version of that day binds the contracts that run under an earlier one.
    pub fn binding_day(published: Day) -> Day {
        ((published + (NOTICE_DAYS - 1)).month() + 1).first_day()
    }
}

impl Desk<'_> {
    pub(super) fn follow_new_versions(&mut self) -> Result<(), Stop> {
        let facts = self.facts;
        let in_force = self.contract.engagements.iter().rposition(|one| one.from <= self.day).unwrap_or(0);
        let held: Vec<(Name, u32)> = (self.contract.engagements.iter().skip(in_force))
            .map(|engagement| (engagement.offer.clone(), engagement.version))
            .collect();
        for (offer, signed) in held {
            for published in facts.catalog().offers.get(&offer).into_iter().flatten().filter(|one| one.version > signed)
            {
                let Some(day) = published.day else { continue };
                let (from, version) = (Published::binding_day(day), published.version);
                let known = self.contract.new_versions.iter().any(|new| new.offer == offer && new.version == version);
                let runs = self.timeline.reserved().is_some_and(|days| days.until >= from);
                if known || !runs {
                    continue;
                }
                // An issued invoice is never altered, so a back-dated version starts after the invoiced months.
                let invoiced = self.contract.months.keys().rfind(|month| self.contract.basis(**month).is_some());
                let from = invoiced.map_or(from, |month| from.max(month.last_day() + 1));
                self.record_on(day, Happened::TermsChanged { offer: offer.clone(), version, from })?;
            }
        }
        Ok(())
    }

    pub(super) fn agree_terms(&mut self, agreed: BTreeMap<Name, Price>, month: Month) -> Result<(), Stop> {
        self.require_running()?;
        let (id, from) = (&self.contract.id, month.first_day());
        let deal = self.deal_on(from)?;
        Applicant { id, consumer: &self.contract.consumer, facts: self.facts, day: self.day }
            .require_known_terms(deal.offer, &agreed)?;
        let mut terms = deal.terms.clone();
        terms.extend(agreed);
        if terms == *deal.terms {
            return Ok(());
        }
        if let Some(later) = self.contract.engagements.last().filter(|last| last.from > from) {
            refuse!(
                "later-act",
                "The terms of {id} change on {first} already. New prices can start in {month} or later.",
                "Умови договору {id} уже змінюються з {first:#}. Нові ціни можуть діяти не раніше цього дня ({month:#}).",
                first = later.from,
                month = later.from.month()
            );
        }
        self.require_nothing_rests_on(from)?;
        self.record(Happened::TermsAgreed { terms, from })
    }
}
