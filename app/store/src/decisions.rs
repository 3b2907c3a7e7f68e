//! Loads contracts to be decided on, and appends their decisions.

use std::collections::{BTreeMap, HashSet};

use dohovir_domain::{Abridged, Contract, Decision, Facts, InvoiceNumber};
use rayon::prelude::*;

use crate::books::Books;
use crate::cached::{LEAST_CACHED, Pace, snapshot};
use crate::contracts::{Loaded, Start};
use crate::error::StoreError;
use crate::event::Event;
use crate::views::Ordinal;

impl Books {
    /// As [`Books::contracts`], for [`Books::decide_on`] alone: old ones come abridged, unless they are due to be cached again.
    pub fn contracts_to_decide(&self, ordinals: &[Ordinal], pace: Pace) -> Result<Vec<(Loaded, Contract)>, StoreError> {
        self.views().contracts.load(ordinals)?;
        let mut found = Vec::with_capacity(ordinals.len());
        for &ordinal in ordinals {
            let positions = self.positions(ordinal)?;
            let events = positions.len();
            let fresh = (events >= LEAST_CACHED)
                .then(|| self.abridged_state(ordinal, (events + 1 - pace.most_behind(), events)));
            found.push((ordinal, fresh.transpose()?.flatten(), positions));
        }
        self.views().sites.load(found.iter().flat_map(|(_, fresh, _)| fresh).flat_map(|(_, state)| state.sites()))?;
        self.replay(found.into_iter().map(|(ordinal, fresh, positions)| {
            let abridged = match fresh {
                Some((held, state)) => state.open(self)?.map(|contract| (held, contract)),
                None => None,
            };
            Ok(Start { ordinal, positions, abridged })
        }))
    }

    /// `decide` gives None if it takes the whole contract, as `Contract::decide_abridged` does, and is then given that.
    /// So it is after an error on an abridged one: a refusal or a fault is always that of the whole contract.
    pub fn decide_on<E: From<StoreError>>(
        &self,
        (loaded, contract): (Loaded, Contract),
        decide: impl Fn(Loaded, Contract) -> Result<Option<Decision>, E>,
    ) -> Result<(Loaded, Decision), E> {
        match (decide(loaded, contract), loaded.ordinal) {
            (Ok(Some(decision)), _) => Ok((loaded, decision)),
            (Ok(None) | Err(_), Some(ordinal)) if loaded.abridged => self.decide_on(self.contract(ordinal)?, decide),
            (Ok(None), _) => Err(StoreError::fault("the rules gave no decision on a whole contract").into()),
            (Err(error), _) => Err(error),
        }
    }

    /// Numbers the decisions' invoices, and appends their events.
    pub fn record(&mut self, decisions: &mut [(Loaded, Decision)]) -> Result<(), StoreError> {
        self.record_at(Pace::Hurried, decisions)
    }

    /// For decisions that were made side by side, on the books as of the position `seen`.
    ///
    /// Contracts that share a site decide by one another. So one whose neighbour has had events since is decided `again`,
    /// on all that stands before it in the log.
    pub fn record_in_turn<E: From<StoreError>>(
        &mut self,
        (pace, seen): (Pace, u64),
        decisions: &mut [(Loaded, Decision)],
        mut again: impl FnMut(&Books, Ordinal, &mut (Loaded, Decision)) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut recorded, mut waiting) = (0, HashSet::new());
        for at in 0..decisions.len() {
            let (earlier, rest) = decisions.split_at_mut(at);
            let Some((decided, ordinal)) = rest.first_mut().and_then(|one| one.0.ordinal.map(|own| (one, own))) else {
                continue;
            };
            let neighbours = self.neighbours(ordinal, &decided.1.contract)?;
            if neighbours.iter().any(|other| waiting.contains(other)) {
                self.record_at(pace, earlier.get_mut(recorded..).unwrap_or_default())?;
                (recorded, waiting) = (at, HashSet::new());
            }
            for other in neighbours {
                if self.views().contracts.look(&other, |row| row.events.last() > Some(&seen))? == Some(true) {
                    again(self, ordinal, decided)?;
                    break;
                }
            }
            waiting.extend((!decided.1.events.is_empty()).then_some(ordinal));
        }
        Ok(self.record_at(pace, decisions.get_mut(recorded..).unwrap_or_default())?)
    }

    /// The other contracts that have listed any of its sites.
    fn neighbours(&self, own: Ordinal, contract: &Contract) -> Result<Vec<Ordinal>, StoreError> {
        let mut neighbours = Vec::new();
        for site in contract.sites.iter().map(|listed| listed.site.eic) {
            if self.may_be_shared(site)? {
                let listed = self.views().sites.look(&site, |row| row.contracts.clone())?.unwrap_or_default();
                neighbours.extend(listed.into_iter().map(|(other, _)| other).filter(|other| *other != own));
            }
        }
        Ok(neighbours)
    }

    fn record_at(&mut self, pace: Pace, decisions: &mut [(Loaded, Decision)]) -> Result<(), StoreError> {
        let mut serials: BTreeMap<u16, u32> = self.root().serials.clone();
        let mut events = Vec::new();
        for (_, decision) in decisions.iter_mut().filter(|(_, decision)| !decision.events.is_empty()) {
            decision.number_invoices(|day| {
                let year = day.year() as u16;
                InvoiceNumber::new(year, *serials.entry(year).and_modify(|last| *last += 1).or_insert(1))
            });
            let id = &decision.contract.id;
            events.extend(
                decision.events.iter().map(|event| (event.day, Event::Contract(id.clone(), event.happened.clone()))),
            );
        }
        self.cache(decisions, pace)?;
        self.append_all(events)
    }

    /// Caches the states of numbered decisions whose cached ones are too far behind.
    fn cache(&self, decisions: &[(Loaded, Decision)], pace: Pace) -> Result<(), StoreError> {
        let behind = decisions.iter().filter_map(|(loaded, decision)| {
            let events = loaded.events + decision.events.len();
            let is_due = events >= LEAST_CACHED && events - loaded.cached_events >= pace.most_behind();
            Some((loaded.ordinal.filter(|_| is_due && !loaded.abridged)?, events, &decision.contract))
        });
        behind.collect::<Vec<_>>().into_par_iter().try_for_each(|(ordinal, events, contract)| {
            self.views().snapshots.set(ordinal, snapshot(events, contract)?)?;
            let abridged = Abridged::new(contract, self)?;
            self.views().abridged.set(ordinal, snapshot(events, &abridged)?)
        })
    }
}
