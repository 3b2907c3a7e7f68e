//! One paper of each kind from the demo's year.

use dohovir_domain::{InvoiceKind, Purpose, Standing};
use dohovir_office::papers::gather::{self, Issue};
use dohovir_office::{Failure, Inquiry};
use dohovir_papers::Document;
use rayon::prelude::*;

use super::story::Story;

/// The story's own invoice with its act and annex, and the latest of every other kind.
pub fn papers(story: &Story, inquiry: &Inquiry) -> Result<Vec<Document>, Failure> {
    let of_contract = |standing: &Standing<'_>| Ok(standing.contract.clone());
    let contracts = inquiry.each(&inquiry.books.ordinals(), of_contract)?;
    let invoices = || contracts.iter().flat_map(|contract| &contract.invoices);
    let latest = |kind: InvoiceKind| {
        let billed = invoices().filter(|one| one.kind == kind && !matches!(one.purpose, Purpose::Waiver { .. }));
        billed.max_by_key(|one| one.number)
    };
    let told = invoices().find(|one| story.invoice.as_ref().is_some_and(|told| told.number == one.number));
    let others = [InvoiceKind::Advance, InvoiceKind::Correction, InvoiceKind::Fine, InvoiceKind::LateCharges];
    let mut issues: Vec<Issue> = others.map(latest).into_iter().chain([told]).flatten().flat_map(Issue::of).collect();

    let warned = contracts.iter().find_map(|contract| Some((contract, contract.warnings.last()?)));
    issues.extend(warned.map(|(contract, warning)| Issue::Warning(contract.id.clone(), warning.issued)));
    let reconciled = warned.map(|(contract, _)| gather::reconciliation(inquiry, &contract.id, Some(story.from)));
    issues.par_iter().map(|issue| issue.make(inquiry)).chain(reconciled).collect()
}
