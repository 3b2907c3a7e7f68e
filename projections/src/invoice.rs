use dohovir_domain::{
    Account, ContractId, Day, Debt, Invoice, InvoiceIndex, InvoiceKind, InvoiceNumber, Line, Money, Month, Name,
    Payable, Percent, Standing, Text, Usage,
};
use schemars::JsonSchema;
use serde::Serialize;

/// An invoice, with what is left to pay of it.
///
#[doc = example_on_contract!()]
/// use dohovir_projections::InvoiceView;
///
/// let amount = "10000".parse()?;
/// let pay = Action::RecordPayment { amount, account: Account::Energy, month: None, reference: None };
/// let contract = contract.decide("2025-02-21".parse()?, &pay, &facts)?.contract;
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let advance = &InvoiceView::all(&standing)[0];
/// assert_eq!((advance.total, advance.to_pay), ("27210".parse()?, "17210".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(description = "An invoice, with what is left to pay of it.")]
#[non_exhaustive]
pub struct InvoiceView {
    pub number: InvoiceNumber,
    pub contract: ContractId,
    #[serde(rename = "consumer_name")]
    pub consumer: String,
    pub issued: Day,
    pub month: Month,
    pub kind: InvoiceKind,
    pub purpose: Text,
    pub account: Account,
    pub offer: Name,
    pub offer_version: u32,
    pub lines: Vec<Line>,
    pub net: Money,
    pub vat_rate: Percent,
    pub vat: Money,
    pub total: Money,
    /// On a final invoice: the month's advances, which it nets.
    pub advances: Money,
    /// The debts that it adds, as due after any recorded delivery.
    pub payable: Vec<Payable>,
    /// What is still open of them.
    pub unpaid: Money,
    /// What it asks for now: that, and on a final invoice the unpaid advances too.
    pub to_pay: Money,
    pub delivered: Option<Day>,
    /// The whole month's volume and mean prices, on a final invoice or a correction.
    pub usage: Option<Usage>,
    /// It rests on estimated readings.
    pub estimated: bool,
    /// It counts as never issued.
    pub cancelled: bool,
    /// On the negative twin of a cancelled invoice: that one's number.
    pub cancels: Option<InvoiceNumber>,
}

/// The open debts that an invoice asks for, earliest due first. A final's total takes in the month's advances.
pub fn asked_for<'a>(standing: &'a Standing<'_>, index: InvoiceIndex, invoice: &Invoice) -> Vec<&'a Debt> {
    if is_void(standing, index, invoice) {
        return Vec::new();
    }
    let netted = |debt: &Debt| debt.month == invoice.month && debt.kind.is_some_and(|kind| invoice.kind.nets(kind));
    let open = standing.book(invoice.kind.account()).open_debts();
    let mut debts: Vec<&Debt> = open.filter(|debt| debt.invoice() == Some(index) || netted(debt)).collect();
    debts.sort_by_key(|debt| debt.due);
    debts
}

/// A cancelled invoice, or its twin.
pub(crate) fn is_void(standing: &Standing<'_>, index: InvoiceIndex, invoice: &Invoice) -> bool {
    standing.contract.is_cancelled(index) || invoice.purpose.cancels().is_some()
}

impl InvoiceView {
    /// In the order of issue.
    pub fn all(standing: &Standing<'_>) -> Vec<InvoiceView> {
        let mut views: Vec<_> =
            standing.invoices().map(|(index, invoice)| InvoiceView::of(standing, index, invoice)).collect();
        views.sort_by_key(InvoiceView::order);
        views
    }

    pub fn of(standing: &Standing<'_>, index: InvoiceIndex, invoice: &Invoice) -> InvoiceView {
        let (contract, account) = (&standing.contract, invoice.kind.account());
        let delivery = contract.deliveries.get(&index);
        let moved = delivery.map(|(_, due)| *due).filter(|_| invoice.kind.is_due_from_receipt());
        let earlier = contract.invoices_in_force().take_while(|(other, _)| *other < index).map(|(_, other)| other);
        let advances = earlier.filter(|other| other.month == invoice.month && invoice.kind.nets(other.kind));
        let elsewhere = if invoice.kind.nets(InvoiceKind::Advance) {
            contract.advanced_elsewhere(invoice.month)
        } else {
            Money::ZERO
        };
        let asked = asked_for(standing, index, invoice);
        let own_debts = asked.iter().filter(|debt| debt.invoice() == Some(index));
        InvoiceView {
            number: invoice.number,
            contract: contract.id.clone(),
            consumer: contract.consumer.name.clone(),
            issued: invoice.issued,
            month: invoice.month,
            kind: invoice.kind,
            purpose: invoice.purpose.words(),
            account,
            offer: invoice.offer.0.clone(),
            offer_version: invoice.offer.1,
            lines: invoice.lines.clone(),
            net: invoice.net,
            vat_rate: invoice.vat_rate,
            vat: invoice.vat,
            total: invoice.total(),
            advances: if invoice.purpose.cancels().is_some() {
                Money::ZERO
            } else {
                advances.map(Invoice::total).sum::<Money>() + elsewhere
            },
            payable: invoice.payable.iter().map(|owed| Payable { due: moved.unwrap_or(owed.due), ..*owed }).collect(),
            unpaid: own_debts.map(|debt| debt.open).sum(),
            to_pay: asked.iter().map(|debt| debt.open).sum(),
            delivered: delivery.map(|(day, _)| *day),
            usage: invoice.usage.clone(),
            estimated: !invoice.estimated.is_empty(),
            cancelled: contract.is_cancelled(index),
            cancels: invoice.purpose.cancels().and_then(|other| contract.invoice_at(other)).map(|other| other.number),
        }
    }

    /// Sorts invoices into the order of issue.
    pub fn order(&self) -> (Day, InvoiceNumber) {
        (self.issued, self.number)
    }
}
