use clap::Args;
use dohovir_domain::{Action, ContractId, Money};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Set energy credit off against a termination fine, where the offer allows that
#[derive(Args, Deserialize)]
#[command(after_help = example!("fine set-off K-17"))]
#[command(allow_negative_numbers = true)]
pub struct SetOffFine {
    pub id: ContractId,
    /// [default: as much as the credit and the fine allow]
    pub amount: Option<Money>,
}

impl Operation for SetOffFine {
    const NAME: &str = "fine set-off";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/set-offs", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::SetOff { amount: self.amount })
    }
}
