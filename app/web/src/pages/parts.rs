//! The pieces that pages are made of.

use std::fmt::Display;

use dohovir_domain::{ContractId, InvoiceNumber, Money, Status};
use dohovir_office::Paging;
use maud::{Markup, Render, html};
use rust_decimal::Decimal;

use crate::ask::Ask;
use crate::http::encoded;
use crate::lang::Lang;
use crate::problem::Problem;

pub const PAGE_ROWS: usize = 50;

pub struct Cell {
    class: Option<&'static str>,
    content: Markup,
}

pub fn cell(content: impl Render) -> Cell {
    Cell { class: None, content: content.render() }
}

/// A cell that is never broken across lines.
pub fn brief(content: impl Render) -> Cell {
    Cell { class: Some("brief"), ..cell(content) }
}

pub fn figure(lang: Lang, number: impl Into<Option<Decimal>>) -> Cell {
    Cell { class: Some("figure"), ..cell(number.into().map(|number| lang.number(number)).unwrap_or_default()) }
}

pub fn money(lang: Lang, amount: impl Into<Option<Money>>) -> Cell {
    figure(lang, amount.into().map(Money::hryvnias))
}

/// Empty for zero.
pub fn any_money(lang: Lang, amount: Money) -> Cell {
    money(lang, Some(amount).filter(|amount| !amount.is_zero()))
}

impl Cell {
    pub fn strong(self) -> Cell {
        Cell { content: html! { strong { (self.content) } }, ..self }
    }

    pub fn alarming(self) -> Cell {
        if self.content.0.is_empty() { self } else { Cell { content: html! { span.bad { (self.content) } }, ..self } }
    }
}

/// On a phone each row becomes a block of named values.
pub fn table(headers: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>, if_empty: &str) -> Markup {
    let rows: Vec<Vec<Cell>> = rows.into_iter().collect();
    html! {
        @if let Some(first) = rows.first() {
            .scroll { table {
                thead {
                    tr {
                        @for (header, cell) in headers.iter().zip(first) {
                            th scope="col" class=[cell.class] { (header) }
                        }
                    }
                }
                tbody {
                    @for row in &rows {
                        tr {
                            @for (header, cell) in headers.iter().zip(row) {
                                td class=[cell.class] data-name=(header) { (cell.content) }
                            }
                        }
                    }
                }
            } }
        } @else if !if_empty.is_empty() {
            p.empty { (if_empty) }
        }
    }
}

/// Named values. One that is empty is left out.
pub fn facts<'a>(rows: impl IntoIterator<Item = (&'a str, String)>) -> Markup {
    html! { dl.facts { @for (name, value) in rows { @if !value.is_empty() { dt { (name) } dd { (value) } } } } }
}

pub fn card(title: &str, body: Markup) -> Markup {
    html! { section.card { h2 { (title) } (body) } }
}

/// A card that shows the start of a list, with the way to all of it.
pub fn excerpt(lang: Lang, title: &str, all: &str, body: Markup) -> Markup {
    html! { section.card { .row { h2 { (title) } a href=(all) { (lang.t("Show all", "Показати всі")) } } (body) } }
}

#[derive(Clone, Copy)]
pub enum Tone {
    Plain,
    Good,
    Watch,
    Bad,
}

impl Render for Tone {
    fn render_to(&self, class: &mut String) {
        class.push_str(match self {
            Tone::Plain => "plain",
            Tone::Good => "good",
            Tone::Watch => "watch",
            Tone::Bad => "bad",
        });
    }
}

impl Tone {
    pub fn when(self, it_holds: bool) -> Tone {
        if it_holds { self } else { Tone::Plain }
    }
}

pub fn badge(tone: Tone, words: &str) -> Markup {
    html! { span.badge.(tone) { (words) } }
}

pub fn notice(tone: Tone, words: impl Render) -> Markup {
    html! { .notice.(tone) { (words) } }
}

pub fn alert(lang: Lang, problem: &Problem) -> Markup {
    html! { .notice.bad #problem role="alert" { (lang.sentence(&problem.message)) } }
}

pub fn status(lang: Lang, status: Status) -> Markup {
    let tone = match status {
        Status::Active => Tone::Good,
        Status::Pending => Tone::Watch,
        _ => Tone::Plain,
    };
    badge(tone, &lang.of(status))
}

/// One figure, large.
pub fn tile(tone: Tone, name: &str, value: &str, unit: &str, to: Option<&str>) -> Markup {
    let inside = html! { span { (name) } strong { (value) " " small { (unit) } } };
    html! { @if let Some(to) = to { a.tile.(tone) href=(to) { (inside) } } @else { .tile.(tone) { (inside) } } }
}

pub fn contract_path(id: &ContractId) -> String {
    format!("/contracts/{}", encoded(id))
}

pub fn contract_link(id: &ContractId) -> Cell {
    brief(html! { a href=(contract_path(id)) { (id) } })
}

pub fn invoice_link(number: impl Into<Option<InvoiceNumber>>) -> Cell {
    brief(html! { @if let Some(number) = number.into() { a href={ "/invoices/" (number) } { (number) } } })
}

/// This page's address with some of its query changed. An empty value takes the name out.
pub fn here(ask: &Ask, changes: &[(&str, &str)]) -> String {
    let query = form_urlencoded::parse(ask.uri.query().unwrap_or_default().as_bytes());
    let kept = query.filter(|(name, _)| name != "lang" && changes.iter().all(|(changed, _)| changed != name));
    let changed = changes.iter().filter(|(_, value)| !value.is_empty());
    format!("?{}", form_urlencoded::Serializer::new(String::new()).extend_pairs(kept).extend_pairs(changed).finish())
}

/// Links that each set one value of the query. `name#id` also keeps the page at that element.
pub fn choices(ask: &Ask, name: &str, chosen: &str, all: impl IntoIterator<Item = (impl Display, String)>) -> Markup {
    let (name, fragment) = name.split_at(name.find('#').unwrap_or(name.len()));
    html! {
        .choices {
            @for (value, words) in all {
                @let value = value.to_string();
                a href={ (here(ask, &[(name, &value), ("offset", "")])) (fragment) }
                    aria-current=[(value == chosen).then_some("true")] {
                    (words)
                }
            }
        }
    }
}

/// One row more than a page shows, which tells that another page follows.
pub fn paging(ask: &Ask) -> Result<Paging, Problem> {
    Ok(Paging { offset: ask.count("offset")?.unwrap_or(0), limit: Some(PAGE_ROWS + 1) })
}

pub fn pager(ask: &Ask, Paging { offset, .. }: Paging, rows: usize) -> Markup {
    let (lang, to) = (ask.lang(), |offset: usize| here(ask, &[("offset", &offset.to_string())]));
    html! {
        @if offset > 0 || rows > PAGE_ROWS {
            nav.pager aria-label=(lang.t("Pages", "Сторінки")) {
                @if offset > 0 {
                    a.button rel="prev" href=(to(offset.saturating_sub(PAGE_ROWS))) { (lang.t("Previous", "Назад")) }
                }
                @if rows > 0 { span { (offset + 1) "–" (offset + rows.min(PAGE_ROWS)) } }
                @if rows > PAGE_ROWS { a.button rel="next" href=(to(offset + PAGE_ROWS)) { (lang.t("Next", "Далі")) } }
            }
        }
    }
}
