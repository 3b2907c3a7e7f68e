//! The pages. The console and the cabinet share those of a contract and an invoice, and differ in what they offer.

mod attention;
mod chart;
mod compare;
mod consumption;
mod contract;
mod contracts;
mod invoice;
pub mod layout;
mod opening;
mod overview;
pub mod parts;
mod payments;
mod records;
mod review;
mod settings;
mod sign_in;
mod today;

use axum::http::{Method, StatusCode, header};
use axum::response::Response;
use dohovir_office::operation::Access::{self, Public, Staff, Users};
use maud::html;

use crate::ask::Ask;
use crate::downloads;
use crate::http::{content, encoded, redirect, with_header, with_status};
use crate::problem::Problem;
use crate::route::{Answer, Route};

type Row = (&'static str, Access, fn(&Ask) -> Answer);

#[rustfmt::skip]
const SHOWN: &[Row] = &[
    ("/style.css",                                  Public, |_| asset("text/css; charset=utf-8", layout::STYLE)),
    ("/icon.svg",                                   Public, |_| asset("image/svg+xml", include_str!("icon.svg"))),
    ("/sign-in",                                    Public, sign_in::form),
    ("/account",                                    Users,  sign_in::account),
    ("/",                                           Users,  home),
    ("/deadlines",                                  Staff,  today::deadlines),
    ("/review",                                     Staff,  review::page),
    ("/payments",                                   Staff,  payments::page),
    ("/settings",                                   Staff,  settings::page),
    ("/contracts",                                  Staff,  contracts::search),
    ("/contracts/{contract}",                       Users,  overview::page),
    ("/contracts/{contract}/invoices",              Users,  records::invoices),
    ("/contracts/{contract}/payments",              Users,  records::statement),
    ("/contracts/{contract}/consumption",           Users,  consumption::page),
    ("/contracts/{contract}/compare",               Users,  compare::page),
    ("/contracts/{contract}/terms",                 Users,  records::terms),
    ("/contracts/{contract}/history",               Staff,  records::history),
    ("/contracts/{contract}/documents/{document}",  Users,  downloads::of_contract),
    ("/contracts/{contract}/drafts/{month}",        Staff,  downloads::draft),
    ("/invoices/{invoice}",                         Users,  invoice::page),
    ("/invoices/{invoice}/documents/{document}",    Users,  downloads::of_invoice),
];

const POSTED: &[Row] = &[
    ("/sign-in", Public, sign_in::enter),
    ("/sign-out", Users, sign_in::leave),
    ("/account", Users, sign_in::change_password),
];

pub fn routes() -> Vec<Route> {
    let route = |&(path, access, page): &Row| Route::get(path, access, page);
    // A sign-in or a new password must count once, so these are never asked again.
    let posted = POSTED.iter().map(|&(path, access, page)| Route::new(Method::POST, path, access, page));
    SHOWN.iter().map(route).chain(posted).collect()
}

fn home(ask: &Ask) -> Answer {
    if ask.is_staff() { today::page(ask) } else { contracts::own(ask) }
}

fn asset(media_type: &str, text: &'static str) -> Answer {
    Ok(with_header(content(media_type, text), header::CACHE_CONTROL, "public, max-age=86400"))
}

pub fn refusal(ask: &Ask, problem: &Problem) -> Response {
    let lang = ask.lang();
    let title = match problem.status {
        StatusCode::UNAUTHORIZED if ask.method.is_safe() && ask.uri != "/" => {
            return redirect(&format!("/sign-in?next={}", encoded(&ask.uri)));
        }
        StatusCode::UNAUTHORIZED => return redirect("/sign-in"),
        StatusCode::NOT_FOUND => lang.t("Not found", "Не знайдено"),
        StatusCode::FORBIDDEN => lang.t("Not allowed", "Немає доступу"),
        _ => lang.t("That did not work", "Не вдалося"),
    };
    let body = html! {
        section.card.narrow {
            h1 { (title) }
            p { (lang.of(&problem.message)) }
            p { a.button href="/" { (lang.t("To the start", "На головну")) } }
        }
    };
    with_status(layout::page(ask, title, body), problem.status)
}
