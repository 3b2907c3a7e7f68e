//! The papers that a supplier sends, in Ukrainian. See `docs/documents.md`.
//!
//! The paper of an invoice or a warning is made from the books as they were at its event, so it never changes.

mod act;
mod annex;
mod charges;
mod invoice;
mod issued;
mod lines;
mod parties;
mod payment;
mod pdf;
mod reconciliation;
mod warning;
mod words;

use std::fmt::Display;

use dohovir_domain::{ContractId, Day, Invoice, InvoiceNumber, Month, Purpose, Standing};
use rayon::prelude::*;

pub use self::act::act;
pub use self::annex::{annex, excel_date};
pub use self::charges::{claim, late_charges};
pub use self::invoice::{invoice, subject};
pub use self::payment::Order;
use self::pdf::Paper;
pub use self::reconciliation::reconciliation;
pub use self::warning::warning;
use crate::failure::Failure;
use crate::office::{Inquiry, Progress};

const PDF: &str = "application/pdf";
const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/// So many of a month's documents are made side by side, and held in memory.
const AT_ONCE: usize = 32;

pub struct Document {
    pub file_name: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Document {
    /// A paper of a contract and a day.
    fn pdf(kind: &str, standing: &Standing<'_>, paper: Paper) -> Result<Document, Failure> {
        let file_name = file_name(kind, standing.day, &standing.contract.id, "pdf");
        let whose = format!("договір № {}, {:#}", standing.contract.id, standing.day);
        Ok(Document { file_name, media_type: PDF, bytes: paper.finish(&parties::supplier(standing).name, &whose)? })
    }
}

/// No contract's number holds a `~`, so two contracts never share a name.
pub fn file_name(kind: &str, mark: impl Display, contract: &ContractId, extension: &str) -> String {
    format!("{kind}-{mark}-{}.{extension}", contract.as_str().replace('/', "~"))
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
