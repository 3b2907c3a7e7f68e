//! Lists of contracts: the console's search, and a consumer's own.

use dohovir_domain::Status;
use dohovir_office::contracts::list_contracts::summaries;
use dohovir_projections::ContractSummary;
use maud::{Markup, html};

use super::layout;
use super::parts::{
    PAGE_ROWS, any_money, brief, cell, choices, contract_link, contract_path, pager, paging, status, table,
};
use crate::ask::Ask;
use crate::http::redirect;
use crate::lang::Lang;
use crate::route::Answer;

const STATUSES: [Status; 5] = [Status::Active, Status::Pending, Status::Ended, Status::Rejected, Status::Lapsed];

pub fn search_box(ask: &Ask) -> Markup {
    let lang = ask.lang();
    let hint = lang.t("Contract, name, code or EIC", "Договір, назва, ЄДРПОУ або EIC");
    html! {
        form.inline action="/contracts" role="search" {
            input.wide type="search" name="search" value=(ask.field("search")) placeholder=(hint) aria-label=(hint);
            button.button.primary { (lang.t("Find", "Знайти")) }
        }
    }
}

pub fn search(ask: &Ask) -> Answer {
    let (lang, page, chosen) = (ask.lang(), paging(ask)?, ask.field("status"));
    let wanted = STATUSES.into_iter().find(|status| status.to_string() == chosen);
    let rows = summaries(&ask.inquiry()?, ask.field("search"), wanted, page)?;
    let title = lang.t("Contracts", "Договори");
    let statuses = STATUSES.map(|status| (status.to_string(), lang.sentence(status)));
    let body = html! {
        .heading { h1 { (title) } (search_box(ask)) }
        section.card {
            (choices(ask, "status", chosen, [(String::new(), lang.t("All", "Усі").into())].into_iter().chain(statuses)))
            (list(lang, rows.iter().take(PAGE_ROWS)))
            (pager(ask, page, rows.len()))
        }
    };
    Ok(layout::page(ask, title, body))
}

pub fn own(ask: &Ask) -> Answer {
    let (lang, inquiry, page) = (ask.lang(), ask.inquiry()?, paging(ask)?);
    let rows = inquiry.each(&page.of(ask.profile()?.own(&inquiry.books)?), ContractSummary::of)?;
    if let ([only], 0) = (rows.as_slice(), page.offset) {
        return Ok(redirect(&contract_path(&only.contract)));
    }
    let title = lang.t("Your contracts", "Ваші договори");
    let body = html! {
        .heading { h1 { (title) } }
        section.card { (list(lang, rows.iter().take(PAGE_ROWS))) (pager(ask, page, rows.len())) }
    };
    Ok(layout::page(ask, title, body))
}

fn list<'a>(lang: Lang, rows: impl Iterator<Item = &'a ContractSummary>) -> Markup {
    let row = |one: &ContractSummary| {
        vec![
            contract_link(&one.contract),
            cell(html! { div { (one.name) small { (one.code) } } }),
            brief(one.offer.as_str()),
            brief(status(lang, one.status)),
            any_money(lang, one.owed),
            any_money(lang, one.overdue).alarming(),
        ]
    };
    let headers = lang.t(
        ["Contract", "Consumer", "Offer", "Status", "Owed, UAH", "Overdue, UAH"],
        ["Договір", "Споживач", "Пропозиція", "Стан", "Борг, грн", "Прострочено, грн"],
    );
    table(&headers, rows.map(row), lang.t("No contracts are found.", "Договорів не знайдено."))
}
