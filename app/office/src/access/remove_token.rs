use clap::Args;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::changed::AccessChanged;
use super::register::Register;
use super::user::UserName;
use crate::failure::Failure;
use crate::operation::{Call, Operation, Parsed, Route, Words};

/// Revoke a token
#[derive(Args, Deserialize)]
#[command(after_help = example!("token remove billing --label bank-robot"))]
pub struct RemoveToken {
    pub user: Parsed<UserName>,
    /// Tells the user's tokens apart
    #[arg(long, default_value = "api", value_name = "TEXT")]
    pub label: Words,
}

impl Operation for RemoveToken {
    const NAME: &str = "token remove";
    const ROUTES: &[Route] = &[];
    type Answer = AccessChanged<RevokedToken>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (Parsed(UserName(user)), label) = (self.user.clone(), self.label.to_string());
        Register::for_call(call)?.remove_token(&user, &label)?;
        let words = format!("The token {label} of {user} is revoked.");
        Ok(AccessChanged::new(call, RevokedToken { user, label }, words))
    }
}

#[derive(Serialize, JsonSchema)]
pub struct RevokedToken {
    pub user: String,
    pub label: String,
}
