use clap::Args;
use dohovir_domain::{ContractId, Month, say};
use dohovir_store::{BankPayment, Event, OfficeEvent};
use serde::Deserialize;

use super::held::held_payment;
use super::twins::PaymentKey;
use super::{incoming, matching};
use crate::deciding::change::ContractChange;
use crate::deciding::one::execute;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Give an unmatched payment to its contract, as of the day when it reached the bank
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment assign 812 K-17 --month 2024-03"))]
pub struct AssignPayment {
    /// Its id in `payment unmatched`
    pub payment: u64,
    pub id: ContractId,
    /// The month that it is for [default: the one that its purpose names]
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
}

impl Operation for AssignPayment {
    const NAME: &str = "payment assign";
    const ROUTES: &[Route] = &[Route::post("/payments/unmatched/{payment}/assignment", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        let hint = say!("If empty, the one in its purpose", "Якщо не вказано — з призначення платежу");
        Some(Form::new("place", say!("Place a payment", "Рознести платіж")).hint("month", hint))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let AssignPayment { payment: held, id: ref contract, month } = *self;
        call.record(|books, day| {
            let (ordinal, payment) = (books.ordinal(contract)?, held_payment(books, held)?.payment);
            let payment = BankPayment { month: month.or(matching::month(books, &payment, Some(ordinal))?), ..payment };
            // The reason of a row that was held as this contract's twin has said so.
            if !books.views().statement_rows.get(&ordinal)?.is_some_and(|rows| rows.contains(&held)) {
                PaymentKey::of(ordinal, &payment).tell_of_twin(books)?;
            }
            books.append(
                day,
                Event::Office(OfficeEvent::PaymentAssigned { payment: held, contract: contract.clone() }),
            )?;
            execute(books, contract, payment.date, incoming::action(&payment))
        })
    }
}
