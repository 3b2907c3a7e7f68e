use clap::Args;
use dohovir_domain::{refuse, say};
use dohovir_store::{Event, Holding, OfficeEvent};
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::{Outcome, Plain, Receipt};

/// Undo a dismissal: the payment is unmatched again, under the same id
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment restore 812"))]
pub struct RestorePayment {
    /// Its id in `payment dismissed`
    pub payment: u64,
    #[arg(long, value_name = "TEXT")]
    pub reason: Option<Words>,
}

impl Operation for RestorePayment {
    const NAME: &str = "payment restore";
    const ROUTES: &[Route] = &[Route::post("/payments/dismissed/{payment}/restoration", Access::Operator)];
    type Answer = Receipt<Plain>;

    fn form() -> Option<Form> {
        Some(Form::new("restore", say!("Restore a dismissed payment", "Повернути відхилений платіж до списку")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (payment, reason) = (self.payment, self.reason.as_ref().map(Words::to_string));
        call.record(|books, day| {
            let amount = match books.views().bank.held_row(payment)?.map(|held| held.holding()) {
                Some(Holding::Dismissed(amount)) => amount,
                Some(Holding::Waiting(_)) => return Ok(Outcome::plain()),
                Some(Holding::Placed) => refuse!(
                    "payment-placed",
                    "The payment {payment} is placed, not dismissed. To hold it again, use `dohovir payment reverse`.",
                    "Платіж {payment} рознесено, а не відхилено. Щоб повернути його до списку, сторнуйте його."
                ),
                None => refuse!(
                    "unknown-payment",
                    "No dismissed payment has the id {payment}. `dohovir payment dismissed` lists them.",
                    "Відхиленого платежу з номером {payment} немає."
                ),
            };
            books.append(day, Event::Office(OfficeEvent::PaymentRestored { payment, reason }))?;
            let said = say!(
                "The payment of {amount} UAH is unmatched again, with the id {payment}.",
                "Платіж на {amount:#} грн знову серед нерозпізнаних, під номером {payment}."
            );
            Ok(Outcome::plain().saying([said]).then(format!("payment assign {payment} CONTRACT")))
        })
    }
}
