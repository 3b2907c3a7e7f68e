//! What a contract brought from the books that it moved from.

use dohovir_domain::Account;
use maud::{Markup, html};

use super::contract::Shown;
use super::parts::{any_money, brief, card, cell, money, table};

/// Nothing for a contract that was born here.
pub fn items(shown: &Shown<'_>) -> Markup {
    let lang = shown.lang;
    let rows = shown.standing.contract.opening_items().map(|(day, item)| {
        let account = html! { @if item.account == Account::Sanctions { small { (lang.of(item.account)) } } };
        vec![
            brief(lang.of(day)),
            cell(html! { div { (lang.sentence(item.words())) (account) } }),
            brief(item.due.map(|due| lang.of(due)).unwrap_or_default()),
            money(lang, item.amount),
            any_money(lang, item.paid),
        ]
    });
    let headers = lang.t(
        ["As of", "What", "Due", "UAH", "Paid before"],
        ["Станом на", "Що", "Строк оплати", "грн", "Сплачено раніше"],
    );
    html! {
        @if rows.clone().next().is_some() {
            (card(lang.t("Moved in from earlier books", "Перенесено з попереднього обліку"), table(&headers, rows, "")))
        }
    }
}
