//! The rows of statements that went to a contract, and how one goes back among the held.

use dohovir_domain::{Account, Contract, Day, Money, Movement, MovementKind};
use dohovir_store::{BankPayment, Books, Event, OfficeEvent, Ordinal, Placement};

use super::held;
use crate::failure::Failure;

/// All that two records of one payment are sure to share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PaymentKey {
    pub contract: Ordinal,
    pub day: Day,
    pub account: Account,
    pub amount: Money,
}

impl PaymentKey {
    /// A reversed payment is like none.
    pub(super) fn fits(self, movement: &Movement) -> bool {
        matches!(movement.kind, MovementKind::Payment { .. })
            && (movement.day, movement.received(self.account)) == (self.day, self.amount)
    }

    /// The rows of statements that are like this: those that were recorded, and those that were held as twins.
    pub(super) fn in_statements(self, books: &Books) -> Result<Vec<(Placement, BankPayment)>, Failure> {
        let mut rows = Vec::new();
        for placement in books.views().bank.placements(self.contract)? {
            let payment = held::row(books, placement.row)?.0;
            let part = placement.part.unwrap_or(payment.whole());
            if (payment.date, part.account, part.amount) == (self.day, self.account, self.amount) {
                rows.push((placement, payment));
            }
        }
        Ok(rows)
    }
}

/// Money that a statement shows has moved at the bank, so when its movement is reversed it is held again. Of a row in
/// parts, only that part is. Gives its new id.
pub(super) fn hold_again(
    books: &mut Books,
    ordinal: Ordinal,
    movement: usize,
    day: Day,
) -> Result<Option<u64>, Failure> {
    let contract = books.contract(ordinal)?.1;
    let Some(Placement { row, part, .. }) = behind(books, ordinal, &contract, movement)? else { return Ok(None) };
    let whole = held::row(books, row)?.0;
    let payment = BankPayment { amount: part.map_or(whole.amount, |part| part.amount), ..whole };
    books.append(day, Event::Office(OfficeEvent::PaymentReturned { row, contract: contract.id, payment, part }))?;
    Ok(Some(books.position()))
}

/// The row behind a reversed movement, unless that is held again already.
fn behind(books: &Books, ordinal: Ordinal, contract: &Contract, movement: usize) -> Result<Option<Placement>, Failure> {
    let Some(reversed) = contract.movements.get(movement) else { return Ok(None) };
    let (account, month, reference) = match &reversed.kind {
        MovementKind::Payment { account, month, reference } => (*account, *month, reference),
        MovementKind::Refund { .. } => {
            let is_its = |one: &Placement| one.part.is_some_and(|part| part.movement == Some(movement));
            return Ok(books.views().bank.placements(ordinal)?.into_iter().find(is_its));
        }
        _ => return Ok(None),
    };

    // Twins cannot be told apart, so a row goes back only if too few payments are left for all the rows.
    let key = PaymentKey { contract: ordinal, day: reversed.day, account, amount: reversed.amount };
    let has_reference =
        |kind: &MovementKind| matches!(kind, MovementKind::Payment { reference: own, .. } if own == reference);
    let left = contract.movements.iter().filter(|one| key.fits(one) && has_reference(&one.kind)).count();
    let mut rows = key.in_statements(books)?;
    rows.retain(|(one, payment)| one.is_recorded && payment.document == reference.as_deref().unwrap_or_default());
    let has_month = |(one, payment): &(Placement, BankPayment)| one.part.unwrap_or(payment.whole()).month == month;
    Ok((rows.len() > left).then(|| rows.into_iter().max_by_key(has_month)).flatten().map(|(placement, _)| placement))
}
