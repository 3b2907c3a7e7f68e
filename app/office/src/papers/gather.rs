//! Gathers what each paper is made of.
//!
//! The paper of an invoice or a warning is made from the books as they were at its event, so it never changes.
//! Only a mistyped name, code or date of the contract is put right on it, and a cancelled invoice says that it is.

use dohovir_domain::{
    Contract, ContractId, Day, Happened, Invoice, InvoiceKind, InvoiceNumber, Month, Standing, refuse,
};
use dohovir_papers::{Document, Issued};
use dohovir_store::Ordinal;

use crate::accounting::show_statement::statement;
use crate::billing::drafts::{Drafted, each_draft};
use crate::billing::explain_invoice::Depth;
use crate::billing::explain_invoice::explain;
use crate::billing::issued;
use crate::failure::Failure;
use crate::inquiry::Inquiry;

pub fn invoice(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| {
        let explained =
            if issued.shows_formulas() { explain(inquiry, number, Depth::Lines)?.lines } else { Vec::new() };
        Ok(dohovir_papers::invoice(issued, &explained)?)
    })
}

/// The first invoice of that month and kind which a tick on the inquiry's day would issue or keep waiting.
pub fn draft(
    inquiry: &Inquiry,
    id: &ContractId,
    month: Option<Month>,
    kind: Option<InvoiceKind>,
) -> Result<Document, Failure> {
    let write = |Drafted { standing, index, invoice, .. }: Drafted<'_>| {
        let is_wanted =
            month.is_none_or(|month| invoice.month == month) && kind.is_none_or(|kind| invoice.kind == kind);
        is_wanted.then(|| Ok(dohovir_papers::invoice(&Issued::at(standing, index)?, &[])?)).transpose()
    };
    let (drafts, _) = each_draft(&inquiry.books, inquiry.day, &[inquiry.books.ordinal(id)?], write)?;
    let Some(first) = drafts.into_iter().next() else {
        refuse!(
            "no-draft",
            "A tick on {day} would draft no such invoice for {id}. `invoice preview --contract {id}` shows what it would.",
            "На {day:#} за договором {id} такого проєкту рахунка немає.",
            day = inquiry.day
        );
    };
    Ok(first)
}

pub fn act(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| Ok(dohovir_papers::act(issued)?))
}

pub fn annex(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| {
        // An invoice that has no annex is refused before its hours are worked out.
        issued.usage()?;
        Ok(dohovir_papers::annex(issued, &explain(inquiry, number, Depth::Hours)?)?)
    })
}

pub fn claim(inquiry: &Inquiry, number: InvoiceNumber) -> Result<Document, Failure> {
    as_issued(inquiry, number, |issued| {
        // An invoice that claims nothing is refused before it is explained.
        issued.claimed_through()?;
        Ok(dohovir_papers::claim(issued, &explain(inquiry, number, Depth::Lines)?.charges)?)
    })
}

/// Shows `make` the invoice with all that was known when it was issued, and nothing that came later.
fn as_issued(
    inquiry: &Inquiry,
    number: InvoiceNumber,
    make: impl FnOnce(&Issued<'_>) -> Result<Document, Failure>,
) -> Result<Document, Failure> {
    let (row, day) = (inquiry.books.invoice_row(number)?, issued::invoice(inquiry, number)?.issued);
    let then = Inquiry { books: inquiry.books.as_of(row.position)?, ..inquiry.as_of(Some(day)) };
    let now = inquiry.standing_of(row.contract)?.contract;
    make(&Issued::last_of(&mended(&then, &now, row.contract)?)?.seen_from(&now))
}

/// The contract as it was `then`, without the slips that have been mended by `now`.
fn mended<'a>(then: &'a Inquiry, now: &Contract, contract: Ordinal) -> Result<Standing<'a>, Failure> {
    let mut standing = then.standing_of(contract)?;
    standing.contract.take_mends_of(now);
    Ok(standing)
}

/// All that has accrued through the inquiry's day, claimed or not.
pub fn late_charges(inquiry: &Inquiry, id: &ContractId) -> Result<Document, Failure> {
    Ok(dohovir_papers::late_charges(&inquiry.standing(id)?)?)
}

/// The period ends on the inquiry's day.
pub fn reconciliation(inquiry: &Inquiry, id: &ContractId, from: Option<Day>) -> Result<Document, Failure> {
    let statement = statement(inquiry, id, from)?;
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
    let then = Inquiry { books: inquiry.books.as_of(position)?, ..inquiry.as_of(Some(event.day)) };
    let standing = mended(&then, &inquiry.standing_of(ordinal)?.contract, ordinal)?;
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
        let of_energy = invoice.usage.iter().flat_map(|_| [Issue::Act(number), Issue::Annex(number)]);
        let of_charges = invoice.purpose.claims_through().map(|_| Issue::Claim(number));
        [Issue::Invoice(number)].into_iter().chain(of_energy).chain(of_charges).collect()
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
