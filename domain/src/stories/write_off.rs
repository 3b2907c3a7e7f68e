//! Overdue debt is ended with no money.

use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_latest, require_positive};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ledger::{Movement, MovementKind};
use crate::parties::Account;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Money;

/// All that is overdue, unless an amount is given.
pub(crate) fn write_off(
    deciding: &mut Deciding<'_>,
    amount: Option<Money>,
    (account, month): (Account, Option<Month>),
    reason: String,
) -> Result<(), Halt> {
    let (id, day) = (&deciding.contract.id, deciding.day);
    let debts = deciding.book(account).open_debts().filter(|debt| debt.can_be_written_off(month, day));
    let overdue: Money = debts.map(|debt| debt.open).sum();
    let kind = MovementKind::WriteOff { account, month, reason: reason.clone() };
    let is_repeated =
        |one: &Movement| one.stands_as(day, &kind) && amount.map_or(overdue.is_zero(), |amount| amount == one.amount);
    if deciding.contract.movements.iter().any(is_repeated) {
        return Ok(());
    }
    require_latest(deciding)?;
    amount.map_or(Ok(()), require_positive)?;
    if overdue.is_zero() || amount > Some(overdue) {
        let of_month = month.map(|month| say!(" for {month}", " за {month:#}")).unwrap_or_default();
        refuse!(
            "over-debt",
            "Only overdue debt can be written off. On {day}, the most allowed on the {account} account of {id}{of_month} is {overdue} UAH. An invoice that is wrong is mended by `invoice cancel`.",
            "Списати можна лише прострочений борг. На {day:#} за договором {id} ({account:#}){of_month:#} він становить {overdue:#} грн. Помилковий рахунок слід анулювати."
        );
    }
    deciding.record(Happened::DebtWrittenOff { amount: amount.unwrap_or(overdue), account, month, reason })
}

pub(crate) struct DebtWrittenOff<'e> {
    pub(crate) amount: Money,
    pub(crate) account: Account,
    pub(crate) month: Option<Month>,
    pub(crate) reason: &'e str,
}

impl StoryEvent for DebtWrittenOff<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::InTurn, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        let Self { amount, account, month, reason } = *self;
        // Two alike in a day are no repeat if the second takes all that is left.
        let asked = |amount| Cause::Asked(Action::WriteOff { amount, account, month, reason: reason.into() });
        vec![asked(Some(amount)), asked(None)]
    }

    fn movement(&self) -> Option<(Money, MovementKind)> {
        let Self { amount, account, month, reason } = *self;
        Some((amount, MovementKind::WriteOff { account, month, reason: reason.into() }))
    }

    fn fold(&self, _: &mut Contract, _: Day) {}

    fn words(&self, _: &Contract) -> Text {
        let Self { amount, account, month, reason } = *self;
        let month = month.map(|month| say!(", {month}", ", {month:#}")).unwrap_or_default();
        say!(
            "Written off: {amount} UAH of debt for {account}{month}. {reason}",
            "Списано борг {amount:#} грн: {account:#}{month:#}. {reason}"
        )
    }
}
