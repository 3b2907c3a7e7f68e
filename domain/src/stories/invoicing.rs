//! An invoice is issued, or waits for an input.

use super::review;
use super::volumes::state::VolumeSource;
use crate::billing;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::outcome::Blocked;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind, Purpose};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};

/// Issues the invoice for a purpose, and says whether there was anything to bill.
pub(crate) fn issue(deciding: &mut Deciding<'_>, month: Month, purpose: &Purpose) -> Result<bool, Halt> {
    let Some(invoice) = billing::draft(deciding, month, purpose)? else { return Ok(false) };
    deciding.record(Happened::InvoiceIssued(Box::new(invoice)))?;
    Ok(true)
}

/// The same, but it notes what the invoice waits for. One that is blocked holds up no other.
pub(super) fn attempt(deciding: &mut Deciding<'_>, month: Month, purpose: &Purpose) -> Result<bool, Halt> {
    let Some(invoice) = draft_unless_blocked(deciding, month, purpose)? else { return Ok(false) };
    deciding.record(Happened::InvoiceIssued(Box::new(invoice)))?;
    Ok(true)
}

/// None if there is nothing to bill, or if the invoice waits; that is noted among the blocked.
pub(super) fn draft_unless_blocked(
    deciding: &mut Deciding<'_>,
    month: Month,
    purpose: &Purpose,
) -> Result<Option<Invoice>, Halt> {
    let (month, reason, flags, draft) = match billing::draft(deciding, month, purpose) {
        Ok(Some(invoice)) => match review::why_it_waits(deciding, &invoice)? {
            Some((reason, flags)) => (Some(month), reason, flags, Some(Box::new(invoice))),
            None => return Ok(Some(invoice)),
        },
        Err(Stop::Blocked(reason)) => {
            (Some(month).filter(|month| deciding.contract.basis(*month).is_none()), reason, Vec::new(), None)
        }
        Ok(None) => return Ok(None),
        Err(other) => return Err(other.into()),
    };
    let blocked =
        Blocked { contract: deciding.contract.id.clone(), month, invoice: purpose.words(), reason, flags, draft };
    if blocked.draft.is_none() || !deciding.blocked.contains(&blocked) {
        deciding.blocked.push(blocked);
    }
    Ok(None)
}

/// Drops what the state learnt from an invoice that is cancelled, so that the next tick starts afresh.
fn forget(contract: &mut Contract, cancelled: InvoiceIndex, day: Day) {
    let Some(invoice) = contract.invoice_at(cancelled) else { return };
    let (month, billed_use, is_advance) = (invoice.month, invoice.usage.is_some(), invoice.purpose == Purpose::Advance);
    if contract.invoices.iter().any(|invoice| invoice.kind == InvoiceKind::LateCharges) {
        contract.claim_again_in = Some(day.month());
    }
    let record = contract.month_mut(month);
    if billed_use {
        (record.rechecked, record.outdated) = (None, true);
    }
    record.declared.retain(|declared| !is_advance || declared.source != VolumeSource::Deemed);
}

pub(crate) struct InvoiceIssued<'e> {
    pub(crate) invoice: &'e Invoice,
}

impl StoryEvent for InvoiceIssued<'_> {
    fn class(&self) -> Class {
        Class {
            theme: Theme::Invoice,
            dated: Dated::InTurn,
            moves: Moves::Standing,
            reach: self.invoice.purpose.cancels().map_or(Reach::Month(self.invoice.month), |_| Reach::Anything),
        }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![match self.invoice.purpose {
            Purpose::Cancellation { invoice, ref reason } => {
                return vec![Cause::Asked(Action::CancelInvoice { invoice, reason: reason.clone() }), Cause::FollowsOn];
            }
            Purpose::Advance
            | Purpose::AdvanceTakenBack
            | Purpose::SiteAdvanceTakenBack { .. }
            | Purpose::VolumeFineSuspended
            | Purpose::TerminationFineSuspended
            | Purpose::Final
            | Purpose::Correction
            | Purpose::VolumeFine
            | Purpose::TerminationFine
            | Purpose::Claim { by_operator: false, .. } => Cause::Tick,
            Purpose::VolumeCorrection { .. } => Cause::FollowsOn,
            Purpose::Claim { by_operator: true, .. } => Cause::Asked(Action::ClaimLateCharges),
            Purpose::Waiver { invoice, amount, ref reason } => {
                Cause::Asked(Action::Waive { invoice, amount: Some(amount), reason: reason.clone() })
            }
        }]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        if let Some(cancelled) = self.invoice.purpose.cancels() {
            forget(contract, cancelled, day);
        } else if self.invoice.purpose.claims_through().is_some() {
            contract.claim_again_in = None;
        }
        let index = contract.next_invoice_index();
        let record = contract.month_mut(self.invoice.month);
        record.invoices.push(index);
        if self.invoice.usage.is_some() {
            (record.rechecked, record.outdated, record.approved) = (None, false, None);
        }
    }

    fn words(&self, contract: &Contract) -> Text {
        let Self { invoice } = *self;
        if let Purpose::Cancellation { invoice: cancelled, ref reason } = invoice.purpose {
            return say!(
                "Invoice {number} cancels {cancelled}, {month}: {total} UAH. {reason}",
                "Рахунок {number} анулює рахунок {cancelled}, {month:#}: {total:#} грн. {reason}",
                number = invoice.number,
                cancelled = contract.number_of(cancelled),
                month = invoice.month,
                total = invoice.total()
            );
        }
        let due = invoice
            .payable
            .iter()
            .map(|owed| say!("{amount} by {due}", "{amount:#} до {due:#}", amount = owed.amount, due = owed.due));
        let due = match invoice.payable.as_slice() {
            [] => Text::default(),
            [only] if only.amount == invoice.total() => say!(", due by {due}", ", сплатити до {due:#}", due = only.due),
            _ => say!("; to pay: {due}", "; до сплати: {due:#}", due = Text::list(due)),
        };
        say!(
            "Invoice {number}, {purpose}, {month}: {total} UAH{due}.{estimated}",
            "Рахунок {number}, {purpose:#}, {month:#}: {total:#} грн{due:#}.{estimated:#}",
            estimated = if invoice.estimated.is_empty() {
                Text::default()
            } else {
                say!(" It rests on estimated readings.", " Його складено за розрахунковими показами.")
            },
            number = invoice.number,
            purpose = invoice.purpose.words(),
            month = invoice.month,
            total = invoice.total()
        )
    }
}
