use clap::Args;
use dohovir_domain::{Action, ContractId, Eic};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Record that a site which was cut off when it joined has power again
#[derive(Args, Deserialize)]
#[command(after_help = example!("site restore K-17"))]
pub struct RestoreSite {
    pub id: ContractId,
    /// Needed only with several sites
    #[arg(long, value_name = "EIC")]
    pub site: Option<Eic>,
}

impl Operation for RestoreSite {
    const NAME: &str = "site restore";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/sites/{site}/restoration", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::RestoreSite { site: self.site })
    }
}
