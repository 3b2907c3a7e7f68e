//! What happens by the calendar alone becomes events with their true dates, at whichever command comes next.

use super::Desk;
use crate::{Day, Happened, Stop};

impl Desk<'_> {
    pub(super) fn catch_up(&mut self) -> Result<(), Stop> {
        let (timeline, told) = (&self.timeline, &self.contract.told);
        let mut facts: Vec<(Day, Happened)> = Vec::new();
        if let Some(supply) = timeline.supply() {
            if told.started != Some(supply.from) {
                facts.push((supply.from, Happened::SupplyStarted {}));
            }
            let untold = |day: Day| Some(day) > told.renewed && day <= supply.until;
            for (term, _) in timeline.terms.iter().filter(|(term, prolonged)| *prolonged && untold(term.from)) {
                let until = term.until.min(self.contract.distribution_until.unwrap_or(Day::LAST));
                facts.push((term.from, Happened::Prolonged { until }));
            }
            for switch in self.contract.engagements.iter().filter(|one| one.switch && untold(one.from)) {
                facts.push((switch.from, Happened::OfferSwitched { offer: switch.offer.clone() }));
            }
        }
        facts.extend(timeline.lapsed.filter(|_| !told.lapsed).map(|day| (day, Happened::Lapsed {})));
        if let Some(end) = timeline.end.filter(|_| told.ended.is_none() && timeline.voided().is_none()) {
            facts.push((end.last_day + 1, Happened::Ended { last_day: end.last_day, why: end.why }));
        }
        facts.retain(|(day, _)| *day <= self.day);
        facts.sort_by_key(|(day, _)| *day);
        facts.into_iter().try_for_each(|(day, fact)| self.record_on(day, fact))
    }
}
