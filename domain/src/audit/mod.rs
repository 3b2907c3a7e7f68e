//! Holds a recorded event to what the rules could have decided.

use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::state::Contract;
use crate::decision::story_event::Cause;

/// The actions that can have given the event. One that only follows from others has none.
pub fn actions_behind(happened: &Happened, before: &Contract) -> Vec<Action> {
    let action = |cause: Cause| match cause {
        Cause::Asked(action) => Some(action),
        Cause::Tick => Some(Action::Tick { first_of_month: true }),
        Cause::FollowsOn => None,
    };
    happened.in_story(|event| event.causes(before)).into_iter().filter_map(action).collect()
}
