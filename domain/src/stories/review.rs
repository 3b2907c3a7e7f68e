//! An operator looks before a tick bills: a held contract gets no invoice, and an odd one waits for approval.

use crate::billing;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::outcome::ReviewFlag;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::{Invoice, Purpose};
use crate::rating::Usage;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Exact;
use crate::units::Money;

pub(crate) fn hold(deciding: &mut Deciding<'_>, reason: String) -> Result<(), Halt> {
    if deciding.contract.held.as_ref() == Some(&reason) {
        Ok(())
    } else {
        deciding.record(Happened::ContractHeld { reason })
    }
}

pub(crate) fn release(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    if deciding.contract.held.is_none() { Ok(()) } else { deciding.record(Happened::ContractReleased {}) }
}

/// Lets the month's final invoice or correction go, at the total that it has now. A hold stays.
pub(crate) fn approve(deciding: &mut Deciding<'_>, month: Month) -> Result<(), Halt> {
    let is_invoiced = deciding.contract.basis(month).is_some();
    if !deciding.past_months().any(|past| past == month) || is_invoiced && !deciding.needs_recheck(month)? {
        return Ok(());
    }
    let invoice =
        match billing::draft(deciding, month, if is_invoiced { &Purpose::Correction } else { &Purpose::Final }) {
            Ok(Some(invoice)) => invoice,
            Ok(None) | Err(Stop::Blocked(_)) => return Ok(()),
            Err(other) => return Err(other.into()),
        };
    if oddities(deciding, &invoice)?.is_empty() || is_approved(&deciding.contract, &invoice) {
        return Ok(());
    }
    deciding.record(Happened::InvoiceApproved { month, total: invoice.total() })
}

impl Standing<'_> {
    /// Why a tick would keep a draft back, if it would.
    pub fn why_it_waits(&self, draft: &Invoice) -> Result<Option<Text>, Stop> {
        Ok(why_it_waits(self, draft).map_err(Halt::into_stop)?.map(|(reason, _)| reason))
    }

    /// What the supplier's settings find odd in a draft, approved or not.
    pub fn review_flags(&self, draft: &Invoice) -> Result<Vec<ReviewFlag>, Stop> {
        Ok(oddities(self, draft).map_err(Halt::into_stop)?.into_iter().map(|(flag, _)| flag).collect())
    }
}

/// None if a tick may issue it.
pub(super) fn why_it_waits(standing: &Standing<'_>, draft: &Invoice) -> Result<Option<(Text, Vec<ReviewFlag>)>, Halt> {
    let Contract { id, held, .. } = &standing.contract;
    let mut flagged = if is_approved(&standing.contract, draft) { Vec::new() } else { oddities(standing, draft)? };
    if let Some((_, last)) = flagged.last_mut() {
        *last = say!(
            "{last}; `invoice approve --month {month} --contract {id}` lets its {total} UAH go",
            "{last:#}; рахунок на {total:#} грн чекає на погодження",
            month = draft.month,
            total = draft.total()
        );
    }
    if let Some(reason) = held.as_ref().filter(|_| !draft.changes_nothing()) {
        let words = say!(
            "the contract is held ({reason}); `contract release {id}` ends that",
            "виставлення рахунків призупинено ({reason})"
        );
        flagged.insert(0, (ReviewFlag::Held, words));
    }
    let (flags, reasons): (Vec<_>, Vec<_>) = flagged.into_iter().unzip();
    Ok((!flags.is_empty()).then(|| (Text::join(&reasons, "; "), flags)))
}

fn is_approved(contract: &Contract, draft: &Invoice) -> bool {
    draft.usage.is_some()
        && contract.months.get(&draft.month).is_some_and(|record| record.approved == Some(draft.total()))
}

fn oddities(standing: &Standing<'_>, draft: &Invoice) -> Result<Vec<(ReviewFlag, Text)>, Halt> {
    let (settings, mut odd) = (&standing.facts.catalog().settings, Vec::new());
    if settings.review_corrections && draft.purpose == Purpose::Correction && !draft.changes_nothing() {
        odd.push((
            ReviewFlag::Correction,
            say!("every correction is reviewed", "кожне коригування потребує перевірки"),
        ));
    }
    let percent = i32::from(settings.review_change_percent);
    let Some(now) = draft.usage.as_ref().filter(|_| percent > 0 && draft.purpose == Purpose::Final) else {
        return Ok(odd);
    };
    if let Some((month, before)) = month_before(&standing.contract, draft.month)? {
        let a_day = |usage: &Usage| Exact::from(usage.kwh) / usage.days.count();
        if differs(a_day(before), a_day(now), percent)? {
            odd.push((ReviewFlag::Volume, say!(
                "{kwh} kWh in {days} days differs by more than {percent}% a day from the {earlier} kWh in {earlier_days} days of {month}",
                "{kwh:#} кВт·год за {days} дн. у розрахунку на добу відрізняється більш як на {percent}% від {earlier:#} кВт·год за {earlier_days} дн. ({month:#})",
                kwh = now.kwh, days = now.days.count(), earlier = before.kwh, earlier_days = before.days.count()
            )));
        }
        let price = |usage: &Usage| Exact::from(usage.net()) / usage.kwh;
        if now.kwh.is_positive() && before.kwh.is_positive() && differs(price(before), price(now), percent)? {
            odd.push((
                ReviewFlag::Price,
                say!(
                    "its mean price differs by more than {percent}% from that of {month}",
                    "середня ціна відрізняється більш як на {percent}% від ціни за {month:#}"
                ),
            ));
        }
    }
    odd.extend(now.kwh.is_zero().then(|| (ReviewFlag::Zero, say!("its volume is zero", "обсяг споживання нульовий"))));
    Ok(odd)
}

/// The month before, as corrected. If that one is not invoiced yet, the latest that is.
fn month_before(contract: &Contract, month: Month) -> Result<Option<(Month, &Usage)>, Halt> {
    let invoiced = |month: &Month| Some((*month, contract.basis(*month)?.0));
    if let Some(before) = invoiced(&(month - 1)) {
        return Ok(Some(before));
    }
    contract.require_covered(Reach::Anything)?;
    Ok(contract.months.range(..month).rev().find_map(|(month, _)| invoiced(month)))
}

fn differs(before: Exact, now: Exact, percent: i32) -> Result<bool, Stop> {
    let size = if before.exceeds(0)? { before } else { Exact::ZERO - before };
    let allowed = size * percent / 100;
    Ok((now - before).exceeds(allowed)? || (before - now).exceeds(allowed)?)
}

pub(crate) struct ContractHeld<'e> {
    pub(crate) reason: &'e str,
}

impl StoryEvent for ContractHeld<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Invoice, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Present }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Hold { reason: self.reason.into() })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.held = Some(self.reason.into());
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { reason } = *self;
        say!("Held, so that no tick issues an invoice: {reason}", "Виставлення рахунків призупинено: {reason}")
    }
}

pub(crate) struct ContractReleased;

impl StoryEvent for ContractReleased {
    fn class(&self) -> Class {
        Class { theme: Theme::Invoice, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Present }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Release)]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        // The month's first tick may have found it held.
        (contract.held, contract.claim_again_in) = (None, Some(day.max(contract.latest_day).month()));
    }

    fn words(&self, _: &Contract) -> Text {
        say!("Released: the next tick issues what is owed.", "Виставлення рахунків відновлено.")
    }
}

pub(crate) struct InvoiceApproved {
    pub(crate) month: Month,
    pub(crate) total: Money,
}

impl StoryEvent for InvoiceApproved {
    fn class(&self) -> Class {
        Class { theme: Theme::Invoice, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Month(self.month) }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Approve { month: self.month })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.month_mut(self.month).approved = Some(self.total);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, total } = *self;
        say!("An invoice of {total} UAH for {month} is approved.", "Погоджено рахунок на {total:#} грн за {month:#}.")
    }
}
