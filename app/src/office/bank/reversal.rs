//! Money that a statement shows has reached the bank, so reversing it on a contract puts it back among the unmatched.

use dohovir_domain::{Action, ContractId, Day, MovementKind, Text, say};
use dohovir_store::{Books, Event, OfficeEvent};

use super::twins::{Likeness, StatementRow};
use crate::failure::Failure;
use crate::office::Outcome;
use crate::office::contracts::execute;

pub fn reverse(
    books: &mut Books,
    id: &ContractId,
    day: Day,
    movement: usize,
    reason: String,
) -> Result<Outcome, Failure> {
    let mut outcome = execute(books, id, day, Action::Reverse { movement, reason })?;
    let ordinal = books.ordinal(id)?;
    let movements = books.contract(ordinal)?.1.movements;
    let Some(reversed) = movements.get(movement) else { return Ok(outcome) };
    let MovementKind::Payment { account, ref reference, .. } = reversed.kind else { return Ok(outcome) };

    // Twins cannot be told apart, so a row goes back only if too few payments are left for all the rows.
    let likeness = Likeness { contract: ordinal, day: reversed.day, account, amount: reversed.amount };
    let has_reference =
        |kind: &MovementKind| matches!(kind, MovementKind::Payment { reference: own, .. } if own == reference);
    let left = movements.iter().filter(|one| likeness.fits(one) && has_reference(&one.kind)).count();
    let is_own =
        |row: &StatementRow| row.is_recorded && row.payment.document == reference.as_deref().unwrap_or_default();
    let Some(StatementRow { position, payment, .. }) =
        likeness.in_statements(books, id)?.into_iter().filter(is_own).nth(left)
    else {
        return Ok(outcome);
    };
    books.append(day, Event::Office(OfficeEvent::PaymentReturned { row: position, contract: id.clone(), payment }))?;
    let held = books.position();
    outcome.said.push(say!(
        "A bank's statement has this payment, so it is unmatched now, with the id {held}. Assign or dismiss it.",
        "Цей платіж є в банківській виписці, тож тепер він серед нерозпізнаних, під номером {held}."
    ));
    Ok(outcome.with("unmatched", held).then("payment unmatched"))
}

pub(super) fn reason(id: &ContractId) -> Text {
    say!("it was reversed on {id}", "платіж сторновано за договором {id}")
}
