use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// Reject an application, where the offer allows that
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract reject K-17 --reason \"The meter is not fit\""))]
pub struct RejectApplication {
    pub id: ContractId,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for RejectApplication {
    const NAME: &str = "contract reject";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/rejection", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("reject", say!("Reject the application", "Відхилити заяву")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::Reject { reason: self.reason.to_string() })
    }
}
