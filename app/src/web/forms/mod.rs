//! The forms. Each is filled in, shown as a dry run, and only then confirmed, under an idempotency key.

mod field;
mod files;
mod filled;
mod money;
mod notices;
mod steps;

use axum::http::Method;
use maud::{Markup, html};

use self::field::Field;
pub use self::filled::Held;
use self::filled::{Filled, Refusal};
use super::ask::Ask;
use super::pages::parts::card;
use super::problem::Problem;
use super::route::{Access, Handler, Route};
use crate::office::{Inquiry, Outcome};

/// What a form is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Office,
    Contract,
    Invoice,
    Unmatched,
}

pub struct Form {
    scope: Scope,
    /// The end of its address.
    name: &'static str,
    access: Access,
    /// In English and in Ukrainian.
    title: [&'static str; 2],
    takes_files: bool,
    fields: fn(&Ask, &Inquiry) -> Result<Vec<Field>, Problem>,
    run: fn(&Filled<'_>) -> Result<Outcome, Refusal>,
}

/// What a form is unless it says otherwise: an operator's, on a contract, with nothing to fill in.
const USUAL: Form = Form {
    scope: Scope::Contract,
    name: "",
    access: Access::Operator,
    title: ["", ""],
    takes_files: false,
    fields: |_, _| Ok(Vec::new()),
    run: |_| Err(Problem::not_found().into()),
};

fn all() -> impl Iterator<Item = &'static Form> {
    [money::PAYMENTS, notices::VOLUMES, files::FORMS, notices::NOTICES, money::OTHERS, notices::DEBTORS]
        .into_iter()
        .flatten()
}

pub fn routes() -> Vec<Route> {
    let route = |form: &'static Form, method: Method| {
        let subject = match form.scope {
            Scope::Office => "",
            Scope::Contract => "/contracts/{contract}",
            Scope::Invoice => "/invoices/{invoice}",
            Scope::Unmatched => "/payments/{payment}",
        };
        let route = Route::get(format!("{subject}/do/{}", form.name), form.access, Handler::Form(form));
        Route { method, takes_files: form.takes_files, ..route }
    };
    all().flat_map(|form| [Method::GET, Method::POST].map(|method| route(form, method))).collect()
}

/// The forms that the user may open on a subject, which `path` leads to. `fits` is asked by a form's name.
pub fn menu(ask: &Ask, scope: Scope, path: &str, fits: impl Fn(&str) -> bool) -> Markup {
    let allowed = |form: &Form| form.access.roles().unwrap_or_default().iter().any(|role| ask.is(*role));
    let forms: Vec<&Form> = all().filter(|form| form.scope == scope && allowed(form) && fits(form.name)).collect();
    let (lang, (first, rest)) = (ask.lang(), forms.split_at(if forms.len() > 8 { 6 } else { forms.len() }));
    let list = |forms: &[&Form]| {
        html! {
            ul.menu {
                @for form in forms {
                    li { a href={ (path) "/do/" (form.name) } { (lang.t(form.title[0], form.title[1])) } }
                }
            }
        }
    };
    html! {
        @if !forms.is_empty() {
            (card(lang.t("Actions", "Дії"), html! {
                (list(first))
                @if !rest.is_empty() { details { summary { (lang.t("More actions", "Інші дії")) } (list(rest)) } }
            }))
        }
    }
}
