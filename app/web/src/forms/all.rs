//! Every form, in the order of the menus.

use std::sync::LazyLock;

use dohovir_domain::say;
use dohovir_office::billing::tick::Tick;
use dohovir_office::operation::listed;

use super::form::Form;
use super::{application, by_contract, plain, upload};

/// The most wanted come first. A form that is not named here follows them.
#[rustfmt::skip]
const ORDER: &[&str] = &[
    "payment", "declare", "correct", "plan", "upload", "accept", "tick", "switch", "terminate", "decline-renewal",
    "reject", "request-refund", "refund", "compensation", "reverse", "claim", "fine",
];

pub static FORMS: LazyLock<Vec<Form>> = LazyLock::new(|| {
    let tick = Form::of(&listed::<Tick>(), "tick", say!("Run the day's billing", "Виконати щоденний розрахунок"));
    let by_hand = by_contract::forms().into_iter().chain(upload::forms()).chain([application::form(), tick]);
    let mut forms: Vec<Form> = dohovir_office::operations().map(plain::form).chain(by_hand).flatten().collect();
    forms.sort_by_key(|form| ORDER.iter().position(|name| *name == form.name).unwrap_or(ORDER.len()));
    forms
});
