use clap::Args;
use dohovir_domain::{Action, ContractId, Party, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, by_name};
use crate::outcome::Receipt;

/// Refuse to prolong. The contract ends with the first term for which this is in time
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract decline-renewal K-17"))]
pub struct DeclineRenewal {
    pub id: ContractId,
    /// Who refuses: consumer or supplier
    #[arg(long, default_value = "consumer", value_parser = by_name::<Party>, value_name = "SIDE")]
    pub by: Party,
}

impl Operation for DeclineRenewal {
    const NAME: &str = "contract decline-renewal";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/non-renewal", Access::Parties)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("decline-renewal", say!("Decline to prolong", "Відмовитися від продовження")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::DeclineRenewal { by: self.by })
    }
}
