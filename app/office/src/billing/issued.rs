//! Finding an issued invoice, and showing it.

use dohovir_domain::{Account, Invoice, InvoiceNumber, Money, refuse};
use dohovir_projections::InvoiceView;

use crate::deciding::one::index_of;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Cell, Page, text};

pub fn invoice(inquiry: &Inquiry, number: InvoiceNumber) -> Result<InvoiceView, Failure> {
    Ok(issued(inquiry, number)?.0)
}

pub(super) fn issued(inquiry: &Inquiry, number: InvoiceNumber) -> Result<(InvoiceView, Invoice), Failure> {
    let standing = inquiry.standing_of(inquiry.books.invoice_row(number)?.contract)?;
    let index = index_of(&standing.contract, number)?;
    let invoice = standing.invoice(index)?;
    if invoice.issued > inquiry.day {
        refuse!(
            "unknown-invoice",
            "There was no invoice {number} on {day}: it was issued on {issued}.",
            "На {day:#} рахунка {number} ще не було: його виставлено {issued:#}.",
            day = inquiry.day,
            issued = invoice.issued
        );
    }
    Ok((InvoiceView::of(&standing, index, invoice), invoice.clone()))
}

pub fn heading(view: &InvoiceView) -> String {
    let InvoiceView { number, issued, purpose, month, contract, consumer, offer, offer_version, .. } = view;
    format!(
        "Invoice {number} of {issued}: {purpose}, {month}\n{contract}, {consumer}, under {offer} (version {offer_version})"
    )
}

pub fn show(page: &mut Page, view: &InvoiceView) {
    page.say(heading(view));
    let mut rows: Vec<Vec<Cell>> =
        view.lines.iter().map(|line| row![line.site.map(text), text(&line.item), line.kwh, line.amount]).collect();
    let mut sum = |what: String, amount: Money| rows.push(row![Cell::Empty, what, Cell::Empty, amount]);
    if view.account == Account::Energy {
        sum("Net".into(), view.net);
        sum(format!("VAT, {}", view.vat_rate), view.vat);
    }
    sum("Total".into(), view.total);
    if !view.advances.is_zero() {
        sum("Less advances".into(), -view.advances);
    }
    view.payable.iter().for_each(|owed| sum(format!("Due by {}", owed.due), owed.amount));
    page.table(["Site", "Item", "kWh", "UAH"], rows);
    let groups = view.usage.iter().flat_map(|usage| &usage.groups);
    page.lines(groups.filter_map(|used| {
        Some(format!("Group {}: {} kWh at {} UAH/kWh without VAT.", used.group, used.kwh, used.mean_price?))
    }));
    page.lines(view.delivered.map(|day| format!("Delivered on {day}.")));
}
