//! Loads contracts from their events, and appends their decisions.

use std::collections::BTreeMap;

use dohovir_domain::{Contract, ContractEvent, ContractId, Day, Decision, InvoiceNumber, refuse};
use rayon::prelude::*;

use super::views::Snapshot;
use super::{Books, Event, InvoiceRow, Ordinal, envelope};
use crate::failure::Failure;

/// A state is cached again once so many events have followed the cached one.
const SNAPSHOT_EVERY: usize = 24;
/// The same for a pass that has time to spare.
const SNAPSHOT_AT_LEISURE: usize = 4;

/// Where a contract's state came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Loaded {
    /// None for a contract that is yet to be accepted.
    pub ordinal: Option<Ordinal>,
    pub events: usize,
    /// The position of its acceptance.
    pub first_position: u64,
    cached_events: usize,
}

impl Books {
    /// The positions of the contract's events; none if it was accepted past the limit.
    pub fn positions(&self, ordinal: Ordinal) -> Result<Vec<u64>, Failure> {
        let seen = |events: &[u64]| events[..events.partition_point(|at| *at <= self.limit)].to_vec();
        Ok(self.views().contracts.look(&ordinal, |row| seen(&row.events))?.unwrap_or_default())
    }

    pub fn find(&self, id: &ContractId) -> Result<Option<Ordinal>, Failure> {
        let Some(ordinal) = self.views().ordinals.get(id)? else { return Ok(None) };
        let seen = self
            .views()
            .contracts
            .look(&ordinal, |row| row.events.first().is_some_and(|first| *first <= self.limit))?;
        Ok(seen.filter(|seen| *seen).map(|_| ordinal))
    }

    pub fn ordinal(&self, id: &ContractId) -> Result<Ordinal, Failure> {
        match self.find(id)? {
            Some(ordinal) => Ok(ordinal),
            None => refuse!(
                "unknown-contract",
                "There is no contract {id}. `dohovir contract list` shows those that there are.",
                "Договору {id} немає."
            ),
        }
    }

    pub fn invoice_row(&self, number: InvoiceNumber) -> Result<InvoiceRow, Failure> {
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
    pub fn events(&self, ordinal: Ordinal) -> Result<Vec<(u64, ContractEvent)>, Failure> {
        self.lines(&self.positions(ordinal)?)?.iter().map(|line| contract_event(line)).collect()
    }

    pub fn contract(&self, ordinal: Ordinal) -> Result<(Loaded, Contract), Failure> {
        Ok(self.contracts(&[ordinal])?.pop().unwrap_or_default())
    }

    /// The contracts, in that order, from one read of the log. One that was accepted past the limit is left out.
    pub fn contracts(&self, ordinals: &[Ordinal]) -> Result<Vec<(Loaded, Contract)>, Failure> {
        self.views().contracts.load(ordinals)?;
        let (mut contracts, mut wanted) = (Vec::with_capacity(ordinals.len()), Vec::new());
        for &ordinal in ordinals {
            let positions = self.positions(ordinal)?;
            let Some(&first_position) = positions.first() else { continue };
            let cached =
                if positions.len() >= SNAPSHOT_EVERY { self.snapshot(ordinal, positions.len())? } else { None };
            let (cached_events, contract) = cached.unwrap_or_default();
            wanted.extend(positions.iter().skip(cached_events));
            contracts.push((
                Loaded { ordinal: Some(ordinal), events: positions.len(), first_position, cached_events },
                contract,
            ));
        }
        let mut lines = self.lines(&wanted)?.into_iter();
        for (loaded, contract) in &mut contracts {
            for line in lines.by_ref().take(loaded.events - loaded.cached_events) {
                contract.evolve(contract_event(&line)?.1);
            }
        }
        Ok(contracts)
    }

    /// The cached state, and how many events it holds, unless they are more than `most_events`.
    pub fn snapshot(&self, ordinal: Ordinal, most_events: usize) -> Result<Option<(usize, Contract)>, Failure> {
        let decode = |cached: &Snapshot| {
            (cached.events <= most_events).then(|| Ok((cached.events, postcard::from_bytes(&cached.state)?)))
        };
        self.views().snapshots.look(&ordinal, decode)?.flatten().transpose().map_err(|cause: postcard::Error| {
            Failure::Fault(format!("a contract's cached state cannot be read: {cause}. Run `dohovir audit rebuild`"))
        })
    }

    /// The contract by its events of that business day and before; none if it was accepted later.
    pub fn cut_at(&self, loaded: Loaded, contract: Contract, day: Day) -> Result<Option<Contract>, Failure> {
        Ok(match loaded.ordinal {
            Some(_) if contract.accepted > day => None,
            Some(ordinal) if contract.latest_day > day => {
                Some(Contract::as_of(self.events(ordinal)?.into_iter().map(|(_, event)| event), day))
            }
            _ => Some(contract),
        })
    }

    /// Numbers the decisions' invoices, and appends their events.
    pub fn record(&mut self, decisions: &mut [(Loaded, Decision)]) -> Result<(), Failure> {
        let mut serials: BTreeMap<u16, u32> = self.root().serials.clone();
        let mut events = Vec::new();
        for (loaded, decision) in decisions.iter_mut().filter(|(_, decision)| !decision.events.is_empty()) {
            decision.number_invoices(|day| {
                let year = day.year() as u16;
                InvoiceNumber::new(year, *serials.entry(year).and_modify(|last| *last += 1).or_insert(1))
            });
            let id = &decision.contract.id;
            events.extend(
                decision.events.iter().map(|event| (event.day, Event::Contract(id.clone(), event.happened.clone()))),
            );
            self.cache_if_behind(loaded, decision, SNAPSHOT_EVERY)?;
        }
        self.append_all(events)
    }

    /// Caches the states of recorded decisions sooner than [`Books::record`] does, so that a close need not.
    pub fn cache_at_leisure(&self, decisions: &[(Loaded, Decision)]) -> Result<(), Failure> {
        decisions
            .par_iter()
            .try_for_each(|(loaded, decision)| self.cache_if_behind(loaded, decision, SNAPSHOT_AT_LEISURE))
    }

    fn cache_if_behind(&self, loaded: &Loaded, decision: &Decision, by_events: usize) -> Result<(), Failure> {
        let events = loaded.events + decision.events.len();
        let is_due = events >= SNAPSHOT_EVERY && events - loaded.cached_events >= by_events;
        let Some(ordinal) = loaded.ordinal.filter(|_| is_due) else { return Ok(()) };
        let state = postcard::to_stdvec(&decision.contract).map_err(Failure::fault)?;
        self.views().snapshots.set(ordinal, Snapshot { events, state })
    }

    /// Frees what a pass over many contracts has read.
    pub fn forget_contracts(&self) {
        self.views().contracts.forget();
        self.views().snapshots.forget();
    }
}

fn contract_event(line: &[u8]) -> Result<(u64, ContractEvent), Failure> {
    let (position, day, happened) = envelope::dated(line)?;
    Ok((position, ContractEvent { day, happened }))
}
