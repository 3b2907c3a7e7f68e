use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// End a hold. The next tick issues what is owed, a missed claim too
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract release K-17"))]
pub struct ReleaseContract {
    pub id: ContractId,
}

impl Operation for ReleaseContract {
    const NAME: &str = "contract release";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/release", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("release", say!("End the hold", "Відновити виставлення рахунків")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::Release)
    }
}
