use clap::Args;
use dohovir_domain::{ContractId, Invoice, InvoiceKind, Month, Standing};
use dohovir_projections::InvoiceView;
use serde::Deserialize;

use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, by_name, text};
use crate::paging::Paging;

/// List invoices, in the order of issue
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice list --contract K-17", "invoice list --month 2024-03 --kind final"))]
pub struct ListInvoices {
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
    /// The month that they bill
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
    /// advance, final, correction, fine or late-charges
    #[arg(long, value_parser = by_name::<InvoiceKind>)]
    pub kind: Option<InvoiceKind>,
    #[command(flatten)]
    #[serde(flatten)]
    pub paging: Paging,
}

impl Operation for ListInvoices {
    const NAME: &str = "invoice list";
    const ROUTES: &[Route] = &[
        Route::get("/invoices", Access::Staff),
        Route::get("/contracts/{contract}/invoices", Access::Users)
            .consumer_gives(&["on", "month", "kind", "offset", "limit"]),
    ];
    const IS_LIST: bool = true;
    type Answer = Vec<InvoiceView>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(self.paging.of(invoices(&call.inquiry()?, self.contract.as_ref(), self.month, self.kind)?))
    }
}

impl Answer for Vec<InvoiceView> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|one| {
            let named = row![text(one.number), one.issued, text(&one.contract), &one.consumer, text(one.month)];
            let due = one.payable.last().map(|owed| owed.due).filter(|_| !one.cancelled);
            let kind = match one.cancels {
                Some(other) => format!("cancels {other}"),
                None if one.cancelled => format!("{}, cancelled", one.kind),
                None => one.kind.to_string(),
            };
            [named, row![kind, one.net, one.vat, one.total, due, one.unpaid]].concat()
        });
        let headers =
            ["Number", "Issued", "Contract", "Consumer", "Month", "Kind", "Net", "VAT", "Total", "Due", "Unpaid"];
        page.table(headers, rows).or_say("No invoices. `dohovir tick` issues those that are due.");
    }
}

/// In the order of issue.
pub fn invoices(
    inquiry: &Inquiry,
    contract: Option<&ContractId>,
    month: Option<Month>,
    kind: Option<InvoiceKind>,
) -> Result<Vec<InvoiceView>, Failure> {
    let ordinals = inquiry.one_or_all(contract)?;
    let chosen = |standing: &Standing<'_>| {
        let wanted = |invoice: &Invoice| {
            month.is_none_or(|month| invoice.month == month) && kind.is_none_or(|kind| invoice.kind == kind)
        };
        let invoices = standing.invoices().filter(|(_, invoice)| wanted(invoice));
        Ok(invoices.map(|(index, invoice)| InvoiceView::of(standing, index, invoice)).collect::<Vec<_>>())
    };
    let mut views: Vec<InvoiceView> = inquiry.each(&ordinals, chosen)?.into_iter().flatten().collect();
    views.sort_by_key(InvoiceView::order);
    Ok(views)
}
