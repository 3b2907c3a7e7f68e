//! Either side ends the contract: with its term, or before.

pub(crate) mod state;

use self::state::{Ending, Party, TerminationNotice};
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_nothing_rests_on, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::Purpose;
use crate::text::Text;
use crate::time::Day;

pub(crate) fn decline_renewal(deciding: &mut Deciding<'_>, by: Party) -> Result<(), Halt> {
    require_running(deciding)?;
    let mut declined = deciding.contract.clone();
    declined.declined = Some(deciding.contract.declined.unwrap_or(Day::LAST).min(deciding.day));
    let end = Standing::new(declined, deciding.facts, deciding.day)?.timeline.end;
    match end.filter(|end| end.why == Ending::NotProlonged && deciding.timeline.end != Some(*end)) {
        Some(end) => {
            require_nothing_rests_on(deciding, end.last_day + 1)?;
            deciding.record(Happened::RenewalDeclined { by })
        }
        None => {
            tell_end_stands(deciding);
            Ok(())
        }
    }
}

pub(crate) fn terminate(deciding: &mut Deciding<'_>, from: Day, by: Party, reason: Option<String>) -> Result<(), Halt> {
    let (id, day, earlier) = (&deciding.contract.id, deciding.day, deciding.contract.termination);
    if earlier.is_some_and(|earlier| (earlier.from, earlier.by) == (from, by)) {
        return Ok(());
    }
    require_running(deciding)?;
    let clause = &deciding.offer()?.termination.clause;
    if from <= day {
        refuse!(
            "too-soon",
            "A notice of {day} cannot stop supply from {from} ({clause}). The first day allowed is {first}.",
            "Повідомлення від {day:#} не може припинити постачання з {from:#} ({clause:#}). Перший можливий день — {first:#}.",
            first = day + 1
        );
    }
    let fined = deciding.contract.first_invoice_for(&Purpose::TerminationFine).is_some();
    if let Some(earlier) = earlier.filter(|earlier| fined || earlier.from <= from) {
        refuse!(
            "already-terminated",
            "{id} is terminated from {stops} by the notice of {noticed} ({clause}). Only an earlier day, before any fine, can replace that.",
            "Договір {id} розірвано з {stops:#} за повідомленням від {noticed:#} ({clause:#}). Замінити цю дату можна лише ранішою і лише до нарахування штрафу.",
            stops = earlier.from,
            noticed = earlier.noticed
        );
    }
    if deciding.timeline.end.is_some_and(|end| end.last_day < from) {
        tell_end_stands(deciding);
        return Ok(());
    }
    require_nothing_rests_on(deciding, from)?;
    deciding.record(Happened::TerminationNoticed { from, by, reason })
}

fn tell_end_stands(standing: &Standing<'_>) {
    if let Some(end) = standing.timeline.end {
        let (id, last_day) = (&standing.contract.id, end.last_day);
        standing.facts.tell(say!(
            "{id} ends on {last_day} without this notice.",
            "Договір {id} закінчується {last_day:#} і без цього повідомлення."
        ));
    }
}

pub(crate) struct RenewalDeclined {
    pub(crate) by: Party,
}

impl StoryEvent for RenewalDeclined {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::DeclineRenewal { by: self.by })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        contract.declined = Some(day);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { by } = *self;
        say!("The {by} refuses to prolong.", "Від пролонгації відмовляється {by:#}.")
    }
}

pub(crate) struct TerminationNoticed<'e> {
    pub(crate) from: Day,
    pub(crate) by: Party,
    pub(crate) reason: &'e Option<String>,
}

impl StoryEvent for TerminationNoticed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Terminate { from: self.from, by: self.by, reason: self.reason.clone() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { from, by, .. } = *self;
        let record = contract.month_mut(day.month());
        record.at_notice = Some(record.declared.clone());
        contract.termination = Some(TerminationNotice { noticed: day, from, by });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { from, by, reason } = *self;
        say!(
            "The {by} gives notice: no supply from {from}.{reason}",
            "Про розірвання повідомляє {by:#}: постачання припиняється з {from:#}.{reason}",
            reason = reason.as_ref().map(|reason| format!(" {reason}")).unwrap_or_default()
        )
    }
}
