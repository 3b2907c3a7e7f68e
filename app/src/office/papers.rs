//! Gathers what each paper is made of.
//!
//! The paper of an invoice or a warning is made from the books as they were at its event, so it never changes.

use dohovir_domain::{ContractId, Day, Happened, Invoice, InvoiceNumber, Month, Purpose, Standing, refuse};
use dohovir_papers::{Document, Issued};
use rayon::prelude::*;

use super::{Inquiry, Progress};
use crate::failure::Failure;

/// So many of a month's documents are made side by side, and held in memory.
const AT_ONCE: usize = 32;

pub fn invoice(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| {
        let explained = if issued.shows_formulas() { inquiry.explain(number, false)?.lines } else { Vec::new() };
        Ok(dohovir_papers::invoice(issued, &explained)?)
    })
}

pub fn act(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| Ok(dohovir_papers::act(issued)?))
}

pub fn annex(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| {
        // An invoice that has no annex is refused before its hours are worked out.
        issued.usage()?;
        Ok(dohovir_papers::annex(issued, &inquiry.explain(number, true)?)?)
    })
}

pub fn claim(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| {
        // An invoice that claims nothing is refused before it is explained.
        issued.claimed_through()?;
        Ok(dohovir_papers::claim(issued, &inquiry.explain(number, false)?.charges)?)
    })
}

/// Shows `make` the invoice with all that was known when it was issued, and nothing that came later.
fn as_issued(
    inquiry: &Inquiry,
    number: InvoiceNumber,
    make: impl FnOnce(&Issued<'_>) -> Result<Document, Failure>,
) -> Result<Document, Failure> {
    let (row, day) = (inquiry.books.invoice_row(number)?, inquiry.invoice(number)?.issued);
    let then = Inquiry { books: inquiry.books.as_of(row.position)?, day };
    make(&Issued::last_of(&then.standing_of(row.contract)?)?)
}

/// All that has accrued through the inquiry's day, claimed or not.
pub fn late_charges(inquiry: &Inquiry, id: &ContractId) -> Result<Document, Failure> {
    Ok(dohovir_papers::late_charges(&inquiry.standing(id)?)?)
}

/// The period ends on the inquiry's day.
pub fn reconciliation(inquiry: &Inquiry, id: &ContractId, from: Option<Day>) -> Result<Document, Failure> {
    let statement = inquiry.statement(id, from)?;
    Ok(dohovir_papers::reconciliation(&inquiry.standing(id)?, &statement)?)
}

/// The warning of that day, or else the latest.
pub fn warning(inquiry: &Inquiry, id: &ContractId, issued: Option<Day>) -> Result<Document, Failure> {
    let ordinal = inquiry.books.ordinal(id)?;
    let found = inquiry.books.events(ordinal)?.into_iter().rfind(|(_, event)| {
        let wanted = event.day <= inquiry.day && issued.is_none_or(|day| day == event.day);
        wanted && matches!(event.happened, Happened::WarningIssued { .. })
    });
    let none = || -> Result<Document, Failure> {
        refuse!(
            "no-warning",
            "{id} has no such warning by {day}. `dohovir history {id} --kind warning` shows those that it has.",
            "На {day:#} за договором {id} такого попередження немає.",
            day = inquiry.day
        )
    };
    let Some((position, event)) = found else { return none() };
    let then = Inquiry { books: inquiry.books.as_of(position)?, day: event.day };
    let standing = then.standing_of(ordinal)?;
    let Some(warning) = standing.contract.warnings.last() else { return none() };
    Ok(dohovir_papers::warning(&standing, warning)?)
}

/// A document that has been issued.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Issue {
    Invoice(InvoiceNumber),
    Act(InvoiceNumber),
    Annex(InvoiceNumber),
    Claim(InvoiceNumber),
    Warning(ContractId, Day),
}

impl Issue {
    /// An invoice, and the papers that go with it.
    pub fn of(invoice: &Invoice) -> Vec<Issue> {
        let number = invoice.number;
        match invoice.purpose {
            _ if invoice.usage.is_some() => vec![Issue::Invoice(number), Issue::Act(number), Issue::Annex(number)],
            Purpose::Claim { .. } => vec![Issue::Invoice(number), Issue::Claim(number)],
            _ => vec![Issue::Invoice(number)],
        }
    }

    pub fn make(&self, inquiry: &Inquiry) -> Result<Document, Failure> {
        match self {
            Issue::Invoice(number) => invoice(inquiry, *number),
            Issue::Act(number) => act(inquiry, *number),
            Issue::Annex(number) => annex(inquiry, *number),
            Issue::Claim(number) => claim(inquiry, *number),
            Issue::Warning(contract, day) => warning(inquiry, contract, Some(*day)),
        }
    }
}

/// The papers of every invoice that bills the month, and the warnings that were issued in it.
pub fn month(
    inquiry: &Inquiry,
    month: Month,
    progress: Progress<'_>,
    take: &mut dyn FnMut(Document) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let of_contract = |standing: &Standing<'_>| {
        let invoices = standing.invoices().map(|(_, invoice)| invoice).filter(|invoice| invoice.month == month);
        let warned = standing.contract.warnings.iter().map(|warning| warning.issued).filter(|day| day.month() == month);
        let warnings = warned.map(|day| Issue::Warning(standing.contract.id.clone(), day));
        Ok(invoices.flat_map(Issue::of).chain(warnings).collect::<Vec<_>>())
    };
    let mut issues = inquiry.each(&inquiry.books.ordinals(), of_contract)?.concat();
    issues.dedup();
    for (chunk, done) in issues.chunks(AT_ONCE).zip((0..).step_by(AT_ONCE)) {
        progress(done, issues.len() as u64);
        let made: Result<Vec<Document>, Failure> = chunk.par_iter().map(|issue| issue.make(inquiry)).collect();
        made?.into_iter().try_for_each(&mut *take)?;
    }
    Ok(())
}
