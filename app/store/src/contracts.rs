//! Loads contracts from their events, and appends their decisions.

use std::collections::BTreeMap;

use dohovir_domain::{Abridged, Contract, ContractEvent, ContractId, Day, Decision, InvoiceNumber, refuse};

use super::cached::{LEAST_CACHED, Pace};
use super::{Books, Event, InvoiceRow, Ordinal, envelope};
use crate::error::StoreError;

/// Where a contract's state came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Loaded {
    /// None for a contract that is yet to be accepted.
    pub ordinal: Option<Ordinal>,
    pub events: usize,
    /// The position of its acceptance.
    pub first_position: u64,
    pub(super) cached_events: usize,
    pub abridged: bool,
}

impl Books {
    /// The positions of the contract's events; none if it was accepted past the limit.
    pub fn positions(&self, ordinal: Ordinal) -> Result<Vec<u64>, StoreError> {
        let seen = |events: &[u64]| events[..events.partition_point(|at| *at <= self.limit)].to_vec();
        Ok(self.views().contracts.look(&ordinal, |row| seen(&row.events))?.unwrap_or_default())
    }

    pub fn find(&self, id: &ContractId) -> Result<Option<Ordinal>, StoreError> {
        let Some(ordinal) = self.views().ordinals.get(id)? else { return Ok(None) };
        let seen = self
            .views()
            .contracts
            .look(&ordinal, |row| row.events.first().is_some_and(|first| *first <= self.limit))?;
        Ok(seen.filter(|seen| *seen).map(|_| ordinal))
    }

    pub fn ordinal(&self, id: &ContractId) -> Result<Ordinal, StoreError> {
        match self.find(id)? {
            Some(ordinal) => Ok(ordinal),
            None => refuse!(
                "unknown-contract",
                "There is no contract {id}. `dohovir contract list` shows those that there are.",
                "Договору {id} немає."
            ),
        }
    }

    pub fn invoice_row(&self, number: InvoiceNumber) -> Result<InvoiceRow, StoreError> {
        match self.views().invoices.get(&number)?.filter(|row| row.position <= self.limit) {
            Some(row) => Ok(row),
            None => refuse!(
                "unknown-invoice",
                "There is no invoice {number}. `dohovir invoice list` shows those that there are.",
                "Рахунка {number} немає."
            ),
        }
    }

    /// Every ordinal that there is.
    pub fn ordinals(&self) -> Vec<Ordinal> {
        (0..self.root().contracts).collect()
    }

    /// The contract's events, each with its position.
    pub fn events(&self, ordinal: Ordinal) -> Result<Vec<(u64, ContractEvent)>, StoreError> {
        self.lines(&self.positions(ordinal)?)?.iter().map(|line| contract_event(line)).collect()
    }

    pub fn contract(&self, ordinal: Ordinal) -> Result<(Loaded, Contract), StoreError> {
        Ok(self.contracts(&[ordinal])?.pop().unwrap_or_default())
    }

    /// The contracts, in that order, from one read of the log. One that was accepted past the limit is left out.
    pub fn contracts(&self, ordinals: &[Ordinal]) -> Result<Vec<(Loaded, Contract)>, StoreError> {
        self.load(ordinals, None)
    }

    /// The same for [`Books::decide_on`] alone: old ones come abridged, unless they are due to be cached again.
    pub fn contracts_to_decide(&self, ordinals: &[Ordinal], pace: Pace) -> Result<Vec<(Loaded, Contract)>, StoreError> {
        self.load(ordinals, Some(pace))
    }

    /// What fails on an abridged contract is decided again on the whole one.
    pub fn decide_on<E: From<StoreError>>(
        &self,
        (loaded, contract): (Loaded, Contract),
        decide: impl Fn(Loaded, Contract) -> Result<Decision, E>,
    ) -> Result<(Loaded, Decision), E> {
        match (decide(loaded, contract), loaded.ordinal) {
            (Err(_), Some(ordinal)) if loaded.abridged => self.decide_on(self.contract(ordinal)?, decide),
            (decided, _) => Ok((loaded, decided?)),
        }
    }

    fn load(&self, ordinals: &[Ordinal], abridging: Option<Pace>) -> Result<Vec<(Loaded, Contract)>, StoreError> {
        self.views().contracts.load(ordinals)?;
        let mut found = Vec::with_capacity(ordinals.len());
        for &ordinal in ordinals {
            let positions = self.positions(ordinal)?;
            let fresh = abridging
                .filter(|_| positions.len() >= LEAST_CACHED)
                .map(|pace| self.abridged_state(ordinal, (positions.len() + 1 - pace.most_behind(), positions.len())));
            found.push((ordinal, fresh.transpose()?.flatten(), positions));
        }
        self.views().sites.load(found.iter().flat_map(|(_, fresh, _)| fresh).flat_map(|(_, state)| state.sites()))?;
        let (mut contracts, mut wanted) = (Vec::with_capacity(ordinals.len()), Vec::new());
        for (ordinal, fresh, positions) in found {
            let Some(&first_position) = positions.first() else { continue };
            let events = positions.len();
            let (cached_events, contract, abridged) = self.cached(ordinal, events, fresh)?;
            wanted.extend(positions.iter().skip(cached_events));
            let loaded = Loaded { ordinal: Some(ordinal), events, first_position, cached_events, abridged };
            contracts.push((loaded, contract));
        }
        let mut lines = self.lines(&wanted)?.into_iter();
        for (loaded, contract) in &mut contracts {
            for line in lines.by_ref().take(loaded.events - loaded.cached_events) {
                contract.evolve(contract_event(&line)?.1);
            }
        }
        Ok(contracts)
    }

    /// How many of the events the state holds, the state, and whether it is abridged.
    fn cached(
        &self,
        ordinal: Ordinal,
        events: usize,
        abridged: Option<(usize, Abridged)>,
    ) -> Result<(usize, Contract, bool), StoreError> {
        if events < LEAST_CACHED {
            return Ok(Default::default());
        }
        if let Some((held, abridged)) = abridged
            && let Some(contract) = abridged.open(self)?
        {
            return Ok((held, contract, true));
        }
        let (held, contract) = self.whole_state(ordinal, events)?.unwrap_or_default();
        Ok((held, contract, false))
    }

    /// The contract by its events of that business day and before; none if it was accepted later.
    pub fn cut_at(&self, loaded: Loaded, contract: Contract, day: Day) -> Result<Option<Contract>, StoreError> {
        Ok(match loaded.ordinal {
            Some(_) if contract.accepted > day => None,
            Some(ordinal) if contract.latest_day > day => {
                Some(Contract::as_of(self.events(ordinal)?.into_iter().map(|(_, event)| event), day))
            }
            _ => Some(contract),
        })
    }

    /// Numbers the decisions' invoices, and appends their events.
    pub fn record(&mut self, decisions: &mut [(Loaded, Decision)]) -> Result<(), StoreError> {
        self.record_at(Pace::Hurried, decisions)
    }

    pub fn record_at(&mut self, pace: Pace, decisions: &mut [(Loaded, Decision)]) -> Result<(), StoreError> {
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
}

fn contract_event(line: &[u8]) -> Result<(u64, ContractEvent), StoreError> {
    let (position, day, happened) = envelope::dated(line)?;
    Ok((position, ContractEvent { day, happened }))
}
