use clap::Args;
use dohovir_domain::{Account, Action, ContractId, Money, say};
use serde::Deserialize;

use super::outgoing;
use crate::deciding::change::ContractChange;
use crate::deciding::one::execute;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Record credit that was paid back
#[derive(Args, Deserialize)]
#[command(after_help = example!("refund record K-17 1200.00"))]
#[command(allow_negative_numbers = true)]
pub struct RecordRefund {
    pub id: ContractId,
    pub amount: Money,
    /// The account: energy or sanctions
    #[arg(long, visible_alias = "for", default_value = "energy", value_name = "ACCOUNT")]
    pub account: Account,
}

impl Operation for RecordRefund {
    const NAME: &str = "refund record";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/refunds", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("refund", say!("Record a refund", "Записати повернення коштів")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        call.record(|books, day| {
            let ordinal = books.ordinal(&self.id)?;
            let outcome = execute(books, &self.id, day, Action::Refund { amount: self.amount, account: self.account })?;
            Ok(outcome.saying(outgoing::release_for_last_refund(books, ordinal, day)?))
        })
    }
}
