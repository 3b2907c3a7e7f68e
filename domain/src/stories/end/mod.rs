//! Either side ends the contract: with its term, or before.

pub(crate) mod state;

use self::state::{End, Ending, Party, TerminationNotice};
use crate::billing;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::contract::timeline::{HeldOffers, Timeline};
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_nothing_rests_on, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::{Invoice, Purpose};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;

pub(crate) fn decline_renewal(deciding: &mut Deciding<'_>, by: Party) -> Result<(), Halt> {
    require_running(deciding)?;
    let mut declined = deciding.contract.clone();
    (declined.declined, declined.refused_after) = (Some(deciding.day), None);
    let end = Standing::new(declined, deciding.facts, deciding.day)?.timeline.end;
    let is_sooner = |end: &End| match deciding.timeline.end {
        Some(held) if held.why == Ending::NotProlonged => (end.last_day, end.known) < (held.last_day, held.known),
        held => held.is_none_or(|held| end.last_day <= held.last_day),
    };
    let Some(End { last_day, .. }) = end.filter(|end| end.why == Ending::NotProlonged && is_sooner(end)) else {
        tell_end_stands(deciding);
        return Ok(());
    };
    require_nothing_rests_on(deciding, last_day + 1)?;
    deciding.record(Happened::RenewalDeclined { by })
}

/// Before anything that could move a term: records the end that a refusal to prolong gave on its own day.
pub(super) fn fix_refused_end(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    unfixed_end(deciding)?.map_or(Ok(()), |end| fix(deciding, end.last_day))
}

/// A refusal that is dated back, or that an earlier release recorded, can find its term moved already.
pub(crate) fn hold_to_refusal(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let has_moved = |end: &End| end.known <= deciding.day && deciding.timeline.last_term != Some(*end);
    unfixed_end(deciding)?.filter(has_moved).map_or(Ok(()), |end| fix(deciding, end.last_day))
}

fn unfixed_end(standing: &Standing<'_>) -> Result<Option<End>, Stop> {
    let Contract { declined, refused_after, recorded, .. } = &standing.contract;
    let Some(day) = declined.filter(|_| refused_after.is_none()) else { return Ok(None) };
    let end = Timeline::of(HeldOffers { known_on: day, ..standing.offers() })?.last_term;
    Ok(end.filter(|end| end.why == Ending::NotProlonged && recorded.ended.is_none_or(|ended| ended == end.last_day)))
}

/// Supply that has been billed is not undone.
fn fix(deciding: &mut Deciding<'_>, last_day: Day) -> Result<(), Halt> {
    deciding.contract.require_covered(Reach::Anything)?;
    let is_past = |(_, invoice): (_, &Invoice)| invoice.usage.as_ref().is_some_and(|usage| usage.days.until > last_day);
    if deciding.contract.invoices_in_force().any(is_past) {
        return Ok(());
    }
    deciding.record(Happened::EndFixed { last_day })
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
    // The supplier's own notice would lift the consumer's fine, if no tick had issued that yet.
    let bears_fine = |notice: TerminationNotice| {
        !matches!(billing::draft(deciding, notice.noticed.month(), &Purpose::TerminationFine), Ok(None))
    };
    let fined = deciding.contract.first_invoice_for(&Purpose::TerminationFine).is_some()
        || by == Party::Supplier && earlier.is_some_and(bears_fine);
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
        (contract.declined, contract.refused_after) = (Some(day), None);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { by } = *self;
        say!("The {by} refuses to prolong.", "Від пролонгації відмовляється {by:#}.")
    }
}

pub(crate) struct EndFixed {
    pub(crate) last_day: Day,
}

impl StoryEvent for EndFixed {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.refused_after = Some(self.last_day);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { last_day } = *self;
        say!(
            "The refusal to prolong ends the contract with {last_day}.",
            "Через відмову від пролонгації договір діє по {last_day:#}."
        )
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
        let (notice, month) = (TerminationNotice { noticed: day, from, by }, day.month());
        let declared = contract.months.get(&month).into_iter().flat_map(|record| &record.declared);
        let volumes = declared.filter(|one| contract.lists_site_in(one.site, month)).copied().collect();
        contract.month_mut(month).at_notice.push((notice, volumes));
        contract.termination = Some(notice);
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
