//! A new password, from a file or made up.

use std::path::PathBuf;

use clap::Args;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::changed::AccessChanged;
use super::secret;
use crate::failure::Failure;
use crate::operation::Call;

#[derive(Args, Deserialize)]
#[group(skip)]
pub struct Password {
    /// Take the password from this file's first line [default: make one up]
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
}

#[derive(Serialize, JsonSchema)]
pub struct PasswordSet {
    pub user: String,
    /// One that was made up here.
    pub password: Option<String>,
}

impl Password {
    pub(super) fn set(
        &self,
        call: &Call<'_>,
        name: &str,
        set: impl FnOnce(&str) -> Result<(), Failure>,
    ) -> Result<AccessChanged<PasswordSet>, Failure> {
        let password = match &self.password_file {
            Some(file) => dohovir_files::text(&call.input(file)?)?.lines().next().unwrap_or_default().to_owned(),
            None => secret::new_password()?,
        };
        set(&password)?;
        let password = Some(password).filter(|_| self.password_file.is_none() && !call.is_dry_run());
        let words = match &password {
            Some(password) => format!("{name} can sign in with this password, which is shown only now:\n  {password}"),
            None => format!("{name} can sign in with the password in the file."),
        };
        Ok(AccessChanged::new(call, PasswordSet { user: name.into(), password }, words))
    }
}
