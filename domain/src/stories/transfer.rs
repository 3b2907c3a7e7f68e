//! Free energy credit moves between two contracts of one consumer. Each records its own side, the giver first.

use super::refunds::{take_credit, withdraw};
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::ContractId;
use crate::ledger::MovementKind;
use crate::parties::Account;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::Money;

pub(crate) fn transfer_out(
    deciding: &mut Deciding<'_>,
    amount: Money,
    to: ContractId,
    reason: String,
) -> Result<(), Halt> {
    let kind = MovementKind::TransferOut { to: to.clone(), reason: reason.clone() };
    if has_moved(&deciding.contract, deciding.day, amount, &kind) {
        return Ok(());
    }
    sibling(deciding, &to)?;
    take_credit(deciding, Some(amount), Account::Energy)?;
    withdraw(deciding, Happened::CreditTransferredOut { amount, to, reason })
}

pub(crate) fn transfer_in(
    deciding: &mut Deciding<'_>,
    amount: Money,
    from: ContractId,
    reason: String,
) -> Result<(), Halt> {
    let (id, day) = (&deciding.contract.id, deciding.day);
    if has_moved(
        &deciding.contract,
        day,
        amount,
        &MovementKind::TransferIn { from: from.clone(), reason: reason.clone() },
    ) {
        return Ok(());
    }
    if !has_moved(
        &sibling(deciding, &from)?,
        day,
        amount,
        &MovementKind::TransferOut { to: id.clone(), reason: reason.clone() },
    ) {
        refuse!(
            "not-transferred",
            "{from} has moved no {amount} UAH to {id} on {day}. `payment transfer` records both sides.",
            "З договору {from} на договір {id} {day:#} не переносили {amount:#} грн."
        );
    }
    deciding.record(Happened::CreditTransferredIn { amount, from, reason })
}

fn has_moved(contract: &Contract, day: Day, amount: Money, kind: &MovementKind) -> bool {
    contract.movements.iter().any(|one| one.amount == amount && one.stands_as(day, kind))
}

/// Another contract of the same consumer.
fn sibling(standing: &Standing<'_>, other: &ContractId) -> Result<Contract, Stop> {
    let Contract { id, consumer, .. } = &standing.contract;
    let mut contracts = standing.facts.contracts_of(&consumer.code)?.into_iter();
    let Some(sibling) = contracts.find(|one| one.id == *other && one.id != *id && one.consumer.code == consumer.code)
    else {
        refuse!(
            "another-consumer",
            "Credit moves only between two contracts of one consumer, and {other} is not another contract of {code}. A payment on a wrong contract is mended by `payment reverse {id} NUMBER`.",
            "Переплату можна перенести лише між двома договорами одного споживача, а {other} не є іншим договором споживача з кодом {code}. Платіж, віднесений не на той договір, слід сторнувати.",
            code = consumer.code
        );
    };
    Ok(sibling)
}

pub(crate) struct CreditTransferredOut<'e> {
    pub(crate) amount: Money,
    pub(crate) to: &'e ContractId,
    pub(crate) reason: &'e str,
}

impl StoryEvent for CreditTransferredOut<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::TransferOut { amount: self.amount, to: self.to.clone(), reason: self.reason.into() })]
    }

    fn movement(&self) -> Option<(Money, MovementKind)> {
        Some((self.amount, MovementKind::TransferOut { to: self.to.clone(), reason: self.reason.into() }))
    }

    fn fold(&self, _: &mut Contract, _: Day) {}

    fn words(&self, _: &Contract) -> Text {
        let Self { amount, to, reason } = *self;
        say!(
            "{amount} UAH of credit goes to {to}: {reason}",
            "Переплату {amount:#} грн перенесено на договір {to}: {reason}"
        )
    }
}

pub(crate) struct CreditTransferredIn<'e> {
    pub(crate) amount: Money,
    pub(crate) from: &'e ContractId,
    pub(crate) reason: &'e str,
}

impl StoryEvent for CreditTransferredIn<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::TransferIn {
            amount: self.amount,
            from: self.from.clone(),
            reason: self.reason.into(),
        })]
    }

    fn movement(&self) -> Option<(Money, MovementKind)> {
        Some((self.amount, MovementKind::TransferIn { from: self.from.clone(), reason: self.reason.into() }))
    }

    fn fold(&self, _: &mut Contract, _: Day) {}

    fn words(&self, _: &Contract) -> Text {
        let Self { amount, from, reason } = *self;
        say!(
            "{amount} UAH of credit comes from {from}: {reason}",
            "Переплату {amount:#} грн перенесено з договору {from}: {reason}"
        )
    }
}
