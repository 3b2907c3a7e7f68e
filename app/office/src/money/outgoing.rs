//! Money that went out to a consumer. It is a refund, or a payment that the bank or the supplier sent back.

use dohovir_domain::{Account, Action, ContractId, Day, Money, Movement, MovementKind, Text, refuse, say};
use dohovir_store::{BankPayment, Books, Event, Holding, OfficeEvent, Ordinal, Part};

use super::{held, matching, placed};
use crate::deciding::change::ContractChange;
use crate::deciding::one::execute;
use crate::failure::Failure;
use crate::outcome::Outcome;

/// A refund's day in the books and its day at the bank may be so far apart.
const DAYS_APART: i32 = 5;

pub(super) fn why_held() -> Text {
    say!(
        "money went out to a consumer, and no refund of that amount is recorded within {DAYS_APART} days. Assigning it with a reason reverses the payment that was sent back, or records a refund",
        "кошти перераховано споживачеві, а повернення на таку суму в межах {DAYS_APART} днів не записано. Якщо рознести цей рядок, повернений платіж буде сторновано або буде записано повернення переплати"
    )
}

fn explains(refund: &Movement, day: Day, amount: Money) -> bool {
    matches!(refund.kind, MovementKind::Refund { .. })
        && !refund.reversed
        && refund.amount == -amount
        && (refund.day - day).abs() <= DAYS_APART
}

fn part_of(movement: &Movement, index: usize) -> Part {
    Part { amount: -movement.amount, account: movement.kind.account(), month: None, movement: Some(index) }
}

/// The consumer's recorded refund that a row is. Each refund stands for one row.
pub(super) fn recorded_refund(books: &Books, row: &BankPayment) -> Result<Option<(ContractId, Part)>, Failure> {
    let mut free = Vec::new();
    for ordinal in matching::payers_contracts(books, &row.payer_code)? {
        let (contract, placements) = (books.contract(ordinal)?.1, books.views().bank.placements(ordinal)?);
        let is_taken = |index| placements.iter().any(|one| one.part.is_some_and(|part| part.movement == Some(index)));
        let refunds = contract.movements.iter().enumerate().filter(|(_, one)| explains(one, row.date, row.amount));
        let untaken = refunds.filter(|(index, _)| !is_taken(*index));
        free.extend(untaken.map(|(index, one)| (one.day, contract.id.clone(), part_of(one, index))));
    }
    // Rows come oldest first, so the earliest refund is the one that no later row could take instead.
    Ok(free.into_iter().min_by_key(|(day, ..)| *day).map(|(_, id, part)| (id, part)))
}

/// A refund that is recorded after its statement came takes the held row off the list.
pub(super) fn release_for_last_refund(books: &mut Books, ordinal: Ordinal, day: Day) -> Result<Option<Text>, Failure> {
    let contract = books.contract(ordinal)?.1;
    let mut refunds = contract.movements.iter().enumerate();
    let Some((index, refund)) = refunds.rfind(|(_, one)| matches!(one.kind, MovementKind::Refund { .. })) else {
        return Ok(None);
    };
    for (id, held) in books.views().bank.unplaced(books.position())? {
        let fits = matches!(held.holding(), Holding::Waiting(amount) if explains(refund, held.day, amount));
        if fits && matching::payers_contracts(books, &held.payer_code)?.contains(&ordinal) {
            let part = Some(part_of(refund, index));
            books.append(
                day,
                Event::Office(OfficeEvent::PaymentAssigned { payment: id, contract: contract.id, part }),
            )?;
            return Ok(Some(say!(
                "The statement's row {id} is this refund, and is off the list of unmatched payments.",
                "Рядок виписки № {id} — це саме це повернення, тож його знято зі списку нерозпізнаних."
            )));
        }
    }
    Ok(None)
}

/// What an operator says of a held row of money out.
pub(super) struct Assignment<'a> {
    pub id: u64,
    pub contract: &'a ContractId,
    /// Above zero.
    pub amount: Money,
    pub account: Option<Account>,
    pub reason: String,
}

impl Assignment<'_> {
    /// Takes back the latest payment of that amount, or else records a refund.
    pub fn record(self, books: &mut Books, day: Day) -> Result<Outcome<ContractChange>, Failure> {
        let (ordinal, row) = (books.ordinal(self.contract)?, held::row(books, self.id)?.0);
        let movements = books.contract(ordinal)?.1.movements;
        let is_like = |(_, one): &(usize, &Movement)| {
            matches!(one.kind, MovementKind::Payment { .. })
                && (one.reversed, one.amount) == (false, self.amount)
                && self.account.is_none_or(|account| account == one.kind.account())
        };
        // What came in after the money went out is the least likely to be what was sent back.
        let likelihood =
            |(_, one): &(usize, &Movement)| (one.day <= row.date, one.kind.account() == row.account, one.day);
        let (movement, outcome) = match movements.iter().enumerate().filter(is_like).max_by_key(likelihood) {
            Some((movement, _)) => (movement, self.take_back(books, ordinal, movement, day)?),
            None => (movements.len(), self.refund(books, &row, day)?),
        };
        let account = self.account.unwrap_or(row.account);
        let part = Some(Part { amount: -self.amount, account, month: None, movement: Some(movement) });
        let contract = self.contract.clone();
        books.append(day, Event::Office(OfficeEvent::PaymentAssigned { payment: self.id, contract, part }))?;
        Ok(outcome)
    }

    /// The payment's own row has gone back to the payer, so it is dismissed instead of waiting to be placed again.
    fn take_back(
        &self,
        books: &mut Books,
        ordinal: Ordinal,
        movement: usize,
        day: Day,
    ) -> Result<Outcome<ContractChange>, Failure> {
        let outcome = execute(books, self.contract, day, Action::Reverse { movement, reason: self.reason.clone() })?;
        if let Some(payment) = placed::hold_again(books, ordinal, movement, day)? {
            books.append(day, Event::Office(OfficeEvent::PaymentDismissed { payment, reason: self.reason.clone() }))?;
        }
        Ok(outcome)
    }

    /// It bears the row's day, unless the contract has later acts or had no credit yet.
    fn refund(&self, books: &mut Books, row: &BankPayment, day: Day) -> Result<Outcome<ContractChange>, Failure> {
        let (id, amount, account) = (self.contract, self.amount, self.account.unwrap_or(row.account));
        let mut refund_on = |day| execute(books, id, day, Action::Refund { amount, account });
        let refunded = match refund_on(row.date) {
            Err(Failure::Refused { .. }) if day > row.date => refund_on(day),
            other => other,
        };
        if let Err(Failure::Refused { code: "over-credit", message }) = &refunded {
            refuse!(
                "over-credit",
                "{id} has no payment of {amount} UAH to take back, and too little credit to refund. {message} Give a part with --amount, or use `payment dismiss`.",
                "За договором {id} немає платежу на {amount:#} грн, який можна сторнувати, і бракує переплати для повернення. {message:#} Рознесіть частину суми або відхиліть цей рядок."
            );
        }
        refunded
    }
}
