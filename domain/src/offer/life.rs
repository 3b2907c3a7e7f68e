//! Joining, the term, switching away, and declared volumes.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::clause::Clause;
use super::defaults::{as_typed, number};
use crate::parties::Group;
use crate::time::{Calendar, Day, Month, Notice};
use crate::units::Percent;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Joining {
    pub(crate) clause: Clause,
    pub from: Option<Day>,
    pub until: Option<Day>,
    /// Only sites of this group.
    #[serde(default, deserialize_with = "as_typed")]
    pub group: Option<Group>,
    #[serde(default)]
    pub(crate) no_debts: bool,
    pub(crate) most_annual_kwh: Option<u32>,
    /// Tested against a twelfth of the yearly volume.
    pub(crate) least_monthly_kwh: Option<u32>,
    /// The consumer must own or use each site, and have a distribution contract and a fit meter.
    #[serde(default)]
    pub(crate) attested: bool,
    /// The supplier can reject an application for so long.
    pub rejection_working_days: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Start {
    pub(crate) clause: Clause,
    #[serde(default)]
    pub(crate) rule: StartRule,
    /// A disconnected site is not supplied until it is restored.
    #[serde(default)]
    pub(crate) waits_for_restoration: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StartRule {
    #[default]
    OnStart,
    DayAfterApplication,
    AfterFirstAdvance,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Term {
    pub(crate) clause: Clause,
    /// The first term ends on this day, or with the first `at_least` if that is later.
    pub(crate) ends: Option<Day>,
    pub(crate) at_least: Option<Period>,
    pub prolonged_by: Option<Period>,
    /// For a refusal to prolong.
    #[serde(default = "number::<30>")]
    pub(crate) notice_days: u8,
}

/// A calendar month or year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Period {
    Month,
    Year,
}

impl Term {
    /// The last day of the first term, for supply that begins on `from`.
    pub(crate) fn first_end(&self, from: Day) -> Day {
        let least = self.at_least.map(|period| match period {
            Period::Month => from.month().last_day(),
            Period::Year => from.last_of_year(),
        });
        let mut end = self.ends.max(least).unwrap_or(from);
        while end < from
            && let Some(next) = self.next_end(end)
        {
            end = next;
        }
        end
    }

    /// The last day of the term that follows one ending on `end`.
    pub(crate) fn next_end(&self, end: Day) -> Option<Day> {
        let months = if self.prolonged_by? == Period::Month { 1 } else { 12 };
        let next = end + 1;
        Some((next.month() + months).day(next.day_of_month() as u8) - 1)
    }

    /// The last day for refusing to prolong the term that ends on `end`.
    pub fn last_day_to_decline(&self, end: Day) -> Day {
        let measured_to = if self.prolonged_by == Some(Period::Month) { end + 1 } else { end };
        measured_to - i32::from(self.notice_days)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Switch {
    pub(crate) clause: Clause,
    pub notice: Notice,
}

impl Switch {
    /// The first 1st of a month for which a notice given on the day is in time.
    pub fn takes_effect(&self, calendar: &Calendar, given: Day) -> Day {
        let mut month = given.month() + 1;
        while calendar.last_notice_day(self.notice, month.first_day()) < given {
            month = month + 1;
        }
        month.first_day()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Volumes {
    pub(crate) clause: Clause,
    /// The day of the month before by which a volume or plan is due. A later one is accepted.
    #[serde(default = "number::<19>")]
    pub due_day: u8,
    /// Next year's volumes are due by the 1st of this month.
    pub yearly_due_month: Option<u8>,
    /// A site that declares nothing is deemed to declare what it used so many months before.
    pub(crate) deemed_months_back: Option<u8>,
}

impl Volumes {
    pub fn due(&self, month: Month) -> Day {
        (month - 1).day(self.due_day)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct VolumeCorrection {
    pub(crate) clause: Clause,
    /// The month's end, unless set.
    pub cut_off: Option<CutOff>,
    #[serde(default)]
    pub(crate) up_only: bool,
    /// Over the contract's volume on the month's first advance, or with no advance as it stood when it was due.
    pub(crate) most_increase: Option<Percent>,
    /// It takes effect only once it is paid for; otherwise at once, and the advance stays.
    #[serde(default)]
    pub when_paid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CutOff {
    Day(u8),
    BeforeNextMonth(Notice),
}

impl VolumeCorrection {
    pub(crate) fn has_limits(&self) -> bool {
        self.up_only || self.most_increase.is_some() || self.cut_off.is_some()
    }

    pub fn last_day(&self, calendar: &Calendar, month: Month) -> Day {
        match self.cut_off {
            Some(CutOff::Day(day)) => month.day(day),
            Some(CutOff::BeforeNextMonth(notice)) => calendar.last_notice_day(notice, (month + 1).first_day()),
            None => month.last_day(),
        }
    }
}
