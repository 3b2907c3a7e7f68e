//! The negative twin by which an invoice is cancelled.

use super::drafter::Drafter;
use crate::invoice::{Invoice, InvoiceIndex, Line};
use crate::offer::Clause;
use crate::stop::Stop;

pub(super) fn draft(drafter: &mut Drafter<'_, '_>, index: InvoiceIndex) -> Result<Invoice, Stop> {
    let wrong = drafter.standing.invoice(index)?;
    for line in &wrong.lines {
        drafter.notebook.note(line.site, &line.item, Clause::NONE, || {
            say!(
                "the invoice {number} is cancelled, and its {billed} UAH with it",
                "рахунок {number} анульовано, тож виставлені в ньому {billed:#} грн сторновано",
                number = wrong.number,
                billed = line.amount
            )
        });
    }
    let lines = wrong.lines.iter().cloned().map(Line::negated).collect();
    let twin = drafter.invoice(wrong.kind, lines, (wrong.vat_rate, -wrong.vat), drafter.standing.day);
    Ok(Invoice { payable: Vec::new(), offer: wrong.offer.clone(), ..twin })
}
