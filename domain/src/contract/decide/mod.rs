//! Decisions: each is a plain function of a contract, an action and the facts. One file tells one story.

mod accept;
mod calendar_facts;
mod change_terms;
mod criteria;
mod details;
mod disconnection;
mod end;
mod money;
mod paid_correction;
mod points;
mod sanctions;
mod switch_offer;
mod tick;
mod volumes;

use std::ops::Deref;

use super::{Action, Blocked, Contract, ContractEvent, Decision, Happened, Standing};
use crate::{Account, Day, Facts, InvoiceKind, Month, Purpose, Stop, Text};

/// A contract on which events are being decided. Each one is applied at once, so the next decision sees it.
struct Desk<'a> {
    standing: Standing<'a>,
    events: Vec<ContractEvent>,
    blocked: Vec<Blocked>,
}

impl<'a> Deref for Desk<'a> {
    type Target = Standing<'a>;
    fn deref(&self) -> &Standing<'a> {
        &self.standing
    }
}

impl Contract {
    pub fn decide(self, day: Day, action: &Action, facts: &dyn Facts) -> Result<Decision, Stop> {
        if matches!(action, Action::Tick { .. }) && day < self.latest_act {
            return Ok(Decision { next_work: Some(day), contract: self, ..Decision::default() });
        }
        self.require_enough_for(action)?;
        let (mut desk, mut acted) = match action {
            Action::Accept(application) => accept::open(self, application, day, facts)?,
            _ => (Desk::new(self, facts, day)?, false),
        };
        let any_day =
            matches!(action, Action::RecordPayment { .. } | Action::Reverse { .. } | Action::FollowNewVersions);
        if day < desk.contract.accepted && !any_day {
            refuse!(
                "before-acceptance",
                "{id} was accepted on {accepted}, so nothing can happen to it on {day}. The first day allowed is {accepted}.",
                "Договір {id} укладено {accepted:#}, тож {day:#} з ним нічого не могло статися. Перший можливий день — {accepted:#}.",
                id = desk.contract.id,
                accepted = desk.contract.accepted
            );
        }

        let untouched = (!acted && !matches!(action, Action::Tick { .. })).then(|| desk.contract.told.clone());
        let latest_day = desk.contract.latest_day;
        desk.catch_up()?;
        let caught_up = desk.events.len();
        desk.act(action)?;
        acted |= desk.events.len() > caught_up;
        if let Some(told) = untouched.filter(|_| !acted) {
            // A repeat records nothing at all: the calendar's facts wait for a command that does something.
            return Ok(Decision {
                contract: Contract { told, latest_day, ..desk.standing.contract },
                ..Decision::default()
            });
        }
        let next_work = matches!(action, Action::Tick { .. }).then(|| desk.next_work()).transpose()?;
        desk.follow_through()?;
        Ok(Decision { contract: desk.standing.contract, events: desk.events, blocked: desk.blocked, next_work })
    }
}

impl<'a> Desk<'a> {
    fn new(contract: Contract, facts: &'a dyn Facts, day: Day) -> Result<Desk<'a>, Stop> {
        Ok(Desk { standing: Standing::new(contract, facts, day)?, events: Vec::new(), blocked: Vec::new() })
    }

    fn act(&mut self, action: &Action) -> Result<(), Stop> {
        match action.clone() {
            Action::Accept(_) | Action::FollowNewVersions => self.follow_new_versions(),
            Action::Reject { reason } => self.reject(reason),
            Action::Switch { offer, terms } => self.switch_offer(&offer, terms),
            Action::AgreeTerms { terms, from } => self.agree_terms(terms, from),
            Action::DeclineRenewal { by } => self.decline_renewal(by),
            Action::Terminate { from, by, reason } => self.terminate(from, by, reason),
            Action::ChangeConsumer(consumer) => self.change_consumer(consumer),
            Action::ChangeDistributionContract { until } => self.change_distribution_contract(until),
            Action::AddSite { site, from } => self.add_site(site, from),
            Action::ChangeSite(site) => self.change_site(site),
            Action::RemoveSite { site, from } => self.remove_site(site, from),
            Action::RestoreSite { site } => self.restore_site(site),
            Action::DeclareVolume { month, site, kwh } => self.declare_volume(month, site, kwh),
            Action::CorrectVolume { month, site, kwh } => self.correct_volume(month, site, kwh),
            Action::Plan { month, site, kwh, whole_month, first_changed } => {
                self.follow_plan(month, site, kwh, whole_month, first_changed)
            }
            Action::Tick { first_of_month } => self.tick(first_of_month),
            Action::RecordDelivery { invoice } => self.record_delivery(invoice),
            Action::RecordOpening { invoice } => self.record_opening(invoice),
            Action::ImposeFine { month } => self.impose_fine(month),
            Action::ClaimLateCharges => self.claim_late_charges(),
            Action::Waive { invoice, amount, reason } => self.waive(invoice, amount, reason),
            Action::RecordPayment { amount, account, month, reference } => {
                let month = month.filter(|_| account == Account::Energy);
                self.receive(amount, Happened::PaymentReceived { amount, account, month, reference })
            }
            Action::Compensate { amount, reason } => {
                self.receive(amount, Happened::CompensationGranted { amount, reason })
            }
            Action::RequestRefund { amount, account } => self.request_refund(amount, account),
            Action::Refund { amount, account } => self.refund(amount, account),
            Action::SetOff { amount } => self.set_off(amount),
            Action::Reverse { movement, reason } => self.reverse(movement, reason),
            Action::WithdrawWarning { reason } => self.withdraw_warning(reason),
            Action::Disconnect => self.disconnect(),
            Action::Reconnect => self.reconnect(),
        }
    }

    /// What follows at once from any action, through the latest day that the contract has seen.
    fn follow_through(&mut self) -> Result<(), Stop> {
        if self.day < self.contract.latest_day {
            self.standing.move_to(self.contract.latest_day)?;
        }
        self.settle_corrections()?;
        self.close_warning()?;
        self.catch_up()
    }

    fn record(&mut self, happened: Happened) -> Result<(), Stop> {
        self.record_on(self.day, happened)
    }

    fn record_on(&mut self, day: Day, happened: Happened) -> Result<(), Stop> {
        use Happened::*;
        let moves_nothing = matches!(
            happened,
            SupplyStarted {} | Prolonged { .. } | VolumeDeclared { .. } | WarningIssued { .. } | WarningClosed { .. }
        );
        let event = ContractEvent { day, happened };
        self.standing.contract.evolve(event.clone());
        self.events.push(event);
        if moves_nothing { Ok(()) } else { self.standing.move_to(self.day) }
    }

    /// Issues the invoice for a purpose, and says whether there was anything to bill.
    fn issue(&mut self, month: Month, purpose: &Purpose) -> Result<bool, Stop> {
        let Some(invoice) = self.draft(month, purpose)? else { return Ok(false) };
        self.record(Happened::InvoiceIssued(Box::new(invoice)))?;
        Ok(true)
    }

    fn require_running(&self) -> Result<(), Stop> {
        if !self.is_running() {
            refuse!(
                "not-running",
                "{id} is {status} on {day}, so this no longer applies to it.",
                "На {day:#} договір {id} — {status:#}, тож ця дія до нього вже не застосовна.",
                id = self.contract.id,
                status = self.status(),
                day = self.day
            );
        }
        Ok(())
    }

    /// The supplier's acts are never back-dated.
    fn require_latest(&self) -> Result<(), Stop> {
        if self.day < self.contract.latest_act { Err(self.later_act(self.contract.latest_act)) } else { Ok(()) }
    }

    /// Refuses a change of the days from `from` on if something later was done without it.
    fn require_nothing_rests_on(&self, from: Day) -> Result<(), Stop> {
        let Contract { told, engagements, termination, declined, rejected, .. } = &self.contract;
        let priced = self
            .contract
            .invoices_in_force()
            .map(|(_, invoice)| invoice)
            .filter(|invoice| invoice.kind.account() == Account::Energy && invoice.month.last_day() >= from);
        if let Some(invoice) = priced.clone().find(|invoice| invoice.kind == InvoiceKind::Final) {
            refuse!(
                "later-act",
                "{month} has its final invoice, {number}. The first day that can still change is {open}.",
                "За {month:#} уже виставлено остаточний рахунок {number}. Перший день, який ще можна змінити, — {open:#}.",
                month = invoice.month,
                number = invoice.number,
                open = priced
                    .filter(|invoice| invoice.kind == InvoiceKind::Final)
                    .fold(from, |open, invoice| open.max(invoice.month.last_day() + 1))
            );
        }
        let calendar_facts = [told.renewed, told.ended.map(|last_day| last_day + 1)].into_iter().flatten();
        let notices = [
            engagements.last().map(|last| last.noticed),
            termination.map(|notice| notice.noticed),
            *declined,
            *rejected,
        ];
        let later = (priced.map(|invoice| invoice.issued).chain(notices.into_iter().flatten()))
            .chain(calendar_facts.filter(|day| *day >= from))
            .max();
        later.filter(|later| *later > self.day).map_or(Ok(()), |later| Err(self.later_act(later)))
    }

    fn later_act(&self, later: Day) -> Stop {
        let (id, day, done) = (&self.contract.id, self.day, self.done_on(later));
        let message = say!(
            "This cannot be dated {day}, before {done} of {later} on {id}, which took no account of it. The first day allowed is {later}.",
            "Цю дію не можна датувати {day:#}: за договором {id} є пізніша подія, що її не враховує, — {done:#} від {later:#}. Перший можливий день — {later:#}."
        );
        Stop::Refused { code: "later-act", message }
    }

    fn done_on(&self, day: Day) -> Text {
        let Contract { invoices, warnings, disconnections, engagements, termination, declined, told, .. } =
            &self.contract;
        if let Some(invoice) = invoices.iter().rfind(|invoice| invoice.issued == day) {
            return say!("the invoice {number}", "рахунок {number}", number = invoice.number);
        }
        let acts = [
            (disconnections.iter().any(|(from, _)| *from == day), say!("the disconnection", "відключення")),
            (
                disconnections.iter().any(|(_, until)| *until == Some(day)),
                say!("the reconnection", "відновлення постачання"),
            ),
            (warnings.iter().any(|warning| warning.issued == day), say!("the warning", "попередження")),
            (
                warnings.iter().any(|warning| warning.closed.as_ref().is_some_and(|(closed, _)| *closed == day)),
                say!("the closing of the warning", "закриття попередження"),
            ),
            (
                termination.is_some_and(|notice| notice.noticed == day),
                say!("the notice of termination", "повідомлення про розірвання"),
            ),
            (*declined == Some(day), say!("the refusal to prolong", "відмова від пролонгації")),
            (self.contract.rejected == Some(day), say!("the rejection", "відхилення заяви")),
            (engagements.iter().skip(1).any(|one| one.noticed == day), say!("the change of terms", "зміна умов")),
            (told.renewed == Some(day), say!("the prolongation", "пролонгація")),
            (told.ended == Some(day - 1), say!("the end of supply", "припинення постачання")),
        ];
        let done = acts.into_iter().find_map(|(on_that_day, act)| on_that_day.then_some(act));
        done.unwrap_or_else(|| say!("the supplier's act", "дія постачальника"))
    }
}
