//! What a check is shown.

use std::collections::BTreeSet;

use dohovir_domain::*;

use crate::facts::Known;

/// All that is kept of one contract.
#[derive(Default)]
pub struct File {
    pub contract: Contract,
    pub log: Vec<ContractEvent>,
    /// What the latest tick could not issue.
    pub blocked: Vec<Blocked>,
    pub last_tick: Option<Day>,
    /// The days on which a store's ticks would pass it over.
    pub idle: Option<Days>,
    /// With the number of events that it holds.
    pub abridged: Option<(usize, Abridged)>,
    /// The last day of supply, while a notice fixes it.
    pub noticed_end: Option<Day>,
    /// The versions of the plans that were given while it had their sites.
    pub plans_given: BTreeSet<Version>,
}

/// A command that was taken.
pub struct Change<'a> {
    pub file: &'a File,
    pub facts: &'a Known,
    pub day: Day,
    pub action: &'a Action,
    pub events: &'a [ContractEvent],
    /// Both stand on the command's day, or on the contract's latest. A new contract is the same in both.
    pub before: Standing<'a>,
    pub after: Standing<'a>,
}

impl<'a> Change<'a> {
    pub(super) fn new(
        file: &'a File,
        facts: &'a Known,
        (day, action): (Day, &'a Action),
        before: Contract,
        events: &'a [ContractEvent],
    ) -> Change<'a> {
        let before = if file.log.len() == events.len() { file.contract.clone() } else { before };
        let standing = |contract| Standing::new(contract, facts, day.max(file.contract.latest_day)).unwrap();
        Change { file, facts, day, action, events, before: standing(before), after: standing(file.contract.clone()) }
    }

    /// The contract's events before the command's.
    pub fn earlier(&self) -> &[ContractEvent] {
        &self.file.log[..self.file.log.len() - self.events.len()]
    }

    pub fn has(&self, is_it: impl Fn(&Happened) -> bool) -> bool {
        self.events.iter().any(|event| is_it(&event.happened))
    }

    pub fn issued(&self) -> impl Iterator<Item = &Invoice> {
        self.events.iter().filter_map(|event| match &event.happened {
            Happened::InvoiceIssued(invoice) => Some(&**invoice),
            _ => None,
        })
    }

    /// Whether it was a tick that knew all of the contract's days, and was free to issue what it found.
    pub fn is_full_tick(&self) -> bool {
        matches!(self.action, Action::Tick { .. }) && self.day == self.after.day && self.after.contract.held.is_none()
    }

    pub fn on(&self, contract: &Contract, day: Day) -> Result<Standing<'a>, Stop> {
        Standing::new(contract.clone(), self.facts, day)
    }
}
