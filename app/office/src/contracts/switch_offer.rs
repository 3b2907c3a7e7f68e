use clap::Args;
use dohovir_domain::{Action, ContractId, Name};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::offers::sold;
use crate::operation::{Access, Call, Operation, Route, Term};
use crate::outcome::Receipt;

/// Give notice of a move to another offer. It holds from the first 1st for which it is in time
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract switch K-17 --offer dniprostal-vv1 --term \"margin=120 UAH/MWh\""))]
pub struct SwitchOffer {
    pub id: ContractId,
    #[arg(long)]
    pub offer: Name,
    /// A price that the new offer leaves blank
    #[arg(long, value_name = "NAME=VALUE")]
    pub term: Vec<Term>,
}

impl Operation for SwitchOffer {
    const NAME: &str = "contract switch";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/switch", Access::Parties).consumer_gives(&["offer"])];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let switch = Action::Switch { offer: self.offer.clone(), terms: Term::collect(&self.term) };
        sold::choosing(call, &self.offer, || act(call, &self.id, switch))
    }
}
