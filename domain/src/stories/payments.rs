//! Money comes in, or turns out never to have moved.

use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::require_positive;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ledger::MovementKind;
use crate::parties::Account;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Money;

pub(crate) fn record_payment(
    deciding: &mut Deciding<'_>,
    amount: Money,
    account: Account,
    month: Option<Month>,
    reference: Option<String>,
) -> Result<(), Halt> {
    let month = month.filter(|_| account == Account::Energy);
    deciding.record(Happened::PaymentReceived { amount, account, month, reference })
}

pub(crate) fn compensate(deciding: &mut Deciding<'_>, amount: Money, reason: String) -> Result<(), Halt> {
    deciding.record(Happened::CompensationGranted { amount, reason })
}

pub(crate) fn reverse(deciding: &mut Deciding<'_>, index: usize, reason: String) -> Result<(), Halt> {
    let Some(movement) = deciding.contract.movements.get(index) else {
        refuse!(
            "unknown-payment",
            "{id} has no payment {number}. `payment list {id}` shows their numbers.",
            "За договором {id} немає платежу № {number}. Номери показує «payment list {id}».",
            id = deciding.contract.id,
            number = index.saturating_add(1)
        );
    };
    if movement.reversed {
        Ok(())
    } else {
        deciding.record_on(movement.day, Happened::Reversed { movement: index, reason })
    }
}

pub(crate) struct PaymentReceived<'e> {
    pub(crate) amount: Money,
    pub(crate) account: Account,
    pub(crate) month: Option<Month>,
    pub(crate) reference: &'e Option<String>,
}

impl StoryEvent for PaymentReceived<'_> {
    fn class(&self) -> Class {
        Class {
            theme: Theme::Payment,
            dated: Dated::Freely,
            moves: Moves::Money,
            reach: self.month.map_or(Reach::Present, Reach::Month),
        }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::RecordPayment {
            amount: self.amount,
            account: self.account,
            month: self.month,
            reference: self.reference.clone(),
        })]
    }

    fn check(&self, _: &Standing<'_>) -> Result<(), Stop> {
        require_positive(self.amount)
    }

    fn movement(&self) -> Option<(Money, MovementKind)> {
        let Self { amount, account, month, reference } = *self;
        Some((amount, MovementKind::Payment { account, month, reference: reference.clone() }))
    }

    fn fold(&self, _: &mut Contract, _: Day) {}

    fn words(&self, _: &Contract) -> Text {
        let Self { amount, account, month, reference } = *self;
        let month = month.map(|month| say!(", {month}", ", {month:#}")).unwrap_or_default();
        let reference = reference.as_ref().map(|reference| format!(" ({reference})")).unwrap_or_default();
        say!(
            "Paid {amount} UAH for {account}{month}{reference}.",
            "Сплачено {amount:#} грн: {account:#}{month:#}{reference}."
        )
    }
}

pub(crate) struct CompensationGranted<'e> {
    pub(crate) amount: Money,
    pub(crate) reason: &'e str,
}

impl StoryEvent for CompensationGranted<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Compensate { amount: self.amount, reason: self.reason.into() })]
    }

    fn check(&self, _: &Standing<'_>) -> Result<(), Stop> {
        require_positive(self.amount)
    }

    fn movement(&self) -> Option<(Money, MovementKind)> {
        Some((self.amount, MovementKind::Compensation { reason: self.reason.into() }))
    }

    fn fold(&self, _: &mut Contract, _: Day) {}

    fn words(&self, _: &Contract) -> Text {
        let Self { amount, reason } = *self;
        say!("Compensation of {amount} UAH becomes credit: {reason}", "Нараховано компенсацію {amount:#} грн: {reason}")
    }
}

pub(crate) struct Reversed<'e> {
    pub(crate) movement: usize,
    pub(crate) reason: &'e str,
}

impl StoryEvent for Reversed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Reverse { movement: self.movement, reason: self.reason.into() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        if let Some(reversed) = contract.movements.get_mut(self.movement) {
            reversed.reversed = true;
        }
        let owed_again = contract.met_requests.extract_if(.., |(refund, _)| *refund == self.movement);
        contract.refund_requests.splice(..0, owed_again.map(|(_, request)| request));
        let corrections = contract.months.values_mut().flat_map(|record| &mut record.corrected);
        corrections.for_each(|corrected| corrected.in_doubt |= day <= corrected.day);
    }

    fn words(&self, contract: &Contract) -> Text {
        let Self { movement, reason } = *self;
        let Some(reversed) = contract.movements.get(movement) else { return Text::of("Reversed") };
        say!(
            "Reversed as a mistake: {what}, {amount} UAH. {reason}",
            "Скасовано помилковий запис: {what:#}, {amount:#} грн. {reason}",
            what = reversed.kind.words(),
            amount = reversed.amount
        )
    }
}
