use clap::Args;
use dohovir_domain::{Account, Action, ContractId, Money, Month, say};
use serde::Deserialize;

use super::placed::PaymentKey;
use super::twins;
use crate::deciding::change::ContractChange;
use crate::deciding::one::execute;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// Record a payment. --on is the day when it reached the bank
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment record K-17 59416.45 --month 2024-03 --on 2024-02-26"))]
#[command(allow_negative_numbers = true)]
pub struct RecordPayment {
    pub id: ContractId,
    pub amount: Money,
    /// The account that it came to: energy or sanctions
    #[arg(long, visible_alias = "for", default_value = "energy", value_name = "ACCOUNT")]
    pub account: Account,
    /// The month that the payer named
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
    /// The number of the payment order
    #[arg(long, value_name = "TEXT")]
    pub reference: Option<Words>,
}

impl Operation for RecordPayment {
    const NAME: &str = "payment record";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/payments", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        let form = Form::new("payment", say!("Record a payment", "Записати оплату"))
            .hint("month", say!("The one that the payer named", "Той, який указав платник"))
            .label("reference", say!("Payment order", "Платіжна інструкція"));
        Some(form)
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let RecordPayment { ref id, amount, account, month, .. } = *self;
        let reference = self.reference.as_ref().map(Words::to_string);
        call.record(|books, day| {
            twins::tell_of(books, PaymentKey { contract: books.ordinal(id)?, day, account, amount })?;
            execute(books, id, day, Action::RecordPayment { amount, account, month, reference })
        })
    }
}
