use clap::Args;
use dohovir_domain::{Action, ContractId, Money, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// Credit the consumer under the regulator's resolution 375
#[derive(Args, Deserialize)]
#[command(after_help = example!("compensation record K-17 400 --reason \"A late answer to a complaint\""))]
#[command(allow_negative_numbers = true)]
pub struct RecordCompensation {
    pub id: ContractId,
    pub amount: Money,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for RecordCompensation {
    const NAME: &str = "compensation record";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/compensations", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("compensation", say!("Record a compensation", "Записати компенсацію")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::Compensate { amount: self.amount, reason: self.reason.to_string() })
    }
}
