use chrono::{DateTime, Utc};
use clap::Args;
use dohovir_domain::Day;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::register::Register;
use super::user::{Token, User};
use crate::failure::Failure;
use crate::operation::{Answer, Call, Operation, Page, Route};

/// List the tokens by their labels
#[derive(Args, Deserialize)]
#[command(after_help = example!("token list"))]
pub struct ListTokens {}

impl Operation for ListTokens {
    const NAME: &str = "token list";
    const ROUTES: &[Route] = &[];
    const IS_LIST: bool = true;
    type Answer = Vec<ListedToken>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let of_user = |User { profile, tokens, .. }| {
            tokens.into_iter().map(move |Token { label, added, .. }| ListedToken {
                user: profile.name.clone(),
                label,
                added,
            })
        };
        Ok(Register::for_call(call)?.all()?.into_iter().flat_map(of_user).collect())
    }
}

#[derive(Serialize, JsonSchema)]
pub struct ListedToken {
    pub user: String,
    pub label: String,
    pub added: DateTime<Utc>,
}

impl Answer for Vec<ListedToken> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|one| row![&one.user, &one.label, Day::at(one.added)]);
        page.table(["User", "Label", "Added"], rows).or_say("No tokens.");
    }
}
