//! Who sent a request, and whether its route admits them.

use axum::http::{Method, header};
use dohovir_domain::ContractId;
use dohovir_office::Failure;
use dohovir_office::access::register::Register;
use dohovir_office::access::role::Role;
use dohovir_office::access::user::Profile;
use dohovir_office::billing::record_delivery::record_opening;
use dohovir_office::operation::{Call, CommonFlags, Uploads};

use crate::ask::Ask;
use crate::cookies;
use crate::problem::Problem;
use crate::route::{Answer, Route};

pub fn admit(route: &Route, ask: &mut Ask) -> Result<(), Problem> {
    ask.user = ask.retrying(|| Ok(caller(ask)?))?;
    let Some(roles) = route.access.roles() else { return Ok(()) };
    let user = ask.profile()?;
    if !roles.contains(&user.role) {
        return Err(Problem::forbidden());
    }
    if user.is_consumer() { ask.retrying(|| require_own(ask, user)) } else { Ok(()) }
}

/// For a request that has been admitted and read.
pub fn run(route: &Route, ask: &Ask) -> Answer {
    if !ask.method.is_safe() && !ask.is_for_programs() {
        cookies::require_own_form(ask)?;
    }
    // A browser that only fetches ahead has opened nothing.
    let is_opening = ask.is(Role::Consumer) && ask.method == Method::GET && ask.header("sec-purpose").is_none();
    if let Some(number) = ask.named("invoice").ok().filter(|_| is_opening) {
        let consumer = Uploads::new(&ask.profile()?.name, []);
        ask.retrying(|| Ok(record_opening(&Call::new(ask.office(), &consumer, CommonFlags::default()), number)?))?;
    }
    (route.answer)(ask)
}

pub fn caller(ask: &Ask) -> Result<Option<Profile>, Failure> {
    if !ask.is_for_programs() {
        return ask.shared.sessions.user(ask.office(), ask.cookie(cookies::SESSION));
    }
    match ask.header(header::AUTHORIZATION).and_then(|value| value.split_once(' ')) {
        Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => {
            Ok(Register::of(ask.office()).by_token(token.trim())?.map(|user| user.profile))
        }
        _ => Ok(None),
    }
}

/// Another's contract or invoice gets the very answer of one that does not exist.
fn require_own(ask: &Ask, consumer: &Profile) -> Result<(), Problem> {
    let books = ask.office().store.read()?;
    for (name, _) in &ask.path {
        let ordinal = match name.as_str() {
            "contract" => books.find(&ask.named::<ContractId>(name)?)?,
            "invoice" => books.views().invoices.get(&ask.named(name)?)?.map(|row| row.contract),
            _ => continue,
        };
        let own = consumer.own(&books)?;
        ordinal.filter(|ordinal| own.contains(ordinal)).ok_or_else(Problem::not_found)?;
    }
    Ok(())
}
