//! What waits for an operator on one contract.

use dohovir_domain::say;
use dohovir_office::access::role::Role;
use dohovir_office::billing::preview_invoices::PreviewInvoices;
use dohovir_office::money::held;
use maud::{Markup, html};

use super::contract::Shown;
use super::parts::{Tone, contract_path, notice};
use crate::http::encoded;
use crate::problem::Problem;

/// A hold, the invoices that wait for approval, and the consumer's payments that are on no contract. For staff, today.
pub fn waiting(shown: &Shown<'_>) -> Result<Markup, Problem> {
    let Shown { ask, lang, inquiry, standing, id } = shown;
    if !ask.is_staff() || !shown.is_today() {
        return Ok(html! {});
    }
    let (contract, path) = (&standing.contract, contract_path(id));
    let link = |to: String, words: &str| html! { @if ask.is(Role::Operator) { " " a href=(to) { (words) } } };
    let mut drafts = PreviewInvoices { month: None, contract: Some(id.clone()) }.on(inquiry)?.drafts;
    drafts.retain(|draft| draft.waits && contract.held.is_none());
    let mut payments = held::unmatched(inquiry)?;
    payments.retain(|one| one.payment.payer_code == contract.consumer.code.as_str());
    Ok(html! {
        @if let Some(reason) = &contract.held {
            (notice(Tone::Watch, html! {
                strong { (lang.t("Its invoices are held. ", "Виставлення рахунків призупинено. ")) }
                (reason.trim_end_matches('.')) "." (link(format!("{path}/do/release"), lang.t("End the hold", "Відновити")))
            }))
        }
        @for invoice in drafts.iter().map(|draft| &draft.invoice) {
            (notice(Tone::Watch, html! {
                strong { (lang.t("An invoice waits for approval. ", "Рахунок чекає на погодження. ")) }
                a href={ (path) "/drafts/" (invoice.month) "?kind=" (invoice.kind) } {
                    (lang.sentence(&invoice.purpose)) ", " (lang.month_within(invoice.month))
                }
                ": " (lang.money(invoice.total)) " " (lang.uah()) "."
                (link(format!("/do/approve?month={}&contract={}", invoice.month, encoded(id)), lang.t("Approve", "Погодити")))
            }))
        }
        @for one in &payments {
            (notice(Tone::Plain, html! {
                (lang.of(say!(
                    "A statement's row of {day} for {sum} UAH bears this consumer's code, and is on no contract.",
                    "Рядок виписки від {day:#} на {sum} грн має код цього споживача, але його не рознесено.",
                    day = one.payment.date, sum = lang.money(one.payment.amount)
                )))
                (link(format!("/payments/{}/do/place?contract={}", one.id, encoded(id)), lang.t("Place", "Рознести")))
            }))
        }
    })
}
