//! What all pages of a contract share: its heading, its tabs, and the day as of which it is shown.

use dohovir_domain::{ContractId, Standing, say};
use dohovir_office::Inquiry;
use maud::{Markup, html};

use super::layout;
use super::parts::{Tone, contract_path, notice, status};
use crate::ask::Ask;
use crate::lang::Lang;
use crate::problem::Problem;
use crate::route::Answer;

const TABS: [(&str, &str, &str); 7] = [
    ("", "Overview", "Огляд"),
    ("/invoices", "Invoices", "Рахунки"),
    ("/payments", "Payments", "Розрахунки"),
    ("/consumption", "Consumption", "Споживання"),
    ("/compare", "Compare offers", "Порівняння пропозицій"),
    ("/terms", "Terms", "Умови"),
    ("/history", "History", "Історія"),
];

/// A contract on the chosen day.
pub struct Shown<'a> {
    pub ask: &'a Ask,
    pub lang: Lang,
    pub inquiry: &'a Inquiry,
    pub standing: Standing<'a>,
    pub id: ContractId,
}

impl Shown<'_> {
    pub fn is_today(&self) -> bool {
        self.inquiry.day == self.ask.office().today()
    }

    /// Another page of this contract, on the same day.
    pub fn path(&self, rest: &str) -> String {
        let day = if self.is_today() { String::new() } else { format!("?on={}", self.inquiry.day) };
        format!("{}{rest}{day}", contract_path(&self.id))
    }
}

pub fn tab(ask: &Ask, content: impl FnOnce(&Shown<'_>) -> Result<Markup, Problem>) -> Answer {
    let (lang, inquiry, id) = (ask.lang(), ask.inquiry_on_day()?, ask.named("contract")?);
    let shown = Shown { ask, lang, inquiry: &inquiry, standing: inquiry.standing(&id)?, id };
    let (Shown { standing, id, .. }, day) = (&shown, inquiry.day);
    let current = ask.uri.path().splitn(4, '/').nth(3).unwrap_or_default();
    let title = format!("{} {id}", lang.t("Contract", "Договір"));
    let body = html! {
        .heading {
            div {
                h1 { (standing.contract.consumer.name) }
                p.muted { (title) " · " (standing.contract.consumer.code) " " (status(lang, standing.status())) }
            }
            @if ask.is_staff() {
                form.inline {
                    label for="on" { (lang.t("As of", "Станом на")) }
                    input #on type="date" name="on" value=(day) min=(standing.contract.accepted) required;
                    button.button { (lang.t("Show", "Показати")) }
                }
            }
        }
        nav.tabs aria-label=(title) {
            @for (rest, en, uk) in TABS {
                @if rest != "/history" || ask.is_staff() {
                    a href=(shown.path(rest))
                        aria-current=[(rest.trim_start_matches('/') == current).then_some("page")] {
                        (lang.t(en, uk))
                    }
                }
            }
        }
        @if !shown.is_today() {
            (notice(Tone::Plain, html! {
                (lang.of(say!("This is the contract on {day}. ", "Це договір станом на {day:#}. ")))
                a href="?" { (lang.t("Back to today", "Повернутися до сьогодні")) }
            }))
        }
        (content(&shown)?)
    };
    Ok(layout::page(ask, &title, body))
}
