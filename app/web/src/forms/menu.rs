use maud::{Markup, html};

use super::all::FORMS;
use super::form::{Form, Scope};
use crate::ask::Ask;
use crate::pages::parts::card;

fn allowed(ask: &Ask, scope: Scope, fits: impl Fn(&str) -> bool) -> Vec<&'static Form> {
    let is_open = |form: &Form| form.access.roles().unwrap_or_default().iter().any(|role| ask.is(*role));
    FORMS.iter().filter(|form| form.scope == scope && is_open(form) && fits(form.name)).collect()
}

/// A few of a subject's forms in one line, for a page that has no room for the menu.
pub fn links(ask: &Ask, scope: Scope, path: &str, names: &[&str]) -> Markup {
    html! {
        .inline {
            @for form in allowed(ask, scope, |name| names.contains(&name)) {
                a.button href={ (path) "/do/" (form.name) } { (ask.lang().of(&form.title)) }
            }
        }
    }
}

/// The forms that the user may open on a subject, which `path` leads to. `fits` is asked by a form's name.
pub fn menu(ask: &Ask, scope: Scope, path: &str, fits: impl Fn(&str) -> bool) -> Markup {
    let forms = allowed(ask, scope, fits);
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
