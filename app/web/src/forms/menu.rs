use maud::{Markup, html};

use super::all::FORMS;
use super::form::{Form, Scope};
use crate::ask::Ask;
use crate::pages::parts::card;

/// The forms that the user may open on a subject, which `path` leads to. `fits` is asked by a form's name.
pub fn menu(ask: &Ask, scope: Scope, path: &str, fits: impl Fn(&str) -> bool) -> Markup {
    let allowed = |form: &Form| form.access.roles().unwrap_or_default().iter().any(|role| ask.is(*role));
    let forms: Vec<&Form> =
        FORMS.iter().filter(|form| form.scope == scope && allowed(form) && fits(form.name)).collect();
    let (lang, (first, rest)) = (ask.lang(), forms.split_at(if forms.len() > 8 { 6 } else { forms.len() }));
    let list = |forms: &[&Form]| {
        html! {
            ul.menu {
                @for form in forms {
                    li { a href={ (path) "/do/" (form.name) } { (lang.of(&form.title)) } }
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
