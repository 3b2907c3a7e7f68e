use clap::Args;
use dohovir_domain::{
    Contract, ContractId, Day, Energy, Invoice, InvoiceIndex, InvoiceKind, InvoiceNumber, Money, Month, Standing,
    TaxCode,
};
use dohovir_projections::InvoiceView;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// List a month's invoices for the books, with each consumer's code, kWh, net and VAT
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice register 2024-03 --out march.xlsx"))]
pub struct ShowRegister {
    #[arg(value_name = "YYYY-MM")]
    pub month: Month,
    /// Those that were issued in the month, instead of those that bill it
    #[arg(long)]
    pub by_issue: bool,
}

impl Operation for ShowRegister {
    const NAME: &str = "invoice register";
    const ROUTES: &[Route] = &[Route::get("/reports/register", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = InvoiceRegister;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let ShowRegister { month, by_issue } = *self;
        let inquiry = call.inquiry()?;
        let is_listed = |one: &Invoice| month == if by_issue { one.issued.month() } else { one.month };
        let of_contract = |standing: &Standing<'_>| {
            let chosen = standing.invoices().filter(|(_, invoice)| is_listed(invoice));
            Ok(chosen.map(|(index, invoice)| row_of(standing, index, invoice)).collect::<Vec<_>>())
        };
        let mut rows = inquiry.each(&inquiry.books.ordinals(), of_contract)?.concat();
        rows.sort_by_key(|row| row.number);
        Ok(InvoiceRegister { rows, month })
    }
}

/// In the order of their numbers.
#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct InvoiceRegister {
    pub rows: Vec<RegisterRow>,
    #[serde(skip)]
    month: Month,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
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

impl Answer for InvoiceRegister {
    fn show(&self, page: &mut Page) {
        let rows = self.rows.iter().map(|one| {
            let named = row![text(one.number), one.issued, text(one.month), text(one.kind), text(&one.contract)];
            let advances = Some(one.advances).filter(|sum| !sum.is_zero());
            [named, row![&one.consumer, text(&one.code), one.kwh, one.net, one.vat, one.total, advances]].concat()
        });
        let headers = "Number,Issued,Month,Kind,Contract,Consumer,Code,kWh,Net,VAT,Total,Advances in it".split(',');
        page.table(headers, rows).or_say(format!("{} has no invoices.", self.month));
    }
}

fn row_of(standing: &Standing<'_>, index: usize, invoice: &Invoice) -> RegisterRow {
    let InvoiceView { number, issued, month, kind, contract, consumer, net, vat, total, advances, .. } =
        InvoiceView::of(standing, index, invoice);
    let kwh = kwh_of(&standing.contract, index, invoice);
    let code = standing.contract.consumer.code.clone();
    RegisterRow { number, issued, month, kind, contract, consumer, code, kwh, net, vat, total, advances }
}

/// What the invoice adds to the month's volume. A cancelled one keeps its figure, and its twin takes that back.
fn kwh_of(contract: &Contract, index: InvoiceIndex, invoice: &Invoice) -> Option<Energy> {
    if let Some(cancelled) = invoice.purpose.cancels() {
        return kwh_of(contract, cancelled, contract.invoice_at(cancelled)?).map(|kwh| -kwh);
    }
    let Some(usage) = &invoice.usage else {
        return invoice.lines.iter().filter_map(|line| line.kwh).reduce(|sum, kwh| sum + kwh);
    };
    let earlier = contract.invoices.get(..index).unwrap_or_default();
    let stood = |at: &InvoiceIndex| earlier.iter().all(|twin| twin.purpose.cancels() != Some(*at));
    let of_month = earlier.iter().enumerate().filter(|(at, other)| other.month == invoice.month && stood(at));
    Some(usage.kwh - of_month.rev().find_map(|(_, other)| other.usage.as_ref()).map_or(Energy::ZERO, |usage| usage.kwh))
}
