//! Holds each event of a statement's row to the books as they were just before it.

use dohovir_domain::{Day, Money};
use dohovir_store::{BankPayment, Books, Holding, OfficeEvent, Part, StoreError};

/// Why no command could have recorded it.
pub(super) fn breach(books: &Books, day: Day, event: &OfficeEvent) -> Result<Option<String>, StoreError> {
    let bank = &books.views().bank;
    let holding = |row: &u64| Ok::<_, StoreError>(bank.held_row(*row)?.map(|held| held.holding()));
    let not_held = |row: &u64| Some(format!("event {row} was no held payment then"));
    Ok(match event {
        OfficeEvent::PaymentImported { payment, .. } if payment.date != day => {
            Some(format!("its payment is of {}", payment.date))
        }
        OfficeEvent::PaymentImported { payment, held, parts, .. } => {
            of_import(payment, held.is_some(), &Vec::from_iter(parts.iter().map(|(_, part)| *part)))
        }
        OfficeEvent::PaymentAssigned { payment, part, .. } => match holding(payment)? {
            Some(Holding::Waiting(left)) => part
                .filter(|part| !is_within(part.amount, left))
                .map(|part| format!("{} UAH is no part of the {left} UAH that was left", part.amount)),
            _ => not_held(payment),
        },
        OfficeEvent::PaymentDismissed { payment, .. } => match holding(payment)? {
            Some(Holding::Waiting(_)) => None,
            _ => not_held(payment),
        },
        OfficeEvent::PaymentRestored { payment, .. } => match holding(payment)? {
            Some(Holding::Dismissed(_)) => None,
            _ => Some(format!("event {payment} was no dismissed payment then")),
        },
        OfficeEvent::PaymentReturned { row, contract, payment, part } => {
            let went =
                bank.placements(books.ordinal(contract)?)?.iter().any(|one| (one.row, one.part) == (*row, *part));
            match part {
                _ if !went => Some(format!("event {row} is no row of a statement that went to {contract}")),
                Some(part) if part.amount != payment.amount => Some(format!("{} UAH was reversed", part.amount)),
                _ => None,
            }
        }
        _ => None,
    })
}

fn of_import(payment: &BankPayment, is_held: bool, parts: &[Part]) -> Option<String> {
    let amount = payment.amount;
    // Money out is held, or is a recorded refund.
    if amount.is_zero() || !amount.is_positive() && !is_held && parts.is_empty() {
        return Some(format!("a payment cannot be of {amount} UAH"));
    }
    let adds_up = parts.iter().all(|part| is_within(part.amount, amount))
        && parts.iter().map(|part| part.amount).sum::<Money>() == amount;
    (!parts.is_empty() && (is_held || !adds_up)).then(|| format!("its parts are not its {amount} UAH"))
}

/// It goes the same way as the whole, and is no more than it.
fn is_within(part: Money, whole: Money) -> bool {
    !part.is_zero() && (whole.min(Money::ZERO)..=whole.max(Money::ZERO)).contains(&part)
}
