//! The commands that can have given the next events of a contract.

use crate::contract::action::Action;
use crate::contract::event::{ContractEvent, Happened};
use crate::contract::settled::Halt;
use crate::contract::state::Contract;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::Cause;
use crate::dispatch::actions::follow_through;
use crate::dispatch::events::apply;
use crate::inputs::Facts;
use crate::invoice::Purpose;
use crate::stop::Stop;
use crate::stories::calendar_facts;
use crate::time::Day;

/// A guess at a command.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Attempt {
    pub(super) day: Day,
    /// None stands for a command that only brought the contract up to the day.
    pub(super) action: Option<Action>,
}

impl Attempt {
    pub(super) fn decide(&self, contract: &Contract, facts: &dyn Facts) -> Result<Vec<ContractEvent>, Stop> {
        match &self.action {
            Some(action) => {
                require_plan(action, contract, facts)?;
                Ok(contract.clone().decide(self.day, action, facts)?.events)
            }
            None => what_follows(contract, facts, self.day).map_err(Halt::into_stop),
        }
    }
}

/// A decision takes a plan's sum on trust, from the import that has just recorded the plan.
fn require_plan(action: &Action, contract: &Contract, facts: &dyn Facts) -> Result<(), Stop> {
    let Action::Plan { month, site, kwh, .. } = *action else { return Ok(()) };
    let plan =
        facts.plan_as_given(site, month)?.filter(|_| contract.sites.iter().any(|listed| listed.site.eic == site));
    // A site that changes hands within the month gives each contract a part of its plan.
    let is_shared = || Ok::<_, Stop>(facts.contracts_at(site)?.len() > 1);
    match plan.map(|plan| plan.total(0..month.hours())) {
        Some(total) if kwh == total || kwh < total && is_shared()? => Ok(()),
        _ => refuse!(
            "no-plan",
            "The site {site} has no plan of {kwh} kWh for {month}.",
            "Об’єкт {site} не має плану на {kwh:#} кВт·год за {month:#}."
        ),
    }
}

fn what_follows(contract: &Contract, facts: &dyn Facts, day: Day) -> Result<Vec<ContractEvent>, Halt> {
    let mut deciding = Deciding::new(contract.clone(), facts, day, apply)?;
    calendar_facts::catch_up(&mut deciding)?;
    follow_through(&mut deciding)?;
    Ok(deciding.events)
}

/// The actions that can have given the event. One that only follows from others has none.
pub fn actions_behind(happened: &Happened, before: &Contract) -> Vec<Action> {
    let action = |cause: Cause| match cause {
        Cause::Asked(action) => Some(action),
        Cause::Tick => Some(Action::Tick { first_of_month: true }),
        Cause::FollowsOn => None,
    };
    happened.in_story(|event| event.causes(before)).into_iter().filter_map(action).collect()
}

/// The commands whose events could start with these, the likeliest first.
///
/// A command's own event comes after any that the calendar brought, and mostly bears the command's day. One that is dated
/// back hides that day. Only the days of the events round it then matter, so those are tried.
pub(super) fn attempts(before: &Contract, events: &[ContractEvent]) -> Vec<Attempt> {
    let mut guesses: Vec<Attempt> = Vec::new();
    let (mut days, mut asked_for) = (Vec::new(), 0);
    for event in events {
        let causes = event.happened.in_story(|happened| happened.causes(before));
        let is_asked_for = !causes.iter().any(|cause| matches!(cause, Cause::FollowsOn));
        days.push(event.day);
        for cause in causes {
            let actions = match cause {
                Cause::Asked(action) => vec![action],
                Cause::Tick => ticks(has_monthly_claim(events, event.day)),
                Cause::FollowsOn => Vec::new(),
            };
            guesses.extend(actions.into_iter().map(|action| Attempt { day: event.day, action: Some(action) }));
        }
        asked_for += usize::from(is_asked_for);
        if asked_for == LOOKED_AT {
            break;
        }
    }
    let mut actions: Vec<Option<Action>> = vec![None];
    actions.extend(guesses.iter().map(|guess| guess.action.clone()));
    actions.extend(ticks(false).into_iter().map(Some));
    days.extend([before.latest_day, before.latest_act]);
    days.sort_unstable_by(|one, other| other.cmp(one));
    days.dedup();

    let on_any_day = actions.iter().flat_map(|action| days.iter().map(|&day| Attempt { day, action: action.clone() }));
    let mut attempts = Vec::new();
    for attempt in guesses.into_iter().chain(on_any_day) {
        if !attempts.contains(&attempt) {
            attempts.push(attempt);
        }
    }
    attempts
}

/// How many events that somebody asked for are looked at: a command's first, and the one after it.
const LOOKED_AT: usize = 2;

/// Whether a tick was the month's first is not recorded, so it may have been either.
fn ticks(likely_first_of_month: bool) -> Vec<Action> {
    [likely_first_of_month, !likely_first_of_month].map(|first_of_month| Action::Tick { first_of_month }).into()
}

fn has_monthly_claim(events: &[ContractEvent], day: Day) -> bool {
    events.iter().filter(|event| event.day == day).any(|event| {
        matches!(&event.happened, Happened::InvoiceIssued(invoice)
            if matches!(invoice.purpose, Purpose::Claim { by_operator: false, .. }))
    })
}
