//! Browsers' sessions, and the limit on guessing passwords. Both live in this process's memory.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use dohovir_domain::say;
use dohovir_office::access::register::Register;
use dohovir_office::access::secret;
use dohovir_office::access::user::{Profile, User};
use dohovir_office::{Failure, Office};
use parking_lot::Mutex;

use crate::problem::Problem;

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
    pub fn user(&self, office: &Office, cookie: Option<&str>) -> Result<Option<Profile>, Failure> {
        let session = cookie.and_then(|cookie| self.open.lock().get(&secret::digest(cookie)).cloned());
        let Some(session) = session.filter(|session| session.started.elapsed() < LIFE) else { return Ok(None) };
        let user = Register::of(office).find(&session.user)?;
        Ok(user.filter(|user| user.password == session.password).map(|user| user.profile))
    }

    /// A guess counts before it is checked, so that many at once gain nothing.
    pub fn check_password(
        &self,
        office: &Office,
        address: IpAddr,
        typed: &str,
        password: &str,
    ) -> Result<User, Problem> {
        let name = secret::digest(&typed.trim().to_lowercase());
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

        let Some(user) = Register::of(office).by_password(typed, password)? else {
            tracing::warn!(%address, "wrong password");
            let message = say!("The name or the password is wrong.", "Неправильне ім’я або пароль.");
            return Err(Problem::new(StatusCode::FORBIDDEN, "wrong-password", message));
        };
        self.guesses.lock().retain(|guess| guess.name != name || guess.address != address);
        Ok(user)
    }

    /// Gives the new session's cookie.
    pub fn start(&self, user: User) -> Result<String, Failure> {
        let (cookie, User { profile, password, .. }) = (secret::random()?, user);
        let mut open = self.open.lock();
        let mut own: Vec<Instant> =
            open.values().filter(|one| one.user == profile.name).map(|one| one.started).collect();
        own.sort_unstable();
        let pushed_out = own.iter().nth_back(MOST_OF_A_USER - 1);
        open.retain(|_, one| {
            one.started.elapsed() < LIFE && (one.user != profile.name || Some(&one.started) > pushed_out)
        });
        open.insert(secret::digest(&cookie), Session { user: profile.name, password, started: Instant::now() });
        Ok(cookie)
    }

    pub fn end(&self, cookie: &str) {
        self.open.lock().remove(&secret::digest(cookie));
    }
}
