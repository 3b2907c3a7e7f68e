//! What stands round every page.

use std::sync::LazyLock;

use axum::response::Response;
use dohovir_domain::Facts;
use dohovir_office::access::role::Role;
use maud::{DOCTYPE, Markup, html};

use super::parts::here;
use crate::ask::Ask;
use crate::cookies;
use crate::http::content;

pub const STYLE: &str = include_str!("style.css");

/// The address changes with the text, so a browser may keep it.
static STYLE_ADDRESS: LazyLock<String> =
    LazyLock::new(|| format!("/style.css?{:x}", xxhash_rust::xxh3::xxh3_64(STYLE.as_bytes())));

pub fn page(ask: &Ask, title: &str, body: Markup) -> Response {
    let lang = ask.lang();
    let supplier = ask.office().store.read().map(|books| books.catalog().supplier.clone()).unwrap_or_default();
    let contacts = [&supplier.address, &supplier.phone, &supplier.email];
    let document = html! {
        (DOCTYPE)
        html lang=(lang.code()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · " (supplier.name) }
                link rel="stylesheet" href=(*STYLE_ADDRESS);
                link rel="icon" href="/icon.svg";
            }
            body {
                a.skip href="#main" { (lang.t("Skip to the content", "До вмісту")) }
                (header(ask, &supplier.name))
                main #main { (body) }
                footer {
                    span { (supplier.name) }
                    @for contact in contacts.into_iter().flatten() { span { (contact) } }
                    span.end { "Dohovir" }
                }
            }
        }
    };
    content("text/html; charset=utf-8", document.into_string())
}

pub fn csrf(ask: &Ask) -> Markup {
    html! {
        input type="hidden" name="csrf" value=(cookies::form_token(ask.cookie(cookies::SESSION).unwrap_or_default()));
    }
}

fn has_several_contracts(ask: &Ask) -> bool {
    let consumer = ask.user.as_ref().filter(|user| user.is_consumer());
    consumer.and_then(|user| user.own(&ask.office().store.read().ok()?).ok()).is_some_and(|own| own.len() > 1)
}

fn header(ask: &Ask, supplier: &str) -> Markup {
    let lang = ask.lang();
    let (other, other_name) = lang.t(("uk", "Українська"), ("en", "English"));
    let sections = [
        ("/", lang.t("Today", "Сьогодні")),
        ("/contracts", lang.t("Contracts", "Договори")),
        ("/deadlines", lang.t("Deadlines", "Строки")),
        ("/review", lang.t("Drafts", "Перевірка")),
        ("/payments", lang.t("Payments", "Платежі")),
        ("/settings", lang.t("Settings", "Налаштування")),
    ];
    let is_current = |path: &str| ask.uri.path() == path || path != "/" && ask.uri.path().starts_with(path);
    html! {
        header.top { .bar {
            a.brand href="/" {
                img src="/icon.svg" alt="" width="32" height="32";
                span {
                    strong { (supplier) }
                    small {
                        @if ask.is_staff() { (lang.t("Supplier's console", "Консоль постачальника")) }
                        @else { (lang.t("Personal cabinet", "Особистий кабінет")) }
                    }
                }
            }
            @if has_several_contracts(ask) {
                nav {
                    a href="/" aria-current=[is_current("/").then_some("page")] {
                        (lang.t("Your contracts", "Ваші договори"))
                    }
                }
            } @else if ask.is_staff() {
                nav aria-label=(lang.t("Sections", "Розділи")) {
                    @for (path, name) in sections {
                        a href=(path) aria-current=[is_current(path).then_some("page")] { (name) }
                    }
                }
            }
            .tools {
                a href=(here(ask, &[("lang", other)])) lang=(other) hreflang=(other) { (other_name) }
                @if let Some(user) = &ask.user {
                    a href="/account" {
                        (user.name)
                        @if ask.is(Role::Auditor) { " · " (lang.t("read only", "лише перегляд")) }
                    }
                    form method="post" action="/sign-out" { (csrf(ask)) button { (lang.t("Sign out", "Вийти")) } }
                }
            }
        } }
    }
}
