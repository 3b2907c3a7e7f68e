//! Imported payments that could not be placed for certain, and wait for an operator.

use dohovir_domain::{Account, ContractId, Money, Text, refuse, say};
use dohovir_store::{BankPayment, Books, HeldRow, Holding, OfficeEvent};
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::inquiry::Inquiry;

/// A payment that waits for `payment assign`. Its `amount` is what is left to place.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Unmatched {
    pub id: u64,
    #[serde(flatten)]
    pub payment: BankPayment,
    pub reason: Text,
    /// What has been placed of it so far.
    pub parts: Vec<PlacedPart>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct PlacedPart {
    pub contract: ContractId,
    pub amount: Money,
    pub account: Account,
}

pub fn unmatched(inquiry: &Inquiry) -> Result<Vec<Unmatched>, Failure> {
    listed(inquiry, |holding| matches!(holding, Holding::Waiting(_)))
}

/// Each has the reason for which it was dismissed.
pub fn dismissed(inquiry: &Inquiry) -> Result<Vec<Unmatched>, Failure> {
    listed(inquiry, |holding| matches!(holding, Holding::Dismissed(_)))
}

fn listed(inquiry: &Inquiry, is_wanted: fn(Holding) -> bool) -> Result<Vec<Unmatched>, Failure> {
    let all = inquiry.books.views().bank.unplaced(inquiry.books.position())?;
    let wanted = all.iter().filter(|(_, held)| is_wanted(held.holding()) && held.day <= inquiry.day);
    wanted.map(|(id, held)| described(&inquiry.books, *id, held)).collect()
}

/// One that waits.
pub(super) fn held_payment(books: &Books, id: u64) -> Result<Unmatched, Failure> {
    match books.views().bank.held_row(id)?.map(|held| (held.holding(), held)) {
        Some((Holding::Waiting(_), held)) => described(books, id, &held),
        Some((Holding::Dismissed(_), _)) => refuse!(
            "unknown-payment",
            "No unmatched payment has the id {id}: it was dismissed. `dohovir payment restore {id}` brings it back.",
            "Нерозпізнаного платежу з номером {id} немає: його відхилено. Спершу поверніть його до списку."
        ),
        Some((Holding::Placed, _)) | None => refuse!(
            "unknown-payment",
            "No unmatched payment has the id {id}. `dohovir payment unmatched` lists them.",
            "Нерозпізнаного платежу з номером {id} немає."
        ),
    }
}

/// The row as it was imported or held again, and why it was held, if it was.
pub(super) fn row(books: &Books, id: u64) -> Result<(BankPayment, Text), Failure> {
    match books.office_event(id)?.1 {
        OfficeEvent::PaymentImported { payment, held, .. } => {
            Ok((payment, held.map(|[en, uk]| Text { en, uk }).unwrap_or_default()))
        }
        OfficeEvent::PaymentReturned { contract, payment, .. } => {
            Ok((payment, say!("it was reversed on {contract}", "платіж сторновано за договором {contract}")))
        }
        _ => Err(Failure::Fault(format!("event {id} is not a statement's row. Run `dohovir audit verify`"))),
    }
}

fn described(books: &Books, id: u64, held: &HeldRow) -> Result<Unmatched, Failure> {
    let ((payment, why_held), mut parts, mut why_dismissed) = (row(books, id)?, Vec::new(), None);
    for (position, _) in held.steps.iter().skip(1) {
        why_dismissed = match books.office_event(*position)?.1 {
            OfficeEvent::PaymentDismissed { reason, .. } => Some(reason.into()),
            OfficeEvent::PaymentAssigned { contract, part: Some(part), .. } => {
                parts.push(PlacedPart { contract, amount: part.amount, account: part.account });
                None
            }
            _ => None,
        };
    }
    let payment = BankPayment { amount: held.holding().left(), ..payment };
    Ok(Unmatched { id, payment, reason: why_dismissed.unwrap_or(why_held), parts })
}
