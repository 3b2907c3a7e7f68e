//! A user, as the store keeps it.

use std::str::FromStr;

use chrono::{DateTime, Utc};
use dohovir_domain::{ContractId, TaxCode};
use dohovir_store::{Books, Ordinal};
use serde::{Deserialize, Serialize};

use super::role::Role;
use crate::failure::Failure;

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
    pub(super) digest: String,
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

/// It is the actor of events, and a part of tokens and idempotency keys.
#[derive(Clone)]
pub struct UserName(pub String);

impl FromStr for UserName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<UserName, Self::Err> {
        let name = text.trim().to_lowercase();
        let fits = name.chars().count() <= 64
            && name.starts_with(char::is_alphanumeric)
            && name.chars().all(|sign| sign.is_alphanumeric() || "-_.@+".contains(sign));
        if fits { Ok(UserName(name)) } else { Err("a name has up to 64 letters, digits and - _ . @ +") }
    }
}
