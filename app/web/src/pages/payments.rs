//! The rows of bank statements that are on no contract: those that wait, and those that were dismissed.

use dohovir_domain::{Account, say};
use dohovir_office::access::role::Role;
use dohovir_office::money::held::{self, PlacedPart, Unmatched};
use maud::{Markup, html};

use super::layout;
use super::parts::{PAGE_ROWS, Tone, badge, brief, cell, choices, contract_path, money, pager, paging, table};
use crate::ask::Ask;
use crate::lang::Lang;
use crate::route::Answer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum List {
    Waiting,
    Dismissed,
}

pub fn page(ask: &Ask) -> Answer {
    let (lang, page, inquiry) = (ask.lang(), paging(ask)?, ask.inquiry()?);
    let (list, rows) = match ask.field("list") {
        "dismissed" => (List::Dismissed, page.of(held::dismissed(&inquiry)?.into_iter().rev())),
        _ => (List::Waiting, page.of(held::unmatched(&inquiry)?)),
    };
    let lists = [("", lang.t("Waiting", "Очікують")), ("dismissed", lang.t("Dismissed", "Відхилені"))];
    let title = lang.t("Unmatched payments", "Нерознесені платежі");
    let body = html! {
        .heading {
            h1 { (title) }
            @if ask.is(Role::Operator) {
                a.button.primary href="/do/upload?kind=payments" {
                    (lang.t("Upload a bank statement", "Завантажити виписку"))
                }
            }
        }
        section.card {
            (choices(ask, "list", ask.field("list"), lists.map(|(list, name)| (list, name.into()))))
            (payment_table(ask, list, rows.iter().take(PAGE_ROWS)))
            (pager(ask, page, rows.len()))
        }
    };
    Ok(layout::page(ask, title, body))
}

pub fn payment_table<'a>(ask: &Ask, list: List, payments: impl Iterator<Item = &'a Unmatched>) -> Markup {
    let lang = ask.lang();
    let row = |one: &Unmatched| {
        let actions = html! { @if ask.is(Role::Operator) { (actions(lang, list, one.id)) } };
        vec![brief(lang.of(one.payment.date)), cell(about(lang, one)), money(lang, one.payment.amount), brief(actions)]
    };
    let headers = lang.t(["Date", "Payer", "UAH", ""], ["Дата", "Платник", "грн", ""]);
    let nothing = match list {
        List::Waiting => lang.t("Every payment is placed.", "Усі платежі рознесено."),
        List::Dismissed => lang.t("No payment is dismissed.", "Відхилених платежів немає."),
    };
    table(&headers, payments.map(row), nothing)
}

fn about(lang: Lang, Unmatched { payment, reason, parts, .. }: &Unmatched) -> Markup {
    html! {
        div {
            (payment.payer) " " (payment.payer_code)
            @if !payment.amount.is_positive() { " " (badge(Tone::Bad, lang.t("money out", "вихідний платіж"))) }
            @if payment.account == Account::Sanctions { " " (badge(Tone::Plain, &lang.of(payment.account))) }
            small { (payment.purpose) }
            small.watch { (lang.sentence(reason)) }
            @for PlacedPart { contract, amount, account } in parts {
                small {
                    (lang.of(say!("{sum} UAH went to ", "{sum} грн рознесено на ", sum = lang.money(*amount))))
                    a href={ (contract_path(contract)) "/payments" } { (contract) }
                    @if *account != payment.account { ", " (lang.of(account)) }
                }
            }
        }
    }
}

fn actions(lang: Lang, list: List, id: u64) -> Markup {
    html! {
        @match list {
            List::Waiting => {
                a.button href={ "/payments/" (id) "/do/place" } { (lang.t("Place", "Рознести")) } " "
                a href={ "/payments/" (id) "/do/dismiss" } { (lang.t("Dismiss", "Відхилити")) }
            }
            List::Dismissed => a.button href={ "/payments/" (id) "/do/restore" } { (lang.t("Restore", "Повернути")) },
        }
    }
}
