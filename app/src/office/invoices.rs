//! Finding, showing and explaining invoices.

use dohovir_domain::{
    Contract, ContractId, Invoice, InvoiceIndex, InvoiceKind, InvoiceNumber, Month, Standing, refuse,
};
use dohovir_projections::{Explanation, InvoiceView};
use dohovir_store::Books;

use super::Inquiry;
use crate::failure::Failure;

pub(super) fn index_of(contract: &Contract, number: InvoiceNumber) -> Result<InvoiceIndex, Failure> {
    let index = contract.invoices.iter().position(|invoice| invoice.number == number);
    index.ok_or_else(|| {
        Failure::Fault(format!("the views put the invoice {number} under {}. Run `dohovir audit verify`", contract.id))
    })
}

impl Inquiry {
    /// In the order of issue.
    pub fn invoices(
        &self,
        contract: Option<&ContractId>,
        month: Option<Month>,
        kind: Option<InvoiceKind>,
    ) -> Result<Vec<InvoiceView>, Failure> {
        let ordinals = self.one_or_all(contract)?;
        let chosen = |standing: &Standing<'_>| {
            let wanted = |invoice: &Invoice| {
                month.is_none_or(|month| invoice.month == month) && kind.is_none_or(|kind| invoice.kind == kind)
            };
            let invoices = standing.invoices().filter(|(_, invoice)| wanted(invoice));
            Ok(invoices.map(|(index, invoice)| InvoiceView::of(standing, index, invoice)).collect::<Vec<_>>())
        };
        let mut views: Vec<InvoiceView> = self.each(&ordinals, chosen)?.into_iter().flatten().collect();
        views.sort_by_key(InvoiceView::order);
        Ok(views)
    }

    pub fn invoice(&self, number: InvoiceNumber) -> Result<InvoiceView, Failure> {
        Ok(self.issued(number)?.0)
    }

    fn issued(&self, number: InvoiceNumber) -> Result<(InvoiceView, Invoice), Failure> {
        let standing = self.standing_of(self.books.invoice_row(number)?.contract)?;
        let index = index_of(&standing.contract, number)?;
        let invoice = standing.invoice(index)?;
        if invoice.issued > self.day {
            refuse!(
                "unknown-invoice",
                "There was no invoice {number} on {day}: it was issued on {issued}.",
                "На {day:#} рахунка {number} ще не було: його виставлено {issued:#}.",
                day = self.day,
                issued = invoice.issued
            );
        }
        Ok((InvoiceView::of(&standing, index, invoice), invoice.clone()))
    }

    /// The books just before an invoice was recorded, and its contract in them.
    pub fn before_invoice(&self, number: InvoiceNumber) -> Result<(Books, Contract), Failure> {
        let row = self.books.invoice_row(number)?;
        let before = self.books.as_of(row.position - 1)?;
        let (_, contract) = before.contract(row.contract)?;
        Ok((before, contract))
    }

    pub fn explain(&self, number: InvoiceNumber, with_hours: bool) -> Result<Explanation, Failure> {
        let (view, invoice) = self.issued(number)?;
        let (before, contract) = self.before_invoice(number)?;
        Ok(Explanation::of(view, &invoice, &Standing::new(contract, &before, invoice.issued)?, with_hours)?)
    }
}
