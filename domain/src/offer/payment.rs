//! Advances, and when invoices fall due.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::clause::Clause;
use super::defaults::{number, whole};
use crate::ids::Name;
use crate::time::{Calendar, Day, Month, Shift};
use crate::units::Percent;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Advance {
    pub clause: Clause,
    /// The day of the month before from which it is issued.
    #[serde(default = "number::<20>")]
    pub(crate) issue_day: u8,
    pub instalments: Vec<Instalment>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instalment {
    /// Cumulative: this instalment and those before it.
    pub share: Percent,
    /// 31 is any month's last day.
    pub(crate) day: u8,
    pub(crate) month: InstalmentMonth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum InstalmentMonth {
    Before,
    Billed,
}

impl Advance {
    pub fn first_day(&self, month: Month) -> Day {
        (month - 1).day(self.issue_day)
    }

    pub(crate) fn last_share(&self) -> Percent {
        self.instalments.last().map_or(Percent::ALL, |last| last.share)
    }
}

/// The price of a declared kWh: `series` × `factor` + the items of `plus`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AdvancePrice {
    pub(crate) clause: Clause,
    /// If set, the consumer's own mean price in the last invoiced month, times this, takes the place of the rest.
    pub(crate) own_price: Option<Percent>,
    pub(crate) series: Option<Name>,
    /// Monthly series are read so many months before the billed one.
    #[serde(default = "number::<2>")]
    pub(crate) months_back: u8,
    #[serde(default = "whole")]
    pub(crate) factor: Percent,
    #[serde(default)]
    pub plus: Vec<Name>,
    #[serde(default)]
    pub(crate) tariffs_on: TariffDay,
}

impl AdvancePrice {
    /// There is no price until the contract has an invoiced month.
    pub(crate) fn needs_own_price(&self) -> bool {
        self.series.is_none() && self.plus.is_empty()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TariffDay {
    #[default]
    FirstDayOfSupply,
    LastDayOfBasisMonth,
}

/// Days are those of the month after the billed one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FinalInvoice {
    pub clause: Clause,
    #[serde(default = "number::<1>")]
    pub issue_day: u8,
    /// The supplier owes the consumer the invoice by this day.
    pub owed_by_day: Option<u8>,
    /// The invoice counts as received on this day, unless it is delivered earlier.
    pub(crate) deemed_received_day: Option<u8>,
    /// From receipt to the due date; also for corrections, fines and late charges.
    #[serde(default = "number::<5>")]
    pub(crate) working_days: u8,
    pub(crate) not_before_day: Option<u8>,
    pub(crate) not_after_day: Option<u8>,
    /// For every due date of the offer.
    #[serde(default)]
    pub(crate) day_off: Shift,
    #[serde(default)]
    pub(crate) when_late: WhenLate,
}

/// What becomes of a due date that is earlier than its invoice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WhenLate {
    #[default]
    DueDateMoves,
    DueDateStands,
}

impl FinalInvoice {
    pub fn first_day(&self, month: Month) -> Day {
        (month + 1).day(self.issue_day)
    }

    pub fn instalment_due(&self, calendar: &Calendar, instalment: &Instalment, month: Month, issued: Day) -> Day {
        let month = if instalment.month == InstalmentMonth::Before { month - 1 } else { month };
        let due = calendar.shift(month.day(instalment.day), self.day_off);
        if self.when_late == WhenLate::DueDateStands { due } else { due.max(issued) }
    }

    pub fn final_due(&self, calendar: &Calendar, month: Month, issued: Day, delivered: Option<Day>) -> Day {
        let day = |number: Option<u8>| number.map(|number| (month + 1).day(number));
        let received = match day(self.deemed_received_day) {
            Some(deemed) => deemed.max(issued).min(delivered.unwrap_or(Day::LAST)),
            None => delivered.unwrap_or(issued),
        };
        let after_receipt = self.due_after_receipt(calendar, received);
        let bounded = after_receipt
            .max(day(self.not_before_day).unwrap_or(Day::FIRST))
            .min(day(self.not_after_day).unwrap_or(Day::LAST));
        let due = calendar.shift(bounded, self.day_off);
        if due < issued && self.when_late == WhenLate::DueDateMoves { after_receipt } else { due }
    }

    pub(crate) fn due_after_receipt(&self, calendar: &Calendar, received: Day) -> Day {
        calendar.working_days_after(received, self.working_days)
    }
}
