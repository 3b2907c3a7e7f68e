//! An invoice with all that was known when it was issued, and nothing that came later.

use dohovir_domain::offer::Offer;
use dohovir_domain::{Invoice, InvoiceIndex, InvoiceNumber, Purpose, Standing};

use super::{Document, pdf::Paper};
use crate::failure::Failure;
use crate::office::Inquiry;

pub struct Issued<'a> {
    pub standing: &'a Standing<'a>,
    pub index: InvoiceIndex,
    pub invoice: &'a Invoice,
    /// In the invoice's version.
    pub offer: &'a Offer,
}

impl Issued<'_> {
    pub fn with<T>(
        inquiry: &Inquiry,
        number: InvoiceNumber,
        make: impl FnOnce(&Issued<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (row, day) = (inquiry.books.invoice_row(number)?, inquiry.invoice(number)?.issued);
        let then = Inquiry { books: inquiry.books.as_of(row.position)?, day };
        let standing = then.standing_of(row.contract)?;
        // Its own event is the last that these books hold.
        let index = standing.contract.invoices.len().saturating_sub(1);
        let invoice = standing.invoice(index)?;
        let offer = standing.facts.catalog().offer_version(&invoice.offer.0, invoice.offer.1)?;
        make(&Issued { standing: &standing, index, invoice, offer })
    }

    fn earlier_of_month(&self) -> impl DoubleEndedIterator<Item = &Invoice> + Clone {
        self.standing.contract.invoices.iter().take(self.index).filter(|other| other.month == self.invoice.month)
    }

    /// The month's final invoice and corrections before this one.
    pub fn earlier_bills(&self) -> impl DoubleEndedIterator<Item = &Invoice> + Clone {
        self.earlier_of_month().filter(|other| other.usage.is_some())
    }

    /// The earlier invoices whose sums this one changes.
    pub fn corrected(&self) -> Vec<&Invoice> {
        match self.invoice.purpose {
            Purpose::Correction => self.earlier_bills().collect(),
            Purpose::VolumeFine => {
                self.earlier_of_month().filter(|other| other.purpose == Purpose::VolumeFine).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn file_name(&self, kind: &str, extension: &str) -> String {
        super::file_name(kind, self.invoice.number, &self.standing.contract.id, extension)
    }

    pub fn pdf(&self, kind: &str, paper: Paper) -> Result<Document, Failure> {
        Ok(Document { file_name: self.file_name(kind, "pdf"), ..Document::pdf(kind, self.standing, paper)? })
    }
}
