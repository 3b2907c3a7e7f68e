//! A browser's side of its session: the cookie, and the token that its forms carry.

use axum::http::{StatusCode, header};
use axum::response::Response;
use dohovir_domain::say;
use dohovir_office::Failure;
use dohovir_office::access::secret;
use dohovir_office::access::user::User;

use crate::ask::Ask;
use crate::http::with_header;
use crate::problem::Problem;

pub const SESSION: &str = "dohovir_session";

/// The cookie is always a new one, so one that was planted before the sign-in is worth nothing.
pub fn sign_in(ask: &Ask, user: User, response: Response) -> Result<Response, Failure> {
    let (sessions, name) = (&ask.shared.sessions, user.profile.name.clone());
    sessions.end(ask.cookie(SESSION).unwrap_or_default());
    let cookie = sessions.start(user)?;
    tracing::info!(user = name, address = %ask.client(), "signed in");
    Ok(with_cookie(ask, response, &cookie))
}

pub fn sign_out(ask: &Ask, response: Response) -> Response {
    ask.shared.sessions.end(ask.cookie(SESSION).unwrap_or_default());
    with_cookie(ask, response, "")
}

pub fn with_cookie(ask: &Ask, response: Response, cookie: &str) -> Response {
    let secure = if ask.header("x-forwarded-proto") == Some("https") { "; Secure" } else { "" };
    with_header(response, header::SET_COOKIE, &format!("{SESSION}={cookie}; Path=/; HttpOnly; SameSite=Lax{secure}"))
}

/// What every form carries. Another site cannot read the cookie, and so cannot work this out.
pub fn form_token(cookie: &str) -> String {
    secret::digest(&format!("form {cookie}"))
}

pub fn require_own_form(ask: &Ask) -> Result<(), Problem> {
    let expected = ask.cookie(SESSION).filter(|cookie| !cookie.is_empty()).map(form_token);
    let matches = expected.is_some_and(|token| secret::digest(&token) == secret::digest(ask.field("csrf")));
    if matches && ask.header("sec-fetch-site").is_none_or(|site| ["same-origin", "none"].contains(&site)) {
        return Ok(());
    }
    let message = say!(
        "This form is out of date, or came from another site. Open its page again.",
        "Форма застаріла або надійшла з іншого сайту. Відкрийте її сторінку ще раз."
    );
    Err(Problem::new(StatusCode::FORBIDDEN, "foreign-form", message))
}
