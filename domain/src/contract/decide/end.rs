//! Either side ends the contract: with its term, or before.

use super::Desk;
use crate::{Day, Ending, Happened, Party, Purpose, Standing, Stop};

impl Desk<'_> {
    pub(super) fn decline_renewal(&mut self, by: Party) -> Result<(), Stop> {
        self.require_running()?;
        let mut declined = self.contract.clone();
        declined.declined = Some(self.contract.declined.unwrap_or(Day::LAST).min(self.day));
        let end = Standing::new(declined, self.facts, self.day)?.timeline.end;
        match end.filter(|end| end.why == Ending::NotProlonged && self.timeline.end != Some(*end)) {
            Some(end) => {
                self.require_nothing_rests_on(end.last_day + 1)?;
                self.record(Happened::RenewalDeclined { by })
            }
            None => {
                self.tell_end_stands();
                Ok(())
            }
        }
    }

    pub(super) fn terminate(&mut self, from: Day, by: Party, reason: Option<String>) -> Result<(), Stop> {
        let (id, day, earlier) = (&self.contract.id, self.day, self.contract.termination);
        if earlier.is_some_and(|earlier| (earlier.from, earlier.by) == (from, by)) {
            return Ok(());
        }
        self.require_running()?;
        let clause = &self.offer()?.termination.clause;
        if from <= day {
            refuse!(
                "too-soon",
                "A notice of {day} cannot stop supply from {from} ({clause}). The first day allowed is {first}.",
                "Повідомлення від {day:#} не може припинити постачання з {from:#} ({clause:#}). Перший можливий день — {first:#}.",
                first = day + 1
            );
        }
        let fined = self.contract.first_invoice_for(&Purpose::TerminationFine).is_some();
        if let Some(earlier) = earlier.filter(|earlier| fined || earlier.from <= from) {
            refuse!(
                "already-terminated",
                "{id} is terminated from {stops} by the notice of {noticed} ({clause}). Only an earlier day, before any fine, can replace that.",
                "Договір {id} розірвано з {stops:#} за повідомленням від {noticed:#} ({clause:#}). Замінити цю дату можна лише ранішою і лише до нарахування штрафу.",
                stops = earlier.from,
                noticed = earlier.noticed
            );
        }
        if self.timeline.end.is_some_and(|end| end.last_day < from) {
            self.tell_end_stands();
            return Ok(());
        }
        self.require_nothing_rests_on(from)?;
        self.record(Happened::TerminationNoticed { from, by, reason })
    }

    fn tell_end_stands(&self) {
        if let Some(end) = self.timeline.end {
            let (id, last_day) = (&self.contract.id, end.last_day);
            self.facts.tell(say!(
                "{id} ends on {last_day} without this notice.",
                "Договір {id} закінчується {last_day:#} і без цього повідомлення."
            ));
        }
    }
}
