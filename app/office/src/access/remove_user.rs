use clap::Args;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::changed::AccessChanged;
use super::register::Register;
use super::user::UserName;
use crate::failure::Failure;
use crate::operation::{Call, Operation, Parsed, Route};

/// Remove a user, with all sessions and tokens
#[derive(Args, Deserialize)]
#[command(after_help = example!("user remove billing"))]
pub struct RemoveUser {
    pub name: Parsed<UserName>,
}

impl Operation for RemoveUser {
    const NAME: &str = "user remove";
    const ROUTES: &[Route] = &[];
    type Answer = AccessChanged<RemovedUser>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Parsed(UserName(name)) = &self.name;
        Register::for_call(call)?.remove(name)?;
        let words = format!("{name} is removed, with all sessions and tokens.");
        Ok(AccessChanged::new(call, RemovedUser { user: name.clone() }, words))
    }
}

#[derive(Serialize, JsonSchema)]
pub struct RemovedUser {
    pub user: String,
}
