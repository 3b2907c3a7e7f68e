//! A debtor is warned, perhaps disconnected, and reconnected once the debt is paid.

use super::Desk;
use crate::inputs::{names, note_use};
use crate::{Day, Happened, Money, Status, Stop, WarningEnd};

impl Desk<'_> {
    pub(super) fn warn(&mut self) -> Result<(), Stop> {
        let last_closed = self.contract.warnings.last().map(|warning| &warning.closed);
        let settled = last_closed.is_none_or(|closed| match closed {
            // A repeat of the day's tick must not undo the operator's withdrawal.
            Some((day, WarningEnd::Withdrawn { .. })) => *day < self.day,
            Some((day, WarningEnd::DebtsGone | WarningEnd::Disconnected | WarningEnd::ContractEnded)) => {
                *day <= self.day
            }
            None => false,
        });
        if !settled || self.status() != Status::Active || self.is_disconnected() || self.contract.consumer.protected {
            return Ok(());
        }
        let debts: Vec<_> = self.warnable_debts()?.iter().map(|debt| (debt.id, debt.open)).collect();
        if debts.is_empty() {
            return Ok(());
        }
        let disconnect_from = self.calendar().first_working_day_noticed(self.day, self.offer()?.warnings.working_days);
        note_use(self.facts, &names::CALENDAR, disconnect_from);
        self.record(Happened::WarningIssued { disconnect_from, debts })
    }

    /// Closes the open warning, on the day when its debts were gone or the contract ended.
    pub(super) fn close_warning(&mut self) -> Result<(), Stop> {
        let Some(warning) = self.contract.warnings.last().filter(|warning| warning.closed.is_none()) else {
            return Ok(());
        };
        let gone = self.paid_off(warning).map(|day| day.max(warning.issued));
        let ended =
            self.timeline.voided().or(self.timeline.end.map(|end| end.last_day + 1)).filter(|day| *day <= self.day);
        let ends = [gone.map(|day| (day, WarningEnd::DebtsGone)), ended.map(|day| (day, WarningEnd::ContractEnded))];
        match ends.into_iter().flatten().min_by_key(|(day, _)| *day) {
            Some((day, why)) => self.record_on(day.max(warning.issued), Happened::WarningClosed { why }),
            None => Ok(()),
        }
    }

    /// The open warning's day of issue and first day of disconnection.
    fn require_warning(&self) -> Result<(Day, Day), Stop> {
        let Some(warning) = self.open_warning() else {
            refuse!(
                "no-warning",
                "{id} has no open warning on {day} ({clause}). A tick issues one when energy debt is overdue.",
                "На {day:#} за договором {id} немає чинного попередження ({clause:#}). Його надсилають, коли є прострочений борг за енергію.",
                id = self.contract.id,
                day = self.day,
                clause = self.offer()?.warnings.clause
            );
        };
        self.require_latest()?;
        match warning.closed {
            Some((closed, _)) => Err(self.later_act(closed)),
            None => Ok((warning.issued, warning.disconnect_from)),
        }
    }

    pub(super) fn withdraw_warning(&mut self, reason: String) -> Result<(), Stop> {
        self.require_warning()?;
        self.record(Happened::WarningClosed { why: WarningEnd::Withdrawn { reason } })
    }

    pub(super) fn disconnect(&mut self) -> Result<(), Stop> {
        let (id, day, rule) = (&self.contract.id, self.day, &self.offer()?.warnings);
        let (clause, working_days) = (&rule.clause, rule.working_days);
        if self.contract.consumer.protected {
            refuse!(
                "protected",
                "{id} cannot be disconnected for debt: the consumer is protected ({clause}).",
                "Договір {id}: захищеного споживача не можна відключити за борг ({clause:#})."
            );
        }
        let (issued, first) = self.require_warning()?;
        if day < first {
            refuse!(
                "too-soon",
                "{id} cannot be disconnected on {day}. The warning of {issued} gives {working_days} working days' notice ({clause}). The first day allowed is {first}.",
                "Договір {id}: відключення {day:#} неможливе. Попередження від {issued:#} дає {working_days} роб. дн. ({clause:#}). Перший можливий день — {first:#}."
            );
        }
        self.record(Happened::WarningClosed { why: WarningEnd::Disconnected })?;
        self.record(Happened::Disconnected {})
    }

    pub(super) fn reconnect(&mut self) -> Result<(), Stop> {
        let (id, day) = (&self.contract.id, self.day);
        if !self.is_disconnected() {
            refuse!(
                "not-disconnected",
                "{id} is not disconnected on {day}.",
                "На {day:#} об’єкти за договором {id} не відключено."
            );
        }
        if let Some(later) =
            self.contract.disconnections.last().map(|(from, until)| until.unwrap_or(*from)).filter(|later| *later > day)
        {
            return Err(self.later_act(later));
        }
        let debt: Money = self.warnable_debts()?.iter().map(|debt| debt.open).sum();
        if debt.is_positive() {
            refuse!(
                "debt-left",
                "{id} cannot be reconnected on {day} ({clause}). It can once {debt} UAH of overdue energy debt is paid.",
                "Договір {id}: відновити постачання {day:#} неможливо ({clause:#}). Спершу треба сплатити {debt:#} грн простроченого боргу за енергію.",
                clause = self.offer()?.warnings.clause
            );
        }
        self.record(Happened::Reconnected {})
    }
}
