//! Who may use the console, the cabinet and the API.
//!
//! Users are kept among the store's private values, so no event, export or backup holds a secret. They are read anew
//! for each request, so a removal holds at once in every process.

mod register;
pub mod secret;

use std::fmt;

use chrono::{DateTime, Utc};
use dohovir_domain::{ContractId, TaxCode, say};
use dohovir_store::{Books, Ordinal};
use serde::{Deserialize, Serialize};

pub use self::register::Register;
use crate::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// Sees and does everything
    Operator,
    /// Sees everything, and records nothing
    Auditor,
    /// Sees its own contracts, and gives notices on them
    Consumer,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Role::Operator => say!("operator", "оператор"),
            Role::Auditor => say!("auditor", "аудитор"),
            Role::Consumer => say!("consumer", "споживач"),
        }
        .fmt(f)
    }
}

/// All of a user that is no secret.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Profile {
    pub name: String,
    pub role: Role,
    /// A consumer has every contract of this code, and also those in `contracts`.
    pub code: Option<TaxCode>,
    pub contracts: Vec<ContractId>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct User {
    pub profile: Profile,
    /// An Argon2id hash. Its salt is new each time that it is set, so it also tells which sessions still hold.
    pub password: String,
    pub tokens: Vec<Token>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Token {
    pub label: String,
    pub added: DateTime<Utc>,
    /// The SHA-256 of the whole token.
    digest: String,
}

impl Profile {
    pub fn is_consumer(&self) -> bool {
        self.role == Role::Consumer
    }

    /// A consumer's contracts, in the order of acceptance.
    pub fn own(&self, books: &Books) -> Result<Vec<Ordinal>, Failure> {
        let of_code = self.code.as_ref().map(|code| books.views().consumers.get(code)).transpose()?;
        let mut own = of_code.flatten().unwrap_or_default();
        for id in &self.contracts {
            own.extend(books.find(id)?);
        }
        own.sort_unstable();
        own.dedup();
        Ok(own)
    }
}

/// A user's name is the actor of events, and a part of tokens and idempotency keys.
pub fn user_name(text: &str) -> Result<String, &'static str> {
    let name = text.trim().to_lowercase();
    let fits = name.chars().count() <= 64
        && name.starts_with(char::is_alphanumeric)
        && name.chars().all(|sign| sign.is_alphanumeric() || "-_.@+".contains(sign));
    if fits { Ok(name) } else { Err("a name has up to 64 letters, digits and - _ . @ +") }
}
