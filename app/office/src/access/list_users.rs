use clap::Args;
use dohovir_domain::{ContractId, TaxCode, Text};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::register::Register;
use super::role::Role;
use super::user::Profile;
use crate::failure::Failure;
use crate::operation::{Answer, Call, Operation, Page, Route, text};

/// List the users
#[derive(Args, Deserialize)]
#[command(after_help = example!("user list"))]
pub struct ListUsers {}

impl Operation for ListUsers {
    const NAME: &str = "user list";
    const ROUTES: &[Route] = &[];
    const IS_LIST: bool = true;
    type Answer = Vec<ListedUser>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let listed = |Profile { name, role, code, contracts }| ListedUser { user: name, role, code, contracts };
        Ok(Register::for_call(call)?.all()?.into_iter().map(|user| listed(user.profile)).collect())
    }
}

#[derive(Serialize, JsonSchema)]
pub struct ListedUser {
    pub user: String,
    pub role: Role,
    pub code: Option<TaxCode>,
    pub contracts: Vec<ContractId>,
}

impl Answer for Vec<ListedUser> {
    fn show(&self, page: &mut Page) {
        let rows = self
            .iter()
            .map(|one| row![&one.user, text(one.role), one.code.as_ref().map(text), text(Text::list(&one.contracts))]);
        page.table(["User", "Role", "Code", "Contracts"], rows)
            .or_say("No users. Add one with `dohovir user add NAME --role operator`.");
    }
}
