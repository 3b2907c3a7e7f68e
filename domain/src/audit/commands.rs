//! Cuts a contract's events into whole commands, each decided again.

use std::borrow::Cow;

use super::attempts::attempts;
use super::reasons::{Breach, Miss, is_same, misnumbered};
use crate::contract::event::ContractEvent;
use crate::contract::state::Contract;
use crate::inputs::Facts;

/// A contract's events of one commit.
#[derive(Clone, Copy)]
pub struct Recorded<'a> {
    pub before: &'a Contract,
    pub events: &'a [ContractEvent],
    /// As they were before the first of the events.
    pub facts: &'a dyn Facts,
    /// A copy of a log can stop anywhere, so its last command may lack its end.
    pub ends_the_log: bool,
}

/// None if the events are all that some commands give, one after another, and nothing else.
///
/// A command can explain fewer events than the true one did, and leave a rest that nothing explains. So a dead end leads
/// back to the other guesses. The breach is the miss that got furthest.
pub fn first_breach(Recorded { before, events, facts, ends_the_log }: Recorded<'_>) -> Option<Breach> {
    if let Some(breach) = events.iter().enumerate().find_map(|(at, event)| misnumbered(at, event)) {
        return Some(breach);
    }
    let mut cursor = Cursor { before, events, at: 0, contract: Cow::Borrowed(before) };
    let mut reached = vec![false; events.len()];
    let mut open = vec![(0, attempts(before, events).into_iter())];
    let mut furthest: Option<Miss> = None;
    while let Some((start, untried)) = open.last_mut() {
        let (start, Some(attempt)) = (*start, untried.next()) else {
            open.pop();
            continue;
        };
        let rest = events.get(start..).unwrap_or_default();
        let decided = attempt.decide(cursor.at(start), facts);
        let given = decided.as_deref().unwrap_or_default();
        let matched = given.iter().zip(rest).take_while(|(given, recorded)| is_same(given, recorded)).count();
        let (end, is_whole) = (start + matched, matched > 0 && matched == given.len());
        if end == events.len() && (is_whole || ends_the_log) {
            return None;
        }
        if !is_whole {
            let miss = Miss { start, at: end, attempt, decided };
            furthest = Some(furthest.filter(|held| !miss.says_more_than(held, events)).unwrap_or(miss));
        } else if reached.get_mut(end).is_some_and(|reached| !std::mem::replace(reached, true)) {
            open.push((end, attempts(cursor.at(end), events.get(end..).unwrap_or_default()).into_iter()));
        }
    }
    furthest.map(|miss| miss.breach(events, cursor.at(events.len())))
}

/// The contract after so many of the events.
struct Cursor<'a> {
    before: &'a Contract,
    events: &'a [ContractEvent],
    at: usize,
    contract: Cow<'a, Contract>,
}

impl Cursor<'_> {
    fn at(&mut self, wanted: usize) -> &Contract {
        if wanted < self.at {
            (self.at, self.contract) = (0, Cow::Borrowed(self.before));
        }
        for event in self.events.get(self.at..wanted).unwrap_or_default() {
            self.contract.to_mut().evolve(event.clone());
        }
        self.at = wanted;
        &self.contract
    }
}
