use std::num::NonZeroUsize;

use clap::Args;
use dohovir_domain::{ContractId, say};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::placed::hold_again;
use super::transfer_credit::reverse_whole;
use crate::deciding::change::ContractChange;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route, Words};
use crate::outcome::Receipt;

/// Reverse a payment, refund, compensation, set-off, transfer or write-off that was entered by mistake
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment reverse K-17 3 --reason \"Entered twice\""))]
pub struct ReversePayment {
    pub id: ContractId,
    /// Its number in `payment list`
    pub number: NonZeroUsize,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for ReversePayment {
    const NAME: &str = "payment reverse";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/payments/{payment}/reversal", Access::Operator)];
    type Answer = Receipt<Reversal>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (id, movement) = (&self.id, self.number.get() - 1);
        call.record(|books, day| {
            let ordinal = books.ordinal(id)?;
            let outcome = reverse_whole(books, id, day, movement, self.reason.to_string())?;
            let unmatched = hold_again(books, ordinal, movement, day)?;
            let said = unmatched.map(|held| say!(
        "A bank's statement has this payment, so it is unmatched now, with the id {held}. Assign or dismiss it.",
        "Цей платіж є в банківській виписці, тож тепер він серед нерозпізнаних, під номером {held}."
    ));
            let outcome = outcome.map(|change| Reversal { change, unmatched }).saying(said);
            Ok(outcome.then_if(unmatched.is_some(), "payment unmatched"))
        })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Reversal {
    #[serde(flatten)]
    pub change: ContractChange,
    /// The id under which a statement's payment is held again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unmatched: Option<u64>,
}
