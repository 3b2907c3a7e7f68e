//! The forms. Each is filled in, shown as a dry run, and only then confirmed, under an idempotency key.
//!
//! An operation that declares a form gets a plain one. Those that depend on the contract or the role are made by hand,
//! and build the same requests.

mod all;
mod application;
mod by_contract;
mod field;
mod filled;
mod form;
mod menu;
mod plain;
mod steps;
mod upload;

use axum::http::Method;

pub use self::form::{SETTINGS_FORMS, Scope};
pub use self::menu::{links, menu};
use crate::route::Route;

pub fn routes() -> Vec<Route> {
    let route = |form: &'static form::Form, method| {
        let route = Route::new(method, form.path(), form.access, |ask| ask.retrying(|| steps::answer(form, ask)));
        Route { takes_files: form.takes_files, ..route }
    };
    all::FORMS.iter().flat_map(|form| [Method::GET, Method::POST].map(|method| route(form, method))).collect()
}
