use clap::Args;
use dohovir_domain::{Action, ContractId, Day, Eic};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Take a site out of a contract
#[derive(Args, Deserialize)]
#[command(after_help = example!("site remove K-17 62Z000000000001B --from 2024-09-01"))]
pub struct RemoveSite {
    pub id: ContractId,
    pub eic: Eic,
    /// Its first day without supply
    #[arg(long, value_name = "DATE")]
    pub from: Day,
}

impl Operation for RemoveSite {
    const NAME: &str = "site remove";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/sites/{site}/removal", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::RemoveSite { site: self.eic, from: self.from })
    }
}
