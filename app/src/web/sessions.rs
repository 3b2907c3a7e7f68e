//! Browsers' sessions, and the limit on guessing passwords. Both live in this process's memory.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use axum::http::{StatusCode, header};
use axum::response::Response;
use dohovir_domain::say;
use parking_lot::Mutex;

use super::ask::Ask;
use super::problem::Problem;
use super::with_header;
use crate::access::{Profile, Register, User, secret};
use crate::failure::Failure;

pub const COOKIE: &str = "dohovir_session";
const LIFE: Duration = Duration::from_secs(12 * 3600);
const MOST_OF_A_USER: usize = 20;

const WINDOW_MINUTES: u64 = 15;
/// Wrong passwords in the window: for a name from one address, from one address, and for a name from anywhere.
/// So one stranger cannot lock a user out, and many cannot go on guessing.
const MOST_GUESSES: [usize; 3] = [5, 30, 100];

#[derive(Default)]
pub struct Sessions {
    /// By the digest of the cookie.
    open: Mutex<HashMap<String, Session>>,
    guesses: Mutex<Vec<Guess>>,
}

#[derive(Clone)]
struct Session {
    user: String,
    /// The password's hash at the sign-in. With another one, or none, the session is over.
    password: String,
    started: Instant,
}

struct Guess {
    name: String,
    address: IpAddr,
    made: Instant,
}

impl Sessions {
    pub fn user(&self, ask: &Ask) -> Result<Option<Profile>, Failure> {
        let session = ask.cookie(COOKIE).and_then(|cookie| self.open.lock().get(&secret::digest(cookie)).cloned());
        let Some(session) = session.filter(|session| session.started.elapsed() < LIFE) else { return Ok(None) };
        let user = Register::of(ask.office()).find(&session.user)?;
        Ok(user.filter(|user| user.password == session.password).map(|user| user.profile))
    }

    /// A guess counts before it is checked, so that many at once gain nothing.
    pub fn check_password(&self, ask: &Ask, typed: &str, password: &str) -> Result<User, Problem> {
        let (name, address) = (secret::digest(&typed.trim().to_lowercase()), ask.client());
        let mut guesses = self.guesses.lock();
        guesses.retain(|guess| guess.made.elapsed() < Duration::from_secs(60 * WINDOW_MINUTES));
        let count = |by_name: bool, by_address: bool| {
            guesses
                .iter()
                .filter(|one| (!by_name || one.name == name) && (!by_address || one.address == address))
                .count()
        };
        if [count(true, true), count(false, true), count(true, false)]
            .iter()
            .zip(MOST_GUESSES)
            .any(|(made, most)| *made >= most)
        {
            let message = say!(
                "Too many wrong passwords. Try again in {WINDOW_MINUTES} minutes.",
                "Забагато невдалих спроб. Спробуйте знову за {WINDOW_MINUTES} хвилин."
            );
            return Err(Problem::new(StatusCode::TOO_MANY_REQUESTS, "too-many-guesses", message));
        }
        guesses.push(Guess { name: name.clone(), address, made: Instant::now() });
        drop(guesses);

        let Some(user) = Register::of(ask.office()).by_password(typed, password)? else {
            tracing::warn!(%address, "wrong password");
            let message = say!("The name or the password is wrong.", "Неправильне ім’я або пароль.");
            return Err(Problem::new(StatusCode::FORBIDDEN, "wrong-password", message));
        };
        self.guesses.lock().retain(|guess| guess.name != name || guess.address != address);
        Ok(user)
    }

    /// The cookie is always a new one, so one that was planted before the sign-in is worth nothing.
    pub fn start(&self, ask: &Ask, user: User, response: Response) -> Result<Response, Failure> {
        self.end(ask);
        let (cookie, User { profile, password, .. }) = (secret::random()?, user);
        tracing::info!(user = profile.name, address = %ask.client(), "signed in");
        let mut open = self.open.lock();
        let mut own: Vec<Instant> =
            open.values().filter(|one| one.user == profile.name).map(|one| one.started).collect();
        own.sort_unstable();
        let pushed_out = own.iter().nth_back(MOST_OF_A_USER - 1);
        open.retain(|_, one| {
            one.started.elapsed() < LIFE && (one.user != profile.name || Some(&one.started) > pushed_out)
        });
        open.insert(secret::digest(&cookie), Session { user: profile.name, password, started: Instant::now() });
        Ok(with_cookie(ask, response, &cookie))
    }

    pub fn end(&self, ask: &Ask) {
        self.open.lock().remove(&secret::digest(ask.cookie(COOKIE).unwrap_or_default()));
    }
}

pub fn with_cookie(ask: &Ask, response: Response, cookie: &str) -> Response {
    let secure = if ask.header("x-forwarded-proto") == Some("https") { "; Secure" } else { "" };
    with_header(response, header::SET_COOKIE, &format!("{COOKIE}={cookie}; Path=/; HttpOnly; SameSite=Lax{secure}"))
}

/// What every form carries. Another site cannot read the cookie, and so cannot work this out.
pub fn form_token(cookie: &str) -> String {
    secret::digest(&format!("form {cookie}"))
}

pub fn require_own_form(ask: &Ask) -> Result<(), Problem> {
    let expected = ask.cookie(COOKIE).filter(|cookie| !cookie.is_empty()).map(form_token);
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
