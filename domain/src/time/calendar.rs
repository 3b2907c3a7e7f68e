use std::collections::BTreeMap;
use std::fmt;

use chrono::Datelike;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Day;

/// Working days: Monday to Friday, but for the days that it lists.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Calendar {
    /// Whether each listed day is worked.
    pub listed: BTreeMap<Day, bool>,
    pub known_through: Day,
}

/// Which way a due date leaves a day off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Shift {
    #[default]
    Forward,
    Back,
}

/// How long before a day a notice must be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Notice {
    Days(u8),
    WorkingDays(u8),
}

impl Calendar {
    pub(crate) fn is_working(&self, day: Day) -> bool {
        self.listed.get(&day).copied().unwrap_or_else(|| day.date().weekday().number_from_monday() <= 5)
    }

    /// `day` itself is not counted.
    pub fn working_days_after(&self, day: Day, count: u8) -> Day {
        (0..count).fold(day, |day, _| self.shift(day + 1, Shift::Forward))
    }

    /// `day` if it is worked, else the nearest working day that way.
    pub(crate) fn shift(&self, mut day: Day, shift: Shift) -> Day {
        while !self.is_working(day) {
            day = day + if shift == Shift::Forward { 1 } else { -1 };
        }
        day
    }

    /// The last day on which a notice for `event` is in time. The notice day counts, and `event` does not.
    pub fn last_notice_day(&self, notice: Notice, event: Day) -> Day {
        match notice {
            Notice::Days(days) => event - i32::from(days),
            Notice::WorkingDays(days) => (0..days).fold(event, |day, _| self.shift(day - 1, Shift::Back)),
        }
    }

    /// The first working day for which a notice given on `given` leaves that many working days.
    pub(crate) fn first_working_day_noticed(&self, given: Day, working_days: u8) -> Day {
        self.working_days_after(self.shift(given, Shift::Forward), working_days)
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Notice::Days(days) => say!("{days} days", "{days} календ. дн."),
            Notice::WorkingDays(days) => say!("{days} working days", "{days} роб. дн."),
        }
        .fmt(f)
    }
}
