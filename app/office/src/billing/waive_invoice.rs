use clap::Args;
use dohovir_domain::{Action, InvoiceNumber, Money, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act_on_invoice;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// Waive a fine or late charges, by a negative invoice
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice waive 2024-000031 --reason \"A first delay in three years\""))]
#[command(allow_negative_numbers = true)]
pub struct WaiveInvoice {
    pub number: InvoiceNumber,
    /// [default: all that is left of it]
    pub amount: Option<Money>,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for WaiveInvoice {
    const NAME: &str = "invoice waive";
    const ROUTES: &[Route] = &[Route::post("/invoices/{invoice}/waivers", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(
            Form::new("waive", say!("Waive it", "Списати нарахування"))
                .hint("amount", say!("If empty, all that is left", "Якщо не вказано — увесь залишок")),
        )
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (amount, reason) = (self.amount, self.reason.to_string());
        act_on_invoice(call, self.number, |invoice| Action::Waive { invoice, amount, reason })
    }
}
