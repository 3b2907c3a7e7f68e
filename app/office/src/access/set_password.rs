use clap::Args;
use serde::Deserialize;

use super::changed::AccessChanged;
use super::password::{Password, PasswordSet};
use super::register::Register;
use super::user::UserName;
use crate::failure::Failure;
use crate::operation::{Call, Operation, Parsed, Route};

/// Give a user a new password, which ends that user's sessions
#[derive(Args, Deserialize)]
#[command(after_help = example!("user password billing"))]
pub struct SetPassword {
    pub name: Parsed<UserName>,
    #[command(flatten)]
    #[serde(flatten)]
    pub password: Password,
}

impl Operation for SetPassword {
    const NAME: &str = "user password";
    const ROUTES: &[Route] = &[];
    type Answer = AccessChanged<PasswordSet>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Parsed(UserName(name)) = &self.name;
        let register = Register::for_call(call)?;
        self.password.set(call, name, |password| register.set_password(name, password).map(drop))
    }
}
