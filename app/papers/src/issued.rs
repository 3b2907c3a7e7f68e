//! An invoice with all that was known when it was issued, and nothing that came later.

use dohovir_domain::offer::Offer;
use dohovir_domain::{Contract, Day, Invoice, InvoiceIndex, InvoiceKind, InvoiceNumber, Standing, Stop, Usage, refuse};

use super::{Document, pdf::Paper};
use crate::error::PaperError;

pub struct Issued<'a> {
    pub(crate) standing: &'a Standing<'a>,
    pub(crate) index: InvoiceIndex,
    pub(crate) invoice: &'a Invoice,
    /// In the invoice's version.
    pub(crate) offer: &'a Offer,
    /// The one later fact that its papers show, so that nobody pays or signs a void one.
    pub(crate) is_cancelled: bool,
}

impl<'a> Issued<'a> {
    /// `standing` is of the invoice's day, and the invoice's own event is the last that it holds.
    pub fn last_of(standing: &'a Standing<'a>) -> Result<Issued<'a>, Stop> {
        Issued::at(standing, standing.contract.invoices.len().saturating_sub(1))
    }

    pub fn at(standing: &'a Standing<'a>, index: InvoiceIndex) -> Result<Issued<'a>, Stop> {
        let invoice = standing.invoice(index)?;
        let offer = standing.facts.catalog().offer_version(&invoice.offer.0, invoice.offer.1)?;
        Ok(Issued { standing, index, invoice, offer, is_cancelled: false })
    }

    /// `now` is the contract as it stands today.
    pub fn seen_from(self, now: &Contract) -> Issued<'a> {
        Issued { is_cancelled: now.is_cancelled(self.index), ..self }
    }

    pub(crate) fn titled(&self, title: String) -> String {
        if self.is_cancelled { format!("АНУЛЬОВАНО. {title}") } else { title }
    }

    /// No tick has issued it, so it has no number.
    pub(crate) fn is_draft(&self) -> bool {
        self.invoice.number == InvoiceNumber::default()
    }

    /// Whether its paper prints the formulas behind its lines, and so needs them gathered.
    pub fn shows_formulas(&self) -> bool {
        self.invoice.kind == InvoiceKind::Fine
    }

    /// Refused for an invoice that has no act and no annex.
    pub fn usage(&self) -> Result<&'a Usage, Stop> {
        let invoice = self.invoice;
        match &invoice.usage {
            Some(usage) => Ok(usage),
            None => refuse!(
                "not-a-final",
                "The invoice {number} ({kind}) bills no metered month. Only a final invoice or a correction has an act and an annex.",
                "Рахунок {number} ({kind:#}) не є розрахунком за спожиту енергію. Акт і додаток мають лише остаточний розрахунок та коригування.",
                number = invoice.number,
                kind = invoice.kind
            ),
        }
    }

    /// Refused for an invoice that has no calculation of late charges.
    pub fn claimed_through(&self) -> Result<Day, Stop> {
        let Some(through) = self.invoice.purpose.claims_through() else {
            refuse!(
                "not-a-claim",
                "The invoice {number} claims no late charges. `dohovir invoice list --kind late-charges` shows those that do.",
                "Рахунок {number} не є нарахуванням за прострочення.",
                number = self.invoice.number
            );
        };
        Ok(through)
    }

    fn earlier(&self) -> impl DoubleEndedIterator<Item = &Invoice> + Clone {
        self.standing.contract.invoices_in_force().filter(|(index, _)| *index < self.index).map(|(_, other)| other)
    }

    /// The month's final invoice and corrections before this one.
    pub(crate) fn earlier_bills(&self) -> impl DoubleEndedIterator<Item = &Invoice> + Clone {
        self.earlier().filter(|other| other.month == self.invoice.month && other.usage.is_some())
    }

    /// The earlier invoices whose sums this one changes.
    pub(crate) fn corrected(&self) -> Vec<&Invoice> {
        self.earlier().filter(|other| self.invoice.corrects(other)).collect()
    }

    pub(crate) fn file_name(&self, kind: &str, extension: &str) -> String {
        let mark =
            if self.is_draft() { format!("draft-{}", self.invoice.month) } else { self.invoice.number.to_string() };
        super::file_name(kind, mark, &self.standing.contract.id, extension)
    }

    pub(crate) fn pdf(&self, kind: &str, paper: Paper) -> Result<Document, PaperError> {
        Ok(Document { file_name: self.file_name(kind, "pdf"), ..Document::pdf(kind, self.standing, paper)? })
    }
}
