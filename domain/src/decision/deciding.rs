//! A decision under way.

use std::ops::Deref;

use super::outcome::Blocked;
use crate::contract::event::{ContractEvent, Happened};
use crate::contract::settled::Halt;
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::inputs::Facts;
use crate::time::Day;

/// Checks an event and folds it into a standing. `dispatch` gives it, for only that knows every story.
pub(crate) type Apply = fn(&mut Standing<'_>, ContractEvent) -> Result<(), Halt>;

/// A contract on which events are being decided. Each one is applied at once, so that the next step sees it.
pub(crate) struct Deciding<'a> {
    pub(crate) standing: Standing<'a>,
    pub(crate) events: Vec<ContractEvent>,
    pub(crate) blocked: Vec<Blocked>,
    apply: Apply,
}

impl<'a> Deref for Deciding<'a> {
    type Target = Standing<'a>;
    fn deref(&self) -> &Standing<'a> {
        &self.standing
    }
}

impl<'a> Deciding<'a> {
    pub(crate) fn new(contract: Contract, facts: &'a dyn Facts, day: Day, apply: Apply) -> Result<Deciding<'a>, Halt> {
        Ok(Deciding {
            standing: Standing::derived(contract, facts, day)?,
            events: Vec::new(),
            blocked: Vec::new(),
            apply,
        })
    }

    pub(crate) fn record(&mut self, happened: Happened) -> Result<(), Halt> {
        self.record_on(self.day, happened)
    }

    pub(crate) fn record_on(&mut self, day: Day, happened: Happened) -> Result<(), Halt> {
        let event = ContractEvent { day, happened };
        (self.apply)(&mut self.standing, event.clone())?;
        self.events.push(event);
        Ok(())
    }
}
