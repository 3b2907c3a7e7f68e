use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Record that the sites were disconnected, on an open warning whose notice has run
#[derive(Args, Deserialize)]
#[command(after_help = example!("disconnection execute K-17"))]
pub struct Disconnect {
    pub id: ContractId,
}

impl Operation for Disconnect {
    const NAME: &str = "disconnection execute";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/disconnection", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("disconnect", say!("Record a disconnection", "Записати відключення")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::Disconnect)
    }
}
