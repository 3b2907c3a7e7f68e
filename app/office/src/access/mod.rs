//! Who may use the console, the cabinet and the API.
//!
//! Users are kept among the store's private values, so no event, export or backup holds a secret. They are read anew
//! for each request, so a removal holds at once in every process.

pub mod add_token;
pub mod add_user;
pub mod changed;
pub mod list_tokens;
pub mod list_users;
pub mod password;
pub mod register;
pub mod remove_token;
pub mod remove_user;
pub mod role;
pub mod secret;
pub mod set_password;
pub mod user;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("user", "Who may use the console, the cabinet and the API"), ("token", "Tokens for the API")],
        operations: vec![
            listed::<add_user::AddUser>(),
            listed::<list_users::ListUsers>(),
            listed::<set_password::SetPassword>(),
            listed::<remove_user::RemoveUser>(),
            listed::<add_token::AddToken>(),
            listed::<list_tokens::ListTokens>(),
            listed::<remove_token::RemoveToken>(),
        ],
    }
}
