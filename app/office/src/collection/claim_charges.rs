use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Invoice what has accrued through the day and is not yet claimed
#[derive(Args, Deserialize)]
#[command(after_help = example!("late-charges claim K-17"))]
pub struct ClaimCharges {
    pub id: ContractId,
}

impl Operation for ClaimCharges {
    const NAME: &str = "late-charges claim";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/late-charges", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("claim", say!("Invoice late charges", "Виставити пеню та інші нарахування")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::ClaimLateCharges)
    }
}
