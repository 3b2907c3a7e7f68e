//! Each action to its story, and what surrounds every decision.

use super::events;
use crate::contract::action::Action;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::decision::deciding::Deciding;
use crate::decision::outcome::Decision;
use crate::inputs::Facts;
use crate::parties::Circumstances;
use crate::stop::Stop;
use crate::stories::{
    acceptance, agree_prices, calendar_facts, cancellation, change_terms, delivery, details, disconnection, end,
    holding, mending, opening, paid_correction, payments, reconsidered, refunds, review, sanctions, site_details,
    sites, switch_offer, tick, transfer, volumes, withdrawal, write_off,
};
use crate::time::Day;

fn act(deciding: &mut Deciding<'_>, action: &Action) -> Result<(), Halt> {
    match action.clone() {
        Action::Accept(_) | Action::AcceptWith(..) | Action::FollowNewVersions => {
            change_terms::follow_new_versions(deciding)
        }
        Action::Reject { reason } => acceptance::reject(deciding, reason),
        Action::Switch { offer, terms } => switch_offer::switch_offer(deciding, &offer, terms),
        Action::AgreeTerms { terms, from } => agree_prices::agree(deciding, terms, from, None),
        Action::CorrectTerms { terms, from, reason } => agree_prices::agree(deciding, terms, from, Some(reason)),
        Action::DeclineRenewal { by } => end::decline_renewal(deciding, by),
        Action::Terminate { from, by, reason } => end::terminate(deciding, from, by, reason),
        Action::Withdraw { notice, reason } => withdrawal::withdraw(deciding, notice, reason),
        Action::MendConsumer { name, code, reason } => mending::mend_consumer(deciding, name, code, reason),
        Action::MendDate { signed } => mending::mend_date(deciding, signed),
        Action::ChangeConsumer(consumer) => details::change_consumer(deciding, consumer),
        Action::ChangeDistributionContract { until } => details::change_distribution_contract(deciding, until),
        Action::AddSite { site, from } => sites::add_site(deciding, site, from),
        Action::ChangeSite(site) => site_details::mend(deciding, site),
        Action::ChangeSiteFrom { site, from } => site_details::change_from(deciding, &site, from),
        Action::RemoveSite { site, from } => sites::remove_site(deciding, site, from),
        Action::RestoreSite { site } => sites::restore_site(deciding, site),
        Action::DeclareVolume { month, site, kwh } => volumes::declare_volume(deciding, month, site, kwh),
        Action::CorrectVolume { month, site, kwh } => volumes::correct_volume(deciding, month, site, kwh),
        Action::Plan { month, site, kwh, whole_month, first_changed } => {
            volumes::plan::follow_plan(deciding, month, site, kwh, whole_month, first_changed)
        }
        Action::Tick { first_of_month } => tick::tick(deciding, first_of_month),
        Action::RecordDelivery { invoice } => delivery::record_delivery(deciding, invoice),
        Action::RecordOpening { invoice } => delivery::record_opening(deciding, invoice),
        Action::ImposeFine { month } => sanctions::impose_fine(deciding, month),
        Action::ClaimLateCharges => sanctions::claim_late_charges(deciding),
        Action::Waive { invoice, amount, reason } => sanctions::waive(deciding, invoice, amount, reason),
        Action::RecordPayment { amount, account, month, reference } => {
            payments::record_payment(deciding, amount, account, month, reference)
        }
        Action::Compensate { amount, reason } => payments::compensate(deciding, amount, reason),
        Action::RequestRefund { amount, account } => refunds::request_refund(deciding, amount, account),
        Action::Refund { amount, account } => refunds::refund(deciding, amount, account),
        Action::SetOff { amount } => refunds::set_off(deciding, amount),
        Action::Reverse { movement, reason } => payments::reverse(deciding, movement, reason),
        Action::WithdrawWarning { reason } => disconnection::withdraw_warning(deciding, reason),
        Action::RecordWarningDelivery => disconnection::record_warning_delivery(deciding),
        Action::CancelInvoice { invoice, reason } => cancellation::cancel(deciding, invoice, reason),
        Action::BringIn(item) => opening::bring_in(deciding, item),
        Action::WriteOff { amount, account, month, reason } => {
            write_off::write_off(deciding, amount, (account, month), reason)
        }
        Action::TransferOut { amount, to, reason } => transfer::transfer_out(deciding, amount, to, reason),
        Action::TransferIn { amount, from, reason } => transfer::transfer_in(deciding, amount, from, reason),
        Action::Hold { reason } => review::hold(deciding, reason),
        Action::Release => review::release(deciding),
        Action::Approve { month } => review::approve(deciding, month),
        Action::Disconnect => disconnection::disconnect(deciding),
        Action::Reconnect => disconnection::reconnect(deciding),
    }
}

/// The first day that an action can bear.
#[derive(PartialEq, Eq)]
enum NotBefore {
    Acceptance,
    /// Money can come, and an offer change, before the contract is there.
    AnyDay,
}

fn scope(action: &Action) -> (Reach, NotBefore) {
    use Action::*;
    match action {
        Plan { month, .. } | DeclareVolume { month, .. } => (Reach::Month(*month), NotBefore::Acceptance),
        Approve { month } => (Reach::Month(*month), NotBefore::AnyDay),
        Tick { .. } => (Reach::Present, NotBefore::Acceptance),
        RecordPayment { .. } => (Reach::Present, NotBefore::AnyDay),
        Reverse { .. } | FollowNewVersions => (Reach::Anything, NotBefore::AnyDay),
        Accept(_)
        | AcceptWith(..)
        | Withdraw { .. }
        | MendConsumer { .. }
        | MendDate { .. }
        | Reject { .. }
        | Switch { .. }
        | AgreeTerms { .. }
        | CorrectTerms { .. }
        | DeclineRenewal { .. }
        | Terminate { .. }
        | ChangeConsumer(_)
        | ChangeDistributionContract { .. }
        | AddSite { .. }
        | ChangeSite(_)
        | ChangeSiteFrom { .. }
        | RemoveSite { .. }
        | RestoreSite { .. }
        | CorrectVolume { .. }
        | RecordDelivery { .. }
        | RecordOpening { .. }
        | ImposeFine { .. }
        | ClaimLateCharges
        | Waive { .. }
        | Compensate { .. }
        | RequestRefund { .. }
        | Refund { .. }
        | SetOff { .. }
        | WithdrawWarning { .. }
        | RecordWarningDelivery
        | CancelInvoice { .. }
        | BringIn(_)
        | WriteOff { .. }
        | TransferOut { .. }
        | TransferIn { .. }
        | Hold { .. }
        | Release
        | Disconnect
        | Reconnect => (Reach::Anything, NotBefore::Acceptance),
    }
}

impl Contract {
    /// The events that an action on a day comes to, or why it is refused. Nothing is stored.
    pub fn decide(self, day: Day, action: &Action, facts: &dyn Facts) -> Result<Decision, Stop> {
        decide(self, day, action, facts).map_err(Halt::into_stop)
    }

    /// The same on a contract that may be abridged. None if it takes the whole one to decide.
    #[doc(hidden)]
    pub fn decide_abridged(self, day: Day, action: &Action, facts: &dyn Facts) -> Result<Option<Decision>, Stop> {
        match decide(self, day, action, facts) {
            Ok(decision) => Ok(Some(decision)),
            Err(Halt::NeedsWhole(_)) => Ok(None),
            Err(Halt::Stop(stop)) => Err(stop),
        }
    }
}

fn decide(contract: Contract, day: Day, action: &Action, facts: &dyn Facts) -> Result<Decision, Halt> {
    let is_tick = matches!(action, Action::Tick { .. });
    if is_tick && day < contract.latest_act {
        return Ok(Decision { next_work: Some(day), contract, ..Decision::default() });
    }
    // A version that is dated back binds by the end and the offers that the contract has now.
    let day = if *action == Action::FollowNewVersions { day.max(contract.latest_day) } else { day };
    let (reach, not_before) = scope(action);
    contract.require_covered(reach)?;
    let mut deciding = if let Action::Accept(application) = action {
        acceptance::open(contract, (application, &Circumstances::default()), day, facts, events::apply)?
    } else if let Action::AcceptWith(application, circumstances) = action {
        acceptance::open(contract, (application, circumstances), day, facts, events::apply)?
    } else {
        Deciding::new(contract, facts, day, events::apply)?
    };
    if day < deciding.contract.accepted && not_before == NotBefore::Acceptance {
        refuse!(
            "before-acceptance",
            "{id} was accepted on {accepted}, so nothing can happen to it on {day}. The first day allowed is {accepted}.",
            "Договір {id} укладено {accepted:#}, тож {day:#} з ним нічого не могло статися. Перший можливий день — {accepted:#}.",
            id = deciding.contract.id,
            accepted = deciding.contract.accepted
        );
    }

    let untouched = (deciding.events.is_empty() && !is_tick).then(|| deciding.contract.recorded.clone());
    let latest_day = deciding.contract.latest_day;
    if is_tick {
        // A tick that is dated back must not settle supply by an end that a later notice has moved.
        move_to_latest_day(&mut deciding)?;
        settle_supply(&mut deciding)?;
        if deciding.day != day {
            deciding.standing.move_to(day)?;
        }
    }
    calendar_facts::catch_up(&mut deciding)?;
    let (caught_up, before) = (deciding.events.len(), (!is_tick).then(|| deciding.timeline.clone()));
    act(&mut deciding, action)?;
    if let Some(recorded) = untouched.filter(|_| deciding.events.len() == caught_up) {
        // A repeat records nothing at all: the calendar's facts wait for a command that does something.
        return Ok(Decision {
            contract: Contract { recorded, latest_day, ..deciding.standing.contract },
            ..Decision::default()
        });
    }
    // Money counts from its own day, and puts right what followed from its absence.
    if let Some(before) = before.filter(|_| !deciding.events.iter().any(|event| event.happened.moves_money())) {
        reconsidered::keep_the_past(&mut deciding, &before)?;
    }
    // A yielded day can come back by an event of another contract, which this one does not hear of.
    let next_work = match is_tick {
        true if deciding.yielded().next().is_some() => Some(day),
        true => Some(tick::next_work(&deciding)?),
        false => None,
    };
    follow_through(&mut deciding)?;
    let Deciding { standing, events, blocked, .. } = deciding;
    Ok(Decision { contract: standing.contract, events, blocked, next_work })
}

/// What follows at once from any action, through the latest day that the contract has seen.
pub(crate) fn follow_through(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    move_to_latest_day(deciding)?;
    settle_supply(deciding)?;
    move_to_latest_day(deciding)?;
    paid_correction::settle_corrections(deciding)?;
    disconnection::close_warning(deciding)?;
    calendar_facts::catch_up(deciding)
}

fn move_to_latest_day(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let latest = deciding.contract.latest_day;
    if deciding.day < latest { deciding.standing.move_to(latest) } else { Ok(()) }
}

/// Holds the days of supply to a notice, to every version that reaches them, and to the other contracts of its sites.
fn settle_supply(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let before = deciding.timeline.clone();
    change_terms::follow_new_versions(deciding)?;
    end::hold_to_refusal(deciding)?;
    holding::yield_taken_days(deciding)?;
    reconsidered::keep_the_past(deciding, &before)
}
