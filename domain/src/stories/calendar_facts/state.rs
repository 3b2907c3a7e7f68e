//! What the calendar has brought so far.

use serde::{Deserialize, Serialize};

use crate::time::Day;

/// The calendar facts that are already events.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CalendarFacts {
    pub(crate) started: Option<Day>,
    pub(crate) lapsed: bool,
    /// The day of the latest prolongation or switch.
    pub(crate) renewed: Option<Day>,
    pub(crate) ended: Option<Day>,
}
