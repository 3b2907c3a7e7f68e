//! What a story says of each of its events.

use crate::contract::action::Action;
use crate::contract::settled::Reach;
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::ledger::MovementKind;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::Money;

/// An event as its story knows it, with the fields that it borrows from a `Happened`.
pub(crate) trait StoryEvent {
    fn class(&self) -> Class;

    /// What can have brought it about. An audit decides each again on the contract as it was, and one must give it.
    fn causes(&self, before: &Contract) -> Vec<Cause>;

    /// Its invariant: what must hold of the event and the contract just before it. No decision records one that fails.
    fn check(&self, _before: &Standing<'_>) -> Result<(), Stop> {
        Ok(())
    }

    /// The money that it moves. That takes the next place among the contract's movements.
    fn movement(&self) -> Option<(Money, MovementKind)> {
        None
    }

    /// All that it changes, besides the lists of invoices and movements. It never fails: the event has happened.
    fn fold(&self, contract: &mut Contract, day: Day);

    /// The history's sentence. `contract` is the state at any time after the event.
    fn words(&self, contract: &Contract) -> Text;
}

pub(crate) enum Cause {
    /// Somebody asked for this.
    Asked(Action),
    Tick,
    /// It follows from the calendar or from other events, at whichever command comes next.
    FollowsOn,
}

/// All that code outside its story asks of an event. It has no default, so that none is classed unseen.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    pub(crate) theme: Theme,
    pub(crate) dated: Dated,
    pub(crate) moves: Moves,
    pub(crate) reach: Reach,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dated {
    /// It is an act of the supplier, and no later one is dated before it.
    InTurn,
    Freely,
}

/// What of a [`Standing`] it can change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Moves {
    /// Neither the timeline nor the ledger, so a decision need not work them out again.
    Nothing,
    /// Either of them.
    Standing,
    /// The same, and money comes, goes, or turns out never to have moved.
    Money,
}

/// The event's own fold, and what every event does.
pub(crate) fn fold_in(contract: &mut Contract, day: Day, event: &dyn StoryEvent) {
    let Class { dated, reach, .. } = event.class();
    let is_covered = contract.covers(reach);
    if let Some(settled) = &mut contract.settled {
        settled.spoiled |= !is_covered || day <= settled.through;
    }
    contract.latest_day = contract.latest_day.max(day);
    if dated == Dated::InTurn {
        contract.latest_act = contract.latest_act.max(day);
    }
    event.fold(contract, day);
}
