//! Loads contracts from their events.

use dohovir_domain::{Contract, ContractEvent, ContractId, Day, Facts, InvoiceNumber, Text, refuse};

use super::cached::LEAST_CACHED;
use super::{Books, InvoiceRow, Ordinal, envelope};
use crate::error::StoreError;
use crate::views::ContractRow;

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

/// What a contract is loaded from.
pub(super) struct Start {
    pub ordinal: Ordinal,
    pub positions: Vec<u64>,
    /// Its abridged state with the number of events in it, to be taken instead of the whole one.
    pub abridged: Option<(usize, Contract)>,
}

impl Books {
    /// The positions of the contract's events; none if it was accepted past the limit.
    pub fn positions(&self, ordinal: Ordinal) -> Result<Vec<u64>, StoreError> {
        let seen = |events: &[u64]| events[..events.partition_point(|at| *at <= self.limit)].to_vec();
        Ok(self.views().contracts.look(&ordinal, |row| seen(&row.events))?.unwrap_or_default())
    }

    /// By any spelling of its number. Of twins that an earlier release let in, only the exact one finds each.
    pub fn find(&self, id: &ContractId) -> Result<Option<Ordinal>, StoreError> {
        let Some(ordinal) = self.views().ordinal_of(id)? else { return Ok(None) };
        Ok(self.sees(ordinal)?.then_some(ordinal))
    }

    /// Whether the contract was accepted by the limit.
    pub(super) fn sees(&self, ordinal: Ordinal) -> Result<bool, StoreError> {
        let is_seen = |row: &ContractRow| row.events.first().is_some_and(|first| *first <= self.limit);
        Ok(self.views().contracts.look(&ordinal, is_seen)? == Some(true))
    }

    pub fn ordinal(&self, id: &ContractId) -> Result<Ordinal, StoreError> {
        if let Some(ordinal) = self.find(id)? {
            return Ok(ordinal);
        }
        let twins = self.numbers_like(id)?;
        if !twins.is_empty() {
            refuse!(
                "unknown-contract",
                "{id} could be any of these contracts: {twins}. Give the number exactly as it is spelt there.",
                "Номер {id} може означати будь-який із договорів: {twins}. Вкажіть номер точно так, як його записано.",
                twins = Text::list(twins)
            );
        }
        refuse!(
            "unknown-contract",
            "There is no contract {id}. `dohovir contract list` shows those that there are.",
            "Договору {id} немає."
        );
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
        self.views().contracts.load(ordinals)?;
        self.replay(
            ordinals.iter().map(|&ordinal| Ok(Start { ordinal, positions: self.positions(ordinal)?, abridged: None })),
        )
    }

    /// Brings each contract from its cached state, if it has one, up to its last event.
    pub(super) fn replay(
        &self,
        starts: impl ExactSizeIterator<Item = Result<Start, StoreError>>,
    ) -> Result<Vec<(Loaded, Contract)>, StoreError> {
        let (mut contracts, mut wanted) = (Vec::with_capacity(starts.len()), Vec::new());
        for start in starts {
            let Start { ordinal, positions, abridged: state } = start?;
            let Some(&first_position) = positions.first() else { continue };
            let (events, abridged) = (positions.len(), state.is_some());
            let state = if abridged || events < LEAST_CACHED { state } else { self.whole_state(ordinal, events)? };
            let (cached_events, contract) = state.unwrap_or_default();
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
}

fn contract_event(line: &[u8]) -> Result<(u64, ContractEvent), StoreError> {
    let (position, day, happened) = envelope::dated(line)?;
    Ok((position, ContractEvent { day, happened }))
}
