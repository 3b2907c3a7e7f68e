use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// Keep ticks from issuing any invoice to a contract, until its release. Warnings go on
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract hold K-17 --reason \"The meter is being checked\""))]
pub struct HoldContract {
    pub id: ContractId,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for HoldContract {
    const NAME: &str = "contract hold";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/hold", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("hold", say!("Hold its invoices", "Призупинити виставлення рахунків")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::Hold { reason: self.reason.to_string() })
    }
}
