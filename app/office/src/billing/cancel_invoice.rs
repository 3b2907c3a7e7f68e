use clap::Args;
use dohovir_domain::{Action, InvoiceNumber, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act_on_invoice;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::Receipt;

/// Cancel a wrong invoice by its negative twin. The next tick issues it afresh, if it is still owed
///
/// Its debts are void from their first day, so they bear no charges and ground no warning. Of a month's energy
/// invoices, the latest goes first.
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice cancel 2024-000031 --reason \"The volume had one zero too many\""))]
pub struct CancelInvoice {
    pub number: InvoiceNumber,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for CancelInvoice {
    const NAME: &str = "invoice cancel";
    const ROUTES: &[Route] = &[Route::post("/invoices/{invoice}/cancellation", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("cancel", say!("Cancel the invoice", "Анулювати рахунок")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act_on_invoice(call, self.number, |invoice| Action::CancelInvoice { invoice, reason: self.reason.to_string() })
    }
}
