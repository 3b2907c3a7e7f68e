use clap::Args;
use dohovir_domain::{ContractId, TaxCode};
use serde::Deserialize;

use super::changed::AccessChanged;
use super::password::{Password, PasswordSet};
use super::register::Register;
use super::role::Role;
use super::user::{Profile, UserName};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Parsed, Route};

/// Add a user, and print a new password once
#[derive(Args, Deserialize)]
#[command(after_help = example!("user add billing --role operator", "user add mill@example.com --role consumer --contract K-17"))]
pub struct AddUser {
    pub name: Parsed<UserName>,
    #[arg(long)]
    pub role: Role,
    /// A consumer's ЄДРПОУ or РНОКПП: it sees every contract of that code, future ones too
    #[arg(long)]
    pub code: Option<TaxCode>,
    /// A contract that a consumer sees; can be repeated
    #[arg(long, value_name = "ID")]
    pub contract: Vec<ContractId>,
    #[command(flatten)]
    #[serde(flatten)]
    pub password: Password,
}

impl Operation for AddUser {
    const NAME: &str = "user add";
    const ROUTES: &[Route] = &[];
    type Answer = AccessChanged<PasswordSet>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Parsed(UserName(name)) = &self.name;
        let register = Register::for_call(call)?;
        let profile =
            Profile { name: name.clone(), role: self.role, code: self.code.clone(), contracts: self.contract.clone() };
        self.password.set(call, name, |password| register.add(profile, password))
    }
}
