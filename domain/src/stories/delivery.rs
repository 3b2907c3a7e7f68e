//! An invoice reaches the consumer, which can move its due date.

use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;

pub(crate) fn record_delivery(deciding: &mut Deciding<'_>, index: InvoiceIndex) -> Result<(), Halt> {
    let (invoice, day) = (deciding.invoice(index)?, deciding.day);
    // The first delivery is the receipt; an earlier one that comes to light replaces it.
    if deciding.contract.deliveries.get(&index).is_some_and(|(delivered, _)| *delivered <= day) {
        return Ok(());
    }
    if deciding.contract.is_cancelled(index) {
        refuse!(
            "cancelled",
            "The invoice {number} is cancelled, so it has no due date to move. `invoice list --contract {id}` shows the one that stands.",
            "Рахунок {number} анульовано, тож строку оплати він не має. Запишіть вручення чинного рахунка за договором {id}.",
            number = invoice.number,
            id = deciding.contract.id
        );
    }
    if day < invoice.issued {
        refuse!(
            "before-issue",
            "The invoice {number} cannot have been delivered on {day}. The first day allowed is {issued}, when it was issued.",
            "Рахунок {number} не могли вручити {day:#}. Перший можливий день — {issued:#}, коли його виставлено.",
            number = invoice.number,
            issued = invoice.issued
        );
    }
    let due = due_if_delivered(deciding, invoice)?;
    deciding.record(Happened::InvoiceDelivered { invoice: index, due })
}

/// A debtor must not undo a delay, and its charges, by looking.
pub(crate) fn record_opening(deciding: &mut Deciding<'_>, index: InvoiceIndex) -> Result<(), Halt> {
    let invoice = deciding.invoice(index)?;
    let revives = invoice.due < deciding.day && invoice.due < due_if_delivered(deciding, invoice)?;
    if revives || deciding.contract.is_cancelled(index) { Ok(()) } else { record_delivery(deciding, index) }
}

fn due_if_delivered(standing: &Standing<'_>, invoice: &Invoice) -> Result<Day, Stop> {
    let rule = &standing.facts.catalog().offer_version(&invoice.offer.0, invoice.offer.1)?.final_invoice;
    Ok(match invoice.kind {
        InvoiceKind::Advance => invoice.due,
        InvoiceKind::Final => rule.final_due(standing.calendar(), invoice.month, invoice.issued, Some(standing.day)),
        InvoiceKind::Correction | InvoiceKind::Fine | InvoiceKind::LateCharges => {
            rule.due_after_receipt(standing.calendar(), standing.day)
        }
    })
}

pub(crate) struct InvoiceDelivered {
    pub(crate) invoice: InvoiceIndex,
    pub(crate) due: Day,
}

impl StoryEvent for InvoiceDelivered {
    fn class(&self) -> Class {
        Class {
            theme: Theme::Invoice,
            dated: Dated::Freely,
            moves: Moves::Standing,
            reach: Reach::Invoice(self.invoice),
        }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::RecordDelivery { invoice: self.invoice })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { invoice, due } = *self;
        contract.deliveries.insert(invoice, (day, due));
    }

    fn words(&self, contract: &Contract) -> Text {
        let Self { invoice, due } = *self;
        say!(
            "The invoice {number} is delivered. It is due by {due}.",
            "Рахунок {number} вручено. Строк оплати — {due:#}.",
            number = contract.number_of(invoice)
        )
    }
}
