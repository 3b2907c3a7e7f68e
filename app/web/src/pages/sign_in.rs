//! Signing in and out, and changing one's own password.

use axum::http::StatusCode;
use dohovir_domain::say;
use dohovir_office::access::register::Register;
use dohovir_office::access::secret;
use maud::{Markup, html};

use super::layout::{self, csrf};
use super::parts::{Tone, alert, facts, notice};
use crate::ask::Ask;
use crate::cookies;
use crate::http::{redirect, with_status};
use crate::problem::Problem;
use crate::route::Answer;

pub fn form(ask: &Ask) -> Answer {
    if ask.user.is_some() { Ok(redirect(next(ask))) } else { show(ask, None) }
}

/// Only a path of this site: a browser reads `//host` and `/\host` as another.
fn next(ask: &Ask) -> &str {
    let next = ask.field("next");
    let plain = next.bytes().all(|sign| sign.is_ascii_graphic() && sign != b'\\');
    if plain && next.starts_with('/') && !next.starts_with("//") { next } else { "/" }
}

/// The form's token needs a cookie before there is a session.
fn show(ask: &Ask, problem: Option<Problem>) -> Answer {
    let lang = ask.lang();
    let held = ask.cookie(cookies::SESSION).filter(|cookie| !cookie.is_empty());
    let cookie = held.map_or_else(secret::random, |cookie| Ok(cookie.into()))?;
    let title = lang.t("Sign in", "Вхід");
    let body = html! {
        form.card.narrow.door method="post" action="/sign-in" {
            h1 { (title) }
            p.muted {
                (lang.t(
                    "Your invoices, payments and consumption, in one place.",
                    "Ваші рахунки, оплати та споживання — в одному місці.",
                ))
            }
            @if let Some(problem) = &problem { (alert(lang, problem)) }
            input type="hidden" name="csrf" value=(cookies::form_token(&cookie));
            input type="hidden" name="next" value=(next(ask));
            label.field {
                span { (lang.t("User name", "Ім’я користувача")) }
                input name="name" value=(ask.field("name")) autocomplete="username"
                    autocapitalize="none" required autofocus;
            }
            (password("password", lang.t("Password", "Пароль"), "current-password"))
            button.button.primary { (lang.t("Sign in", "Увійти")) }
            p.muted {
                small {
                    (lang.t(
                        "No password, or lost it? Ask the supplier.",
                        "Немає пароля чи забули його? Зверніться до постачальника.",
                    ))
                }
            }
        }
    };
    let page = with_status(layout::page(ask, title, body), problem.map_or(StatusCode::OK, |problem| problem.status));
    Ok(if held.is_some() { page } else { cookies::with_cookie(ask, page, &cookie) })
}

fn password(name: &str, label: &str, autocomplete: &str) -> Markup {
    html! { label.field { span { (label) } input type="password" name=(name) autocomplete=(autocomplete) required; } }
}

pub fn enter(ask: &Ask) -> Answer {
    let sessions = &ask.shared.sessions;
    match sessions.check_password(ask.office(), ask.client(), ask.field("name"), ask.field("password")) {
        Ok(user) => Ok(cookies::sign_in(ask, user, redirect(next(ask)))?),
        Err(problem) => show(ask, Some(ask.fitted(problem))),
    }
}

pub fn leave(ask: &Ask) -> Answer {
    Ok(cookies::sign_out(ask, redirect("/sign-in")))
}

pub fn account(ask: &Ask) -> Answer {
    show_account(ask, None)
}

fn show_account(ask: &Ask, problem: Option<Problem>) -> Answer {
    let (lang, user) = (ask.lang(), ask.profile()?);
    let title = lang.t("Your account", "Обліковий запис");
    let body = html! {
        form.card.narrow method="post" action="/account" {
            h1 { (title) }
            (facts([
                (lang.t("User name", "Ім’я користувача"), user.name.clone()),
                (lang.t("Role", "Роль"), lang.of(user.role)),
            ]))
            @if let Some(problem) = &problem { (alert(lang, problem)) }
            @else if !ask.field("changed").is_empty() {
                (notice(
                    Tone::Good,
                    lang.t(
                        "The password is changed, and your other sessions are ended.",
                        "Пароль змінено, інші ваші сеанси завершено.",
                    ),
                ))
            }
            (csrf(ask))
            (password("password", lang.t("Current password", "Чинний пароль"), "current-password"))
            (password(
                "new",
                lang.t("New password, of 12 characters or more", "Новий пароль, щонайменше 12 символів"),
                "new-password",
            ))
            (password("again", lang.t("The new password again", "Новий пароль ще раз"), "new-password"))
            button.button.primary { (lang.t("Change the password", "Змінити пароль")) }
        }
    };
    Ok(with_status(layout::page(ask, title, body), problem.map_or(StatusCode::OK, |problem| problem.status)))
}

pub fn change_password(ask: &Ask) -> Answer {
    let (name, sessions) = (&ask.profile()?.name, &ask.shared.sessions);
    let change = || -> Answer {
        if ask.field("new") != ask.field("again") {
            return Err(Problem::usage(say!("The two new passwords differ.", "Нові паролі не збігаються.")));
        }
        sessions.check_password(ask.office(), ask.client(), name, ask.field("password"))?;
        let user = Register::of(ask.office()).set_password(name, ask.field("new"))?;
        Ok(cookies::sign_in(ask, user, redirect("/account?changed=1"))?)
    };
    change().or_else(|problem| show_account(ask, Some(ask.fitted(problem))))
}
