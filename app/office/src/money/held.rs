//! Imported payments that could not be placed for certain, and wait for an operator.

use dohovir_domain::{Text, refuse, say};
use dohovir_store::{BankPayment, Books, OfficeEvent};
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::inquiry::Inquiry;

/// A payment that waits for `payment assign`.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Unmatched {
    pub id: u64,
    #[serde(flatten)]
    pub payment: BankPayment,
    pub reason: Text,
}

pub fn unmatched(inquiry: &Inquiry) -> Result<Vec<Unmatched>, Failure> {
    let seen = inquiry.books.position();
    let open =
        |(id, closed): (&u64, &Option<u64>)| (*id <= seen && closed.is_none_or(|closed| closed > seen)).then_some(*id);
    let ids: Vec<u64> = inquiry.books.views().held.page(&0, |rows| rows.iter().filter_map(open).collect())?;
    let mut payments: Vec<Unmatched> =
        ids.into_iter().map(|id| imported(&inquiry.books, id)).collect::<Result<_, _>>()?;
    payments.retain(|held| held.payment.date <= inquiry.day);
    Ok(payments)
}

pub(super) fn held_payment(books: &Books, id: u64) -> Result<Unmatched, Failure> {
    if books.views().held.get(&id)? != Some(None) {
        refuse!(
            "unknown-payment",
            "No unmatched payment has the id {id}. `dohovir payment unmatched` lists them.",
            "Нерозпізнаного платежу з номером {id} немає."
        );
    }
    imported(books, id)
}

fn imported(books: &Books, id: u64) -> Result<Unmatched, Failure> {
    match books.office_event(id)?.1 {
        OfficeEvent::PaymentImported { payment, held: Some([en, uk]), .. } => {
            Ok(Unmatched { id, payment, reason: Text { en, uk } })
        }
        OfficeEvent::PaymentReturned { contract, payment, .. } => {
            let reason = say!("it was reversed on {contract}", "платіж сторновано за договором {contract}");
            Ok(Unmatched { id, payment, reason })
        }
        _ => Err(Failure::Fault(format!("event {id} is not a held payment. Run `dohovir audit verify`"))),
    }
}
