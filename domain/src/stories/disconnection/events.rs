//! The events of warnings and disconnections.

use super::state::{Warning, WarningEnd};
use crate::contract::action::Action;
use crate::contract::settled::Reach;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ledger::DebtId;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Energy, Money};

pub(crate) struct WarningIssued<'e> {
    pub(crate) disconnect_from: Day,
    pub(crate) debts: &'e [(DebtId, Money)],
}

impl StoryEvent for WarningIssued<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Warning, dated: Dated::InTurn, moves: Moves::Nothing, reach: Reach::Present }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Tick]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { disconnect_from, debts } = *self;
        let (debts, earlier_movements) = (debts.to_vec(), contract.movement_count());
        contract.warnings.push(Warning {
            issued: day,
            disconnect_from,
            debts,
            delivered: None,
            earlier_movements,
            closed: None,
        });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { disconnect_from, debts } = *self;
        say!(
            "Warning: {debt} UAH is overdue. Disconnection is allowed from {disconnect_from}.",
            "Попередження: прострочено {debt:#} грн. Відключення можливе з {disconnect_from:#}.",
            debt = debts.iter().map(|(_, amount)| *amount).sum::<Money>()
        )
    }
}

pub(crate) struct WarningDelivered;

impl StoryEvent for WarningDelivered {
    fn class(&self) -> Class {
        Class { theme: Theme::Warning, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Present }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::RecordWarningDelivery)]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        if let Some(warning) = contract.warnings.last_mut() {
            warning.delivered = Some(day);
        }
    }

    fn words(&self, _: &Contract) -> Text {
        say!(
            "The warning is delivered. Its notice runs from this day.",
            "Попередження вручено. Строк попередження обчислюють від цього дня."
        )
    }
}

pub(crate) struct WarningClosed<'e> {
    pub(crate) why: &'e WarningEnd,
}

impl StoryEvent for WarningClosed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Warning, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Present }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![match self.why {
            WarningEnd::DebtsGone | WarningEnd::NothingOverdue | WarningEnd::SumPaid | WarningEnd::ContractEnded => {
                Cause::FollowsOn
            }
            WarningEnd::Disconnected => Cause::Asked(Action::Disconnect),
            WarningEnd::Withdrawn { reason } => Cause::Asked(Action::WithdrawWarning { reason: reason.clone() }),
        }]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        if let Some(warning) = contract.warnings.last_mut() {
            warning.closed = Some((day, self.why.clone()));
        }
    }

    fn words(&self, _: &Contract) -> Text {
        match self.why {
            WarningEnd::DebtsGone => {
                say!("The warning closes: its debts are gone.", "Попередження знято: борг погашено.")
            }
            WarningEnd::NothingOverdue => say!(
                "The warning closes: none of its debts is overdue.",
                "Попередження знято: жоден із зазначених у ньому боргів не прострочено."
            ),
            WarningEnd::SumPaid => say!(
                "The warning closes: the sum that it asked is paid.",
                "Попередження знято: зазначену в ньому суму сплачено."
            ),
            WarningEnd::Withdrawn { reason } => {
                say!("The warning is withdrawn: {reason}", "Попередження відкликано: {reason}")
            }
            WarningEnd::Disconnected => say!("The warning is carried out.", "Попередження виконано."),
            WarningEnd::ContractEnded => {
                say!("The warning closes with the contract.", "Попередження втратило чинність разом із договором.")
            }
        }
    }
}

pub(crate) struct Disconnected;

impl StoryEvent for Disconnected {
    fn class(&self) -> Class {
        Class { theme: Theme::Warning, dated: Dated::InTurn, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Disconnect)]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        contract.disconnections.push((day, None));
    }

    fn words(&self, _: &Contract) -> Text {
        say!("The sites are disconnected.", "Об’єкти відключено.")
    }
}

pub(crate) struct Reconnected;

impl StoryEvent for Reconnected {
    fn class(&self) -> Class {
        Class { theme: Theme::Warning, dated: Dated::InTurn, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Reconnect)]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        if let Some((_, reconnected)) = contract.disconnections.last_mut() {
            *reconnected = Some(day);
        }
    }

    fn words(&self, _: &Contract) -> Text {
        say!("The sites are reconnected.", "Постачання на об’єкти відновлено.")
    }
}

pub(crate) struct MeteredWhileDisconnected {
    pub(crate) month: Month,
    pub(crate) kwh: Energy,
}

impl StoryEvent for MeteredWhileDisconnected {
    fn class(&self) -> Class {
        Class { theme: Theme::Warning, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Tick]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { month, kwh } = *self;
        contract.month_mut(month).metered_while_disconnected = Some(kwh);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, kwh } = *self;
        say!(
            "{kwh} kWh was metered in {month} while disconnected.",
            "За {month:#} під час відключення спожито {kwh:#} кВт·год."
        )
    }
}
