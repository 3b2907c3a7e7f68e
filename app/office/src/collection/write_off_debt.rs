use clap::Args;
use dohovir_domain::{Account, Action, ContractId, Money, Month, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// End overdue debt with no money, earliest due first. Charges for earlier days stay
///
/// It is not a payment, and never becomes credit. `payment list` shows it, and `payment reverse` undoes it.
#[derive(Args, Deserialize)]
#[command(after_help = example!("debt write-off K-17 --reason \"The consumer is liquidated\"", "debt write-off K-17 0.02 --month 2024-03 --reason Rounding"))]
#[command(allow_negative_numbers = true)]
pub struct WriteOffDebt {
    pub id: ContractId,
    /// [default: all that is overdue]
    pub amount: Option<Money>,
    /// Only the debts of this month
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
    /// The account: energy or sanctions
    #[arg(long, visible_alias = "for", default_value = "energy", value_name = "ACCOUNT")]
    pub account: Account,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for WriteOffDebt {
    const NAME: &str = "debt write-off";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/write-offs", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        let hint = say!("If empty, all that is overdue", "Якщо не вказано — увесь прострочений борг");
        Some(Form::new("write-off", say!("Write off debt", "Списати борг")).hint("amount", hint))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let WriteOffDebt { amount, month, account, .. } = *self;
        act(call, &self.id, Action::WriteOff { amount, account, month, reason: self.reason.to_string() })
    }
}
