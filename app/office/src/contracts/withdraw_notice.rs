use clap::Args;
use dohovir_domain::{Action, ContractId, NoticeKind};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Parsed, Route, Words};
use crate::outcome::Receipt;

/// Take back a notice that has not taken effect, or a request for a refund. A termination's fine is cancelled
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract withdraw K-17 termination --reason \"The consumer stays\""))]
pub struct WithdrawNotice {
    pub id: ContractId,
    /// termination, decline-renewal, switch or refund
    pub notice: Parsed<NoticeKind>,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for WithdrawNotice {
    const NAME: &str = "contract withdraw";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/withdrawals", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::Withdraw { notice: *self.notice, reason: self.reason.to_string() })
    }
}
