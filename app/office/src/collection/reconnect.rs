use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Record that the sites were reconnected, once the overdue energy debt is paid
#[derive(Args, Deserialize)]
#[command(after_help = example!("disconnection reconnect K-17"))]
pub struct Reconnect {
    pub id: ContractId,
}

impl Operation for Reconnect {
    const NAME: &str = "disconnection reconnect";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/reconnection", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("reconnect", say!("Record a reconnection", "Записати підключення")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::Reconnect)
    }
}
