use clap::Args;
use dohovir_domain::{Action, InvoiceNumber, say};
use serde::Deserialize;

use super::issued;
use crate::deciding::change::ContractChange;
use crate::deciding::one::act_on_invoice;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Record the day when the consumer received an invoice, which can move its due date
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice delivered 2024-000017 --on 2024-04-08"))]
pub struct RecordDelivery {
    pub number: InvoiceNumber,
}

impl Operation for RecordDelivery {
    const NAME: &str = "invoice delivered";
    const ROUTES: &[Route] = &[Route::post("/invoices/{invoice}/delivery", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("delivered", say!("Record its delivery", "Зафіксувати вручення")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act_on_invoice(call, self.number, |invoice| Action::RecordDelivery { invoice })
    }
}

/// A consumer who opens an invoice has received it.
pub fn record_opening(call: &Call<'_>, number: InvoiceNumber) -> Result<(), Failure> {
    if issued::invoice(&call.inquiry()?, number)?.delivered.is_none() {
        act_on_invoice(call, number, |invoice| Action::RecordOpening { invoice })?;
    }
    Ok(())
}
