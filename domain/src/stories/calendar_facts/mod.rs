//! What happens by the calendar alone becomes events with their true dates, at whichever command comes next.

pub(crate) mod state;

use super::end::state::Ending;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Name;
use crate::text::Text;
use crate::time::Day;

pub(crate) fn catch_up(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let (timeline, recorded) = (&deciding.timeline, &deciding.contract.recorded);
    let mut facts: Vec<(Day, Happened)> = Vec::new();
    if let Some(supply) = timeline.supply() {
        // What a contract went through before it moved in is not told here.
        let moved_in = deciding.contract.circumstances.running_since.map(|_| deciding.contract.accepted);
        if moved_in.is_none() && recorded.started != Some(supply.from) {
            facts.push((supply.from, Happened::SupplyStarted {}));
        }
        let unrecorded = |day: Day| Some(day) > recorded.renewed.max(moved_in) && day <= supply.until;
        for (term, _) in timeline.terms.iter().filter(|(term, prolonged)| *prolonged && unrecorded(term.from)) {
            let until = term.until.min(deciding.contract.distribution_until.unwrap_or(Day::LAST));
            facts.push((term.from, Happened::Prolonged { until }));
        }
        for switch in deciding.contract.engagements.iter().filter(|one| one.switch && unrecorded(one.from)) {
            facts.push((switch.from, Happened::OfferSwitched { offer: switch.offer.clone() }));
        }
    }
    facts.extend(timeline.lapsed.filter(|_| !recorded.lapsed).map(|day| (day, Happened::Lapsed {})));
    if let Some(end) = timeline.end.filter(|end| recorded.ended < Some(end.last_day) && timeline.voided().is_none()) {
        facts.push((end.last_day + 1, Happened::Ended { last_day: end.last_day, why: end.why }));
    }
    facts.retain(|(day, _)| *day <= deciding.day);
    facts.sort_by_key(|(day, _)| *day);
    facts.into_iter().try_for_each(|(day, fact)| deciding.record_on(day, fact))
}

pub(crate) struct SupplyStarted;

impl StoryEvent for SupplyStarted {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        (contract.recorded.started, contract.recorded.lapsed) = (Some(day), false);
    }

    fn words(&self, _: &Contract) -> Text {
        say!("Supply starts.", "Постачання розпочато.")
    }
}

pub(crate) struct Lapsed;

impl StoryEvent for Lapsed {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.recorded.lapsed = true;
    }

    fn words(&self, _: &Contract) -> Text {
        say!(
            "The application lapses: its first advance was not paid in time.",
            "Заява втратила чинність: перший аванс не сплачено вчасно."
        )
    }
}

pub(crate) struct Prolonged {
    pub(crate) until: Day,
}

impl StoryEvent for Prolonged {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Present }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        contract.recorded.renewed = Some(day);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { until } = *self;
        say!("Prolonged until {until}.", "Договір продовжено по {until:#}.")
    }
}

pub(crate) struct OfferSwitched<'e> {
    pub(crate) offer: &'e Name,
}

impl StoryEvent for OfferSwitched<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        contract.recorded.renewed = Some(day);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { offer } = *self;
        say!("The offer {offer} is now in force.", "Діє пропозиція {offer}.")
    }
}

pub(crate) struct Ended {
    pub(crate) last_day: Day,
    pub(crate) why: Ending,
}

impl StoryEvent for Ended {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.recorded.ended = Some(self.last_day);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { last_day, why } = *self;
        say!(
            "Ended, since {why}. The last day of supply was {last_day}.",
            "Договір припинено ({why:#}). Останній день постачання — {last_day:#}."
        )
    }
}
