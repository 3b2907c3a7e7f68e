//! What was known of a month's supply before an end or a start moved.

use serde::{Deserialize, Serialize};

use crate::time::{Day, Days, Month};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Reconsidered {
    pub(crate) month: Month,
    pub(crate) day: Day,
    /// The day from which the month had been known to have no supply, if it had.
    pub(crate) unsupplied_since: Option<Day>,
}

/// The days on which the month was known to have no supply. `earlier` is in order of day, and `present` is the first
/// such day by all that is known now.
pub(crate) fn known_unsupplied(earlier: &[Reconsidered], month: Month, present: Option<Day>) -> Vec<Days> {
    let (mut runs, mut first) = (Vec::new(), Day::FIRST);
    for Reconsidered { day, unsupplied_since, .. } in earlier.iter().filter(|one| one.month == month) {
        let run = unsupplied_since.map(|since| Days { from: since.max(first), until: *day - 1 });
        runs.extend(run.filter(|run| run.count() > 0));
        first = *day;
    }
    runs.extend(present.map(|since| Days { from: since.max(first), until: Day::LAST }));
    runs
}
