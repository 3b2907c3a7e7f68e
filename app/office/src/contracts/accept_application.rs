use std::path::PathBuf;

use clap::Args;
use dohovir_domain::Action;
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::execute;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Accept a consumer's application
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract accept application.toml"))]
pub struct AcceptApplication {
    pub file: PathBuf,
}

impl Operation for AcceptApplication {
    const NAME: &str = "contract accept";
    const ROUTES: &[Route] = &[Route::post("/contracts", Access::Operator).taking_toml()];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (application, circumstances) = dohovir_files::application(&call.input(&self.file)?)?;
        let id = application.contract.clone();
        call.record(|books, day| execute(books, &id, day, Action::AcceptWith(Box::new(application), circumstances)))
    }
}
