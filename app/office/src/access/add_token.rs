use clap::Args;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::changed::AccessChanged;
use super::register::Register;
use super::user::UserName;
use crate::failure::Failure;
use crate::operation::{Call, Operation, Parsed, Route, Words};

/// Make a token that acts as a user, and print it once
#[derive(Args, Deserialize)]
#[command(after_help = example!("token add billing --label bank-robot"))]
pub struct AddToken {
    pub user: Parsed<UserName>,
    /// Tells the user's tokens apart
    #[arg(long, default_value = "api", value_name = "TEXT")]
    pub label: Words,
}

impl Operation for AddToken {
    const NAME: &str = "token add";
    const ROUTES: &[Route] = &[];
    type Answer = AccessChanged<NewToken>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (Parsed(UserName(user)), label) = (self.user.clone(), self.label.to_string());
        let token = Register::for_call(call)?.add_token(&user, &label)?;
        let words = format!("The token is shown only now. Send it as:\n  Authorization: Bearer {token}");
        Ok(AccessChanged::new(call, NewToken { user, label, token: Some(token).filter(|_| !call.is_dry_run()) }, words))
    }
}

#[derive(Serialize, JsonSchema)]
pub struct NewToken {
    pub user: String,
    pub label: String,
    /// None in a dry run.
    pub token: Option<String>,
}
