use serde::{Deserialize, Serialize};

use crate::{Day, Days, Money};

/// What a supplier decides for all its contracts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
        }
    }
}

impl Settings {
    pub(crate) fn suspended(&self, day: Day) -> bool {
        self.suspensions.iter().any(|period| period.contains(day))
    }
}
