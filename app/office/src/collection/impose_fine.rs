use clap::Args;
use dohovir_domain::{Action, ContractId, Month};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Decide to charge a month's over-consumption fine, where the offer leaves that to the supplier
#[derive(Args, Deserialize)]
#[command(after_help = example!("fine impose K-17 --month 2024-03"))]
pub struct ImposeFine {
    pub id: ContractId,
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Month,
}

impl Operation for ImposeFine {
    const NAME: &str = "fine impose";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/fines", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::ImposeFine { month: self.month })
    }
}
