//! A debtor is warned, perhaps disconnected, and reconnected once the debt is paid.

pub(crate) mod state;

use self::state::{Warning, WarningEnd};
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::{Standing, Status};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{later_act, require_latest};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::inputs::{Reader, names, note_use};
use crate::ledger::{Debt, DebtId};
use crate::parties::{Account, Group};
use crate::rating::metered_volume;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Days, Month};
use crate::units::{Energy, Money};

impl Standing<'_> {
    /// The debts that a warning would name on the day.
    pub fn warnable_debts(&self) -> Result<Vec<&Debt>, Stop> {
        let settings = &self.facts.catalog().settings;
        let delay = i32::from(settings.least_warning_delay_days.max(1));
        let mut debts = Vec::new();
        for debt in self
            .book(Account::Energy)
            .open_debts()
            .filter(|debt| debt.origin().grounds_warning() && debt.due < self.day)
        {
            let due = debt.due_as(self.deal_in(debt.month)?.offer.warnings.advances_due);
            debts.extend(due.filter(|due| *due + delay <= self.day).map(|_| debt));
        }
        if debts.iter().map(|debt| debt.open).sum::<Money>() < settings.least_warning_amount {
            debts.clear();
        }
        Ok(debts)
    }

    pub fn open_warning(&self) -> Option<&Warning> {
        let open = |warning: &&Warning| warning.closed.as_ref().is_none_or(|(closed, _)| *closed > self.day);
        let latest = self.contract.warnings.iter().rfind(|warning| warning.issued <= self.day);
        latest.filter(open).filter(|_| self.is_running())
    }

    /// The day of the latest disconnection, if money recorded since shows that its debts had been paid before it.
    pub fn unfounded_disconnection(&self) -> Option<Day> {
        let executed = |warning: &'_ Warning| {
            let (day, why) = warning.closed.as_ref()?;
            Some(*day).filter(|day| *why == WarningEnd::Disconnected && *day <= self.day)
        };
        let (warning, day) = self.contract.warnings.iter().rev().find_map(|one| Some((one, executed(one)?)))?;
        paid_off(self, warning).filter(|paid| *paid < day).map(|_| day)
    }

    pub fn is_disconnected(&self) -> bool {
        let holds =
            |(from, until): &(Day, Option<Day>)| *from <= self.day && until.is_none_or(|until| until > self.day);
        self.contract.disconnections.iter().any(holds)
    }
}

pub(crate) fn warn(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let last_closed = deciding.contract.warnings.last().map(|warning| &warning.closed);
    let settled = last_closed.is_none_or(|closed| match closed {
        // A repeat of the day's tick must not undo the operator's withdrawal.
        Some((day, WarningEnd::Withdrawn { .. })) => *day < deciding.day,
        Some((day, WarningEnd::DebtsGone | WarningEnd::Disconnected | WarningEnd::ContractEnded)) => {
            *day <= deciding.day
        }
        None => false,
    });
    if !settled
        || deciding.status() != Status::Active
        || deciding.is_disconnected()
        || deciding.contract.consumer.protected
    {
        return Ok(());
    }
    let debts: Vec<_> = deciding.warnable_debts()?.iter().map(|debt| (debt.id, debt.open)).collect();
    if debts.is_empty() {
        return Ok(());
    }
    let disconnect_from =
        deciding.calendar().first_working_day_noticed(deciding.day, deciding.offer()?.warnings.working_days);
    note_use(deciding.facts, &names::CALENDAR, disconnect_from);
    deciding.record(Happened::WarningIssued { disconnect_from, debts })
}

/// Closes the open warning, on the day when its debts were gone or the contract ended.
pub(crate) fn close_warning(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let Some(warning) = deciding.contract.warnings.last().filter(|warning| warning.closed.is_none()) else {
        return Ok(());
    };
    let gone = paid_off(deciding, warning).map(|day| day.max(warning.issued));
    let ended = deciding
        .timeline
        .voided()
        .or(deciding.timeline.end.map(|end| end.last_day + 1))
        .filter(|day| *day <= deciding.day);
    let ends = [gone.map(|day| (day, WarningEnd::DebtsGone)), ended.map(|day| (day, WarningEnd::ContractEnded))];
    match ends.into_iter().flatten().min_by_key(|(day, _)| *day) {
        Some((day, why)) => deciding.record_on(day.max(warning.issued), Happened::WarningClosed { why }),
        None => Ok(()),
    }
}

pub(crate) fn withdraw_warning(deciding: &mut Deciding<'_>, reason: String) -> Result<(), Halt> {
    require_warning(deciding)?;
    deciding.record(Happened::WarningClosed { why: WarningEnd::Withdrawn { reason } })
}

pub(crate) fn disconnect(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let (id, day, rule) = (&deciding.contract.id, deciding.day, &deciding.offer()?.warnings);
    let (clause, working_days) = (&rule.clause, rule.working_days);
    if deciding.contract.consumer.protected {
        refuse!(
            "protected",
            "{id} cannot be disconnected for debt: the consumer is protected ({clause}).",
            "Договір {id}: захищеного споживача не можна відключити за борг ({clause:#})."
        );
    }
    let (issued, first) = require_warning(deciding)?;
    if day < first {
        refuse!(
            "too-soon",
            "{id} cannot be disconnected on {day}. The warning of {issued} gives {working_days} working days' notice ({clause}). The first day allowed is {first}.",
            "Договір {id}: відключення {day:#} неможливе. Попередження від {issued:#} дає {working_days} роб. дн. ({clause:#}). Перший можливий день — {first:#}."
        );
    }
    deciding.record(Happened::WarningClosed { why: WarningEnd::Disconnected })?;
    deciding.record(Happened::Disconnected {})
}

pub(crate) fn reconnect(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let (id, day) = (&deciding.contract.id, deciding.day);
    if !deciding.is_disconnected() {
        refuse!(
            "not-disconnected",
            "{id} is not disconnected on {day}.",
            "На {day:#} об’єкти за договором {id} не відключено."
        );
    }
    if let Some(later) =
        deciding.contract.disconnections.last().map(|(from, until)| until.unwrap_or(*from)).filter(|later| *later > day)
    {
        return Err(later_act(deciding, later).into());
    }
    let debt: Money = deciding.warnable_debts()?.iter().map(|debt| debt.open).sum();
    if debt.is_positive() {
        refuse!(
            "debt-left",
            "{id} cannot be reconnected on {day} ({clause}). It can once {debt} UAH of overdue energy debt is paid.",
            "Договір {id}: відновити постачання {day:#} неможливо ({clause:#}). Спершу треба сплатити {debt:#} грн простроченого боргу за енергію.",
            clause = deciding.offer()?.warnings.clause
        );
    }
    deciding.record(Happened::Reconnected {})
}

/// Counts whole days of disconnection only. A monthly meter shows nothing unless they are all its days.
pub(crate) fn flag_use_while_disconnected(deciding: &mut Deciding<'_>, month: Month) -> Result<(), Halt> {
    let mut kwh = Energy::ZERO;
    for (from, until) in &deciding.contract.disconnections {
        let off = Days { from: *from + 1, until: until.map_or(Day::LAST, |until| until - 1) };
        for (site, supplied) in deciding.supplied_in(month) {
            if let Some(days) = supplied.overlap(off).filter(|days| site.group == Group::A || *days == supplied) {
                kwh += metered_volume(&mut Reader::new(deciding.facts), &deciding.contract.id, site, days)?;
            }
        }
    }
    let flagged = deciding.contract.months.get(&month).and_then(|record| record.metered_while_disconnected);
    if kwh == flagged.unwrap_or_default() {
        return Ok(());
    }
    deciding.facts.tell(say!(
        "{id} used {kwh} kWh in {month} while disconnected. It is billed; have the grid operator check the sites.",
        "За договором {id} за {month:#} під час відключення спожито {kwh:#} кВт·год. Обсяг включено до рахунка; зверніться до оператора системи для перевірки.",
        id = deciding.contract.id
    ));
    deciding.record(Happened::MeteredWhileDisconnected { month, kwh })
}

/// The open warning's day of issue and first day of disconnection.
fn require_warning(standing: &Standing<'_>) -> Result<(Day, Day), Stop> {
    let Some(warning) = standing.open_warning() else {
        refuse!(
            "no-warning",
            "{id} has no open warning on {day} ({clause}). A tick issues one when energy debt is overdue.",
            "На {day:#} за договором {id} немає чинного попередження ({clause:#}). Його надсилають, коли є прострочений борг за енергію.",
            id = standing.contract.id,
            day = standing.day,
            clause = standing.offer()?.warnings.clause
        );
    };
    require_latest(standing)?;
    match warning.closed {
        Some((closed, _)) => Err(later_act(standing, closed)),
        None => Ok((warning.issued, warning.disconnect_from)),
    }
}

/// The day by which every debt that a warning names was gone.
fn paid_off(standing: &Standing<'_>, warning: &Warning) -> Option<Day> {
    let debts = standing.book(Account::Energy).debts().iter();
    let mut named = debts.filter(|debt| warning.debts.iter().any(|(id, _)| *id == debt.id));
    named.try_fold(Day::FIRST, |day, debt| Some(day.max(debt.steps.last().filter(|step| step.open.is_zero())?.day)))
}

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
        contract.warnings.push(Warning { issued: day, disconnect_from, debts: debts.to_vec(), closed: None });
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

pub(crate) struct WarningClosed<'e> {
    pub(crate) why: &'e WarningEnd,
}

impl StoryEvent for WarningClosed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Warning, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Present }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![match self.why {
            WarningEnd::DebtsGone | WarningEnd::ContractEnded => Cause::FollowsOn,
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
