//! An invoice is issued, or waits for an input.

use crate::billing;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::outcome::Blocked;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::{Invoice, Purpose};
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
) -> Result<Option<Invoice>, Stop> {
    let drafted = billing::draft(deciding, month, purpose);
    let Err(Stop::Blocked(reason)) = drafted else { return drafted };
    let (contract, month) =
        (deciding.contract.id.clone(), Some(month).filter(|month| deciding.contract.basis(*month).is_none()));
    deciding.blocked.push(Blocked { contract, month, invoice: purpose.words(), reason });
    Ok(None)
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
            reach: Reach::Month(self.invoice.month),
        }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![match self.invoice.purpose {
            Purpose::Advance
            | Purpose::AdvanceTakenBack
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

    fn fold(&self, contract: &mut Contract, _: Day) {
        let index = contract.next_invoice_index();
        let record = contract.month_mut(self.invoice.month);
        record.invoices.push(index);
        if self.invoice.usage.is_some() {
            (record.rechecked, record.outdated) = (None, false);
        }
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { invoice } = *self;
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
            "Invoice {number}, {purpose}, {month}: {total} UAH{due}.",
            "Рахунок {number}, {purpose:#}, {month:#}: {total:#} грн{due:#}.",
            number = invoice.number,
            purpose = invoice.purpose.words(),
            month = invoice.month,
            total = invoice.total()
        )
    }
}
