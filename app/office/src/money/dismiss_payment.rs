use clap::Args;
use dohovir_domain::say;
use dohovir_store::{Event, OfficeEvent};
use serde::Deserialize;

use super::held::held_payment;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::{Outcome, Plain, Receipt};

/// Take an unmatched payment off the list, since it belongs to no contract or is recorded already
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment dismiss 812 --reason \"Bank interest\""))]
pub struct DismissPayment {
    /// Its id in `payment unmatched`
    pub payment: u64,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for DismissPayment {
    const NAME: &str = "payment dismiss";
    const ROUTES: &[Route] = &[Route::post("/payments/unmatched/{payment}/dismissal", Access::Operator)];
    type Answer = Receipt<Plain>;

    fn form() -> Option<Form> {
        let title = say!("Dismiss a payment that is for no contract", "Відхилити платіж, що не стосується договорів");
        Some(Form::new("dismiss", title))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (payment, reason) = (self.payment, self.reason.to_string());
        call.record(|books, day| {
            let amount = held_payment(books, payment)?.payment.amount;
            books.append(day, Event::Office(OfficeEvent::PaymentDismissed { payment, reason }))?;
            Ok(Outcome::plain().saying([say!(
                "The payment of {amount} UAH is off the list, and no balance changes.",
                "Платіж на {amount:#} грн знято зі списку; розрахунки за договорами не змінилися."
            )]))
        })
    }
}
