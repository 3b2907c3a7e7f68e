use std::fmt;

use clap::ValueEnum;
use dohovir_domain::say;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, ValueEnum)]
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
