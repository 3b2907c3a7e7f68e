//! A route, and who is admitted to it. No route can be made without saying that.

use axum::http::{Method, header};
use axum::response::Response;
use dohovir_domain::{Action, ContractId, InvoiceNumber};

use super::api::Operation;
use super::ask::Ask;
use super::forms::Form;
use super::problem::Problem;
use super::sessions;
use crate::access::{Profile, Register, Role};
use crate::failure::Failure;

pub type Answer = Result<Response, Problem>;

/// A consumer is admitted only if the path's `{contract}` or `{invoice}` is its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Public,
    Users,
    Staff,
    Operator,
    /// The two sides of a contract: an operator and the consumer.
    Parties,
}

impl Access {
    /// None if no credentials are needed.
    pub fn roles(self) -> Option<&'static [Role]> {
        Some(match self {
            Access::Public => return None,
            Access::Users => &[Role::Operator, Role::Auditor, Role::Consumer],
            Access::Staff => &[Role::Operator, Role::Auditor],
            Access::Operator => &[Role::Operator],
            Access::Parties => &[Role::Operator, Role::Consumer],
        })
    }
}

pub enum Handler {
    /// A command of the command line.
    Command(Operation),
    /// For programs too, with its summary.
    Endpoint(&'static str, fn(&Ask) -> Answer),
    Page(fn(&Ask) -> Answer),
    Form(&'static Form),
}

pub struct Route {
    pub method: Method,
    pub path: String,
    pub access: Access,
    pub handler: Handler,
    /// Raises the limit on the body.
    pub takes_files: bool,
}

impl Route {
    pub fn get(path: impl Into<String>, access: Access, handler: Handler) -> Route {
        Route { method: Method::GET, path: path.into(), access, handler, takes_files: false }
    }

    pub fn admit(&self, ask: &mut Ask) -> Result<(), Problem> {
        ask.user = ask.retrying(|| Ok(caller(ask)?))?;
        let Some(roles) = self.access.roles() else { return Ok(()) };
        let user = ask.profile()?;
        if !roles.contains(&user.role) {
            return Err(Problem::forbidden());
        }
        if user.is_consumer() { ask.retrying(|| require_own(ask, user)) } else { Ok(()) }
    }

    pub fn run(&self, ask: &Ask) -> Answer {
        if !ask.method.is_safe() && !ask.is_for_programs() {
            sessions::require_own_form(ask)?;
        }
        if ask.is(Role::Consumer) && ask.method == Method::GET {
            ask.named("invoice").map_or(Ok(()), |number| ask.retrying(|| record_delivery(ask, number)))?;
        }
        match &self.handler {
            Handler::Command(operation) => operation.run(ask),
            // A sign-in or a new password must count once.
            Handler::Endpoint(_, answer) | Handler::Page(answer) if !ask.method.is_safe() => answer(ask),
            Handler::Endpoint(_, answer) | Handler::Page(answer) => ask.retrying(|| answer(ask)),
            Handler::Form(form) => ask.retrying(|| form.answer(ask)),
        }
    }
}

pub fn caller(ask: &Ask) -> Result<Option<Profile>, Failure> {
    if !ask.is_for_programs() {
        return ask.web.sessions.user(ask);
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

/// A consumer who opens an invoice has received it. A browser that only fetches ahead has not.
fn record_delivery(ask: &Ask, number: InvoiceNumber) -> Result<(), Problem> {
    if ask.header("sec-purpose").is_none() && ask.inquiry()?.invoice(number)?.delivered.is_none() {
        ask.office().act_on_invoice(&ask.request(), number, |invoice| Action::RecordOpening { invoice })?;
    }
    Ok(())
}
