use clap::Args;
use dohovir_domain::{Action, ContractId, Day, Party, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words, by_name};
use crate::outcome::Receipt;

/// Give notice of termination. A consumer's short notice may cost a fine
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract terminate K-17 --from 2024-07-01"))]
pub struct Terminate {
    pub id: ContractId,
    /// The first day without supply
    #[arg(long, value_name = "DATE")]
    pub from: Day,
    /// Who terminates: consumer or supplier
    #[arg(long, default_value = "consumer", value_parser = by_name::<Party>, value_name = "SIDE")]
    pub by: Party,
    #[arg(long, value_name = "TEXT")]
    pub reason: Option<Words>,
}

impl Operation for Terminate {
    const NAME: &str = "contract terminate";
    const ROUTES: &[Route] =
        &[Route::post("/contracts/{contract}/termination", Access::Parties).consumer_gives(&["from", "reason"])];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(
            Form::new("terminate", say!("Terminate the contract", "Розірвати договір"))
                .label("from", say!("The first day without supply", "Перший день без постачання")),
        )
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let reason = self.reason.as_ref().map(Words::to_string);
        act(call, &self.id, Action::Terminate { from: self.from, by: self.by, reason })
    }
}
