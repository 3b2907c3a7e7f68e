use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// Withdraw the open warning. A later tick warns again if debt is still overdue
#[derive(Args, Deserialize)]
#[command(after_help = example!("disconnection withdraw K-17 --reason \"The warning went to an old address\""))]
pub struct WithdrawWarning {
    pub id: ContractId,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for WithdrawWarning {
    const NAME: &str = "disconnection withdraw";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/warning-withdrawal", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("withdraw-warning", say!("Withdraw the warning", "Відкликати попередження")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::WithdrawWarning { reason: self.reason.to_string() })
    }
}
