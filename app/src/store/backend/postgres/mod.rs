//! A store in a PostgreSQL database.

use std::fmt::{self, Display};
use std::str::FromStr;

use super::{Fault, Opened};

#[derive(Clone, Debug)]
pub struct Server;

impl FromStr for Server {
    type Err = Fault;

    fn from_str(_: &str) -> Result<Self, Fault> {
        Ok(Self)
    }
}

impl Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("PostgreSQL")
    }
}

pub async fn open(_: &Server, _: bool) -> Result<Opened, Fault> {
    Err(Fault::new("this build cannot open a PostgreSQL store yet. Name a folder"))
}
