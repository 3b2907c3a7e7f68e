//! Money waits for the month that it names only while that month can have supply. When an end or a start moves, the
//! days before stay as they were: a debt that such money paid stays paid, and one that it did not pay was overdue.

pub(crate) mod state;

use std::collections::BTreeMap;

use self::state::{Reconsidered, known_unsupplied};
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::contract::timeline::Timeline;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::text::Text;
use crate::time::{Day, Days, Month};

/// `before` is the timeline of the same day, before the change.
pub(crate) fn keep_the_past(deciding: &mut Deciding<'_>, before: &Timeline) -> Result<(), Halt> {
    if deciding.timeline == *before {
        return Ok(());
    }
    let mut first_paid: BTreeMap<Month, Day> = BTreeMap::new();
    for movement in deciding.contract.movements.iter().filter(|movement| !movement.reversed) {
        if let Some(month) = movement.kind.month() {
            let first = first_paid.entry(month).or_insert(movement.day);
            *first = movement.day.min(*first);
        }
    }
    for (month, from) in first_paid {
        let past = |timeline: &Timeline| -> Vec<Days> {
            let runs = known_unsupplied(&deciding.contract.reconsidered, month, timeline.no_supply_from(month));
            runs.into_iter().filter_map(|run| run.overlap(Days { from, until: deciding.day - 1 })).collect()
        };
        if past(before) != past(&deciding.timeline) {
            deciding.record(Happened::SupplyReconsidered { month, unsupplied_since: before.no_supply_from(month) })?;
        }
    }
    Ok(())
}

pub(crate) struct SupplyReconsidered {
    pub(crate) month: Month,
    pub(crate) unsupplied_since: Option<Day>,
}

impl StoryEvent for SupplyReconsidered {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { month, unsupplied_since } = *self;
        let place = contract.reconsidered.partition_point(|earlier| earlier.day <= day);
        contract.reconsidered.insert(place, Reconsidered { month, day, unsupplied_since });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, unsupplied_since } = *self;
        match unsupplied_since {
            Some(_) => say!(
                "Until this day {month} was to have no supply, so money that named it has been credit.",
                "До цього дня постачання за {month:#} не передбачалося, тож кошти за цей місяць ішли в переплату."
            ),
            None => say!(
                "Until this day {month} was to be supplied, so money that named it has waited for it.",
                "До цього дня постачання за {month:#} передбачалося, тож кошти за цей місяць чекали на його рахунки."
            ),
        }
    }
}
