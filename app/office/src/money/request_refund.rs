use clap::Args;
use dohovir_domain::{Account, Action, ContractId, Money, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Record that the consumer asks for credit back. The deadline goes into `deadlines`
#[derive(Args, Deserialize)]
#[command(after_help = example!("refund request K-17"))]
#[command(allow_negative_numbers = true)]
pub struct RequestRefund {
    pub id: ContractId,
    /// [default: all free credit]
    pub amount: Option<Money>,
    /// The account: energy or sanctions
    #[arg(long, visible_alias = "for", default_value = "energy", value_name = "ACCOUNT")]
    pub account: Account,
}

impl Operation for RequestRefund {
    const NAME: &str = "refund request";
    const ROUTES: &[Route] =
        &[Route::post("/contracts/{contract}/refund-requests", Access::Parties).consumer_gives(&["amount", "account"])];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        let title = say!("Ask for a refund", "Подати заяву на повернення коштів");
        let hint = say!("If empty, all free credit", "Якщо не вказано — уся вільна переплата");
        Some(Form::new("request-refund", title).hint("amount", hint))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::RequestRefund { amount: self.amount, account: self.account })
    }
}
