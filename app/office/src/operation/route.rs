//! An operation's address in the API, and who is admitted to it.

use crate::access::role::Role;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    Get,
    Post,
}

#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub method: Method,
    /// Under `/api/v1`. Each `{name}` fills the request's field of that name, or else its next positional one.
    pub path: &'static str,
    pub access: Access,
    /// The only parameters that a consumer may give, besides `dry_run`.
    pub consumer_gives: &'static [&'static str],
    /// Its file is TOML, which can also be sent as JSON of the same shape.
    pub takes_toml: bool,
}

impl Route {
    pub const fn get(path: &'static str, access: Access) -> Route {
        Route { method: Method::Get, path, access, consumer_gives: &[], takes_toml: false }
    }

    pub const fn post(path: &'static str, access: Access) -> Route {
        Route { method: Method::Post, ..Route::get(path, access) }
    }

    pub const fn consumer_gives(self, parameters: &'static [&'static str]) -> Route {
        Route { consumer_gives: parameters, ..self }
    }

    pub const fn taking_toml(self) -> Route {
        Route { takes_toml: true, ..self }
    }

    /// The names between the braces of its path.
    pub fn placeholders(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.path.split('/').filter_map(|segment| segment.strip_prefix('{')?.strip_suffix('}'))
    }
}
