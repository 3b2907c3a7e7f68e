//! A month's invoices, with what the supplier's accounts need of each.

use dohovir_domain::{ContractId, Day, Energy, Invoice, InvoiceKind, InvoiceNumber, Money, Month, Standing, TaxCode};
use dohovir_projections::InvoiceView;
use serde::Serialize;

use super::Inquiry;
use crate::failure::Failure;

#[derive(Clone, Debug, Serialize)]
pub struct RegisterRow {
    pub number: InvoiceNumber,
    pub issued: Day,
    pub month: Month,
    pub kind: InvoiceKind,
    pub contract: ContractId,
    #[serde(rename = "consumer_name")]
    pub consumer: String,
    #[serde(rename = "consumer_code")]
    pub code: TaxCode,
    /// On a correction, the change.
    pub kwh: Option<Energy>,
    pub net: Money,
    pub vat: Money,
    pub total: Money,
    /// On a final invoice: the advances that its total takes in.
    pub advances: Money,
}

impl Inquiry {
    /// The invoices that bill the month, or else those that were issued in it, in the order of their numbers.
    pub fn register(&self, month: Month, by_issue: bool) -> Result<Vec<RegisterRow>, Failure> {
        let of_contract = |standing: &Standing<'_>| {
            let chosen =
                standing.invoices().filter(|(_, one)| month == if by_issue { one.issued.month() } else { one.month });
            Ok(chosen.map(|(index, invoice)| row(standing, index, invoice)).collect::<Vec<_>>())
        };
        let mut rows = self.each(&self.books.ordinals(), of_contract)?.concat();
        rows.sort_by_key(|row| row.number);
        Ok(rows)
    }
}

fn row(standing: &Standing<'_>, index: usize, invoice: &Invoice) -> RegisterRow {
    let InvoiceView { number, issued, month, kind, contract, consumer, net, vat, total, advances, .. } =
        InvoiceView::of(standing, index, invoice);
    let earlier = standing.contract.invoices.iter().take(index).filter(|other| other.month == month);
    let before = earlier.filter_map(|other| other.usage.as_ref()).next_back().map_or(Energy::ZERO, |usage| usage.kwh);
    let kwh = match &invoice.usage {
        Some(usage) => Some(usage.kwh - before),
        None => invoice.lines.iter().filter_map(|line| line.kwh).reduce(|sum, kwh| sum + kwh),
    };
    let code = standing.contract.consumer.code.clone();
    RegisterRow { number, issued, month, kind, contract, consumer, code, kwh, net, vat, total, advances }
}
