//! Whether the sites may be disconnected. The command, `deadlines` and the console all ask here.

use super::state::Warning;
use crate::contract::standing::Standing;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;

/// The day from which a warning's notice is counted, and why that day.
#[derive(Clone, Copy)]
enum NoticeFrom {
    Issue,
    Delivery(Day),
    /// The warning was dated back, so nobody knew of it before.
    Recording(Day),
}

impl Standing<'_> {
    /// The first day for which the warning has given its full notice: from its delivery if one is recorded, and by the
    /// calendar as it stands.
    pub fn notice_ends(&self, warning: &Warning) -> Result<Day, Stop> {
        notice_from(self, warning, warning.delivered.unwrap_or(warning.issued))
    }

    /// The same, or a later day if the warning was dated back.
    pub fn disconnection_allowed_from(&self, warning: &Warning) -> Result<Day, Stop> {
        Ok(notice(self, warning)?.1)
    }

    /// Refuses, with the reason, unless the sites may be disconnected on the day.
    pub fn may_disconnect(&self) -> Result<(), Stop> {
        let (id, day, clause) = (&self.contract.id, self.day, &self.offer()?.warnings.clause);
        if self.contract.consumer.protected {
            refuse!(
                "protected",
                "{id} cannot be disconnected for debt: the consumer is protected ({clause}).",
                "Договір {id}: захищеного споживача не можна відключити за борг ({clause:#})."
            );
        }
        let warning = require_open(self)?;
        let (from, first) = notice(self, warning)?;
        if day < first {
            refuse!(
                "too-soon",
                "{id} cannot be disconnected on {day}. The warning of {issued} gives {working_days} working days' notice{since} ({clause}). The first day allowed is {first}.",
                "Договір {id}: відключення {day:#} неможливе. Попередження від {issued:#} дає {working_days} роб. дн.{since:#} ({clause:#}). Перший можливий день — {first:#}.",
                issued = warning.issued,
                working_days = working_days(self, warning)?,
                since = from.words()
            );
        }
        if let Some((payment, amount)) = self.facts.held_payment_from(&self.contract.consumer.code)? {
            refuse!(
                "payment-held",
                "{id} cannot be disconnected while the consumer's payment of {amount} UAH is held. Place it with `payment assign {payment} ID`, or dismiss it.",
                "Договір {id}: відключення неможливе, доки платіж споживача на {amount:#} грн (№ {payment}) не рознесено. Віднесіть його на договір або зніміть зі списку."
            );
        }
        Ok(())
    }
}

pub(super) fn require_open<'s>(standing: &'s Standing<'_>) -> Result<&'s Warning, Stop> {
    let Some(warning) = standing.open_warning() else { return Err(no_warning(standing)?) };
    Ok(warning)
}

pub(super) fn no_warning(standing: &Standing<'_>) -> Result<Stop, Stop> {
    let message = say!(
        "{id} has no open warning on {day} ({clause}). A tick issues one when energy debt is overdue.",
        "На {day:#} за договором {id} немає чинного попередження ({clause:#}). Його надсилають, коли є прострочений борг за енергію.",
        id = standing.contract.id,
        day = standing.day,
        clause = standing.offer()?.warnings.clause
    );
    Ok(Stop::Refused { code: "no-warning", message })
}

fn working_days(standing: &Standing<'_>, warning: &Warning) -> Result<u8, Stop> {
    Ok(standing.deal_on(warning.issued)?.offer.warnings.working_days)
}

/// The day that the consumer was told stands, even if the calendar has gained a working day since.
fn notice_from(standing: &Standing<'_>, warning: &Warning, from: Day) -> Result<Day, Stop> {
    Ok(standing
        .calendar()
        .first_working_day_noticed(from, working_days(standing, warning)?)
        .max(warning.disconnect_from))
}

fn notice(standing: &Standing<'_>, warning: &Warning) -> Result<(NoticeFrom, Day), Stop> {
    let ends = standing.notice_ends(warning)?;
    if let Some(delivered) = warning.delivered {
        return Ok((NoticeFrom::Delivery(delivered), ends));
    }
    // A disconnection that is dated before the recording is history that is being entered.
    let applies = |recorded: &Day| *recorded > warning.issued && *recorded <= standing.day.max(ends);
    Ok(match standing.facts.warning_recorded_on(&standing.contract.id, warning.issued)?.filter(applies) {
        Some(recorded) => (NoticeFrom::Recording(recorded), notice_from(standing, warning, recorded)?),
        None => (NoticeFrom::Issue, ends),
    })
}

impl NoticeFrom {
    fn words(self) -> Text {
        match self {
            NoticeFrom::Issue => Text::default(),
            NoticeFrom::Delivery(day) => say!(" from its delivery on {day}", " від дня вручення {day:#}"),
            NoticeFrom::Recording(day) => say!(
                " from {day}, when it was recorded, unless `disconnection delivered` shows that it came sooner",
                " від дня внесення {day:#}, якщо не записано, що його вручили раніше"
            ),
        }
    }
}
