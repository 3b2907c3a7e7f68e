use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::stop::Stop;
use crate::time::{Day, Days};
use crate::units::Money;

/// What a supplier decides for all its contracts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// No warning is issued for less.
    pub least_warning_amount: Money,
    /// A warning names only debts that are overdue by at least so many days.
    pub least_warning_delay_days: u16,
    /// The supplier's deadline for a refund that was asked for.
    pub refund_working_days: u8,
    /// Penalty stops six months after each due date, under every offer.
    pub six_month_limit: bool,
    /// Periods with no penalty and no fines. Interest and inflation run on.
    pub suspensions: Vec<Days>,
    /// How long before a due date the consumer is reminded; 0 for never.
    pub reminder_days: u8,
    /// A final invoice waits for approval if its kWh a day or its mean price has changed by more; 0 for never.
    pub review_change_percent: u16,
    /// Every correction waits for approval.
    pub review_corrections: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            least_warning_amount: Money::ZERO,
            least_warning_delay_days: 1,
            refund_working_days: 10,
            six_month_limit: false,
            suspensions: Vec::new(),
            reminder_days: 3,
            review_change_percent: 0,
            review_corrections: false,
        }
    }
}

impl Settings {
    pub fn set_least_warning_amount(&mut self, amount: Money) -> Result<(), Stop> {
        if amount < Money::ZERO {
            refuse!(
                "negative-amount",
                "The least amount for a warning is 0 or more, and {amount} is not.",
                "Найменша сума для попередження не може бути від’ємною, а вказано {amount:#}."
            );
        }
        self.least_warning_amount = amount;
        Ok(())
    }

    /// With no last day it holds until it is ended. It replaces a suspension that has the same first day.
    pub fn suspend(&mut self, from: Day, until: Option<Day>) -> Result<(), Stop> {
        let period = Days { from, until: until.unwrap_or(Day::LAST) };
        if period.count() == 0 {
            refuse!("empty-period", "The period ends before {from}.", "Період закінчується раніше за {from:#}.");
        }
        self.suspensions.retain(|held| held.from != from);
        self.suspensions.push(period);
        self.suspensions.sort_by_key(|held| held.from);
        Ok(())
    }

    /// Ends each suspension that holds on the day with the day before.
    pub fn resume(&mut self, from: Day) {
        self.suspensions.iter_mut().filter(|held| held.contains(from)).for_each(|held| held.until = from - 1);
        self.suspensions.retain(|held| held.count() > 0);
    }

    pub(crate) fn suspended(&self, day: Day) -> bool {
        self.suspensions.iter().any(|period| period.contains(day))
    }
}
