//! Where a store is.

use std::fmt::{self, Debug, Display};
use std::path::PathBuf;
use std::str::FromStr;

use super::Fault;
use super::postgres::Server;

/// Neither `Display` nor `Debug` shows a password.
#[derive(Clone, Debug)]
pub enum Address {
    Folder(PathBuf),
    Postgres(Server),
    Memory,
}

impl FromStr for Address {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Self, Fault> {
        match text.split_once("://") {
            Some(("postgres" | "postgresql", _)) => text.parse().map(Self::Postgres),
            // A mistyped URL must not become a folder with a password in its name.
            Some(_) => Err(Fault::new("a store's address is a folder, or starts with postgres:// or postgresql://")),
            None if text.is_empty() => {
                Err(Fault::new("the store's address is empty. Name a folder or a postgres:// URL"))
            }
            None => Ok(Self::Folder(text.into())),
        }
    }
}

impl Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder(path) => write!(f, "{}", path.display()),
            Self::Postgres(server) => write!(f, "{server}"),
            Self::Memory => f.write_str("memory"),
        }
    }
}
