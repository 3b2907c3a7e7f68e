//! The books as cqrs-es's event store. Its `commit` appends; the caller's one commit then makes that durable,
//! together with the views and the idempotency key.

use std::collections::HashMap;
use std::error::Error;
use std::sync::Arc;

use cqrs_es::{AggregateContext, AggregateError, CqrsFramework, EventEnvelope, EventStore};
use dohovir_domain::{Command, Contract, ContractEvent, ContractId, Decision, Facts, Stop};
use parking_lot::Mutex;

use super::{Books, Loaded};
use crate::error::StoreError;

struct ContractStore {
    books: Books,
    /// cqrs-es gives a command's events to queries only, and the caller wants to tell them.
    appended: Arc<Mutex<Decision>>,
}

struct LoadedContract {
    loaded: Loaded,
    contract: Contract,
}

impl AggregateContext<Contract> for LoadedContract {
    fn aggregate(&mut self) -> &mut Contract {
        &mut self.contract
    }
}

fn failed(cause: impl Error + Send + Sync + 'static) -> AggregateError<Stop> {
    AggregateError::UnexpectedError(Box::new(cause))
}

fn envelopes(id: &str, before: usize, events: impl IntoIterator<Item = ContractEvent>) -> Vec<EventEnvelope<Contract>> {
    let envelope =
        |(payload, sequence)| EventEnvelope { aggregate_id: id.into(), sequence, payload, metadata: HashMap::new() };
    events.into_iter().zip(before + 1..).map(envelope).collect()
}

impl EventStore<Contract> for ContractStore {
    type AC = LoadedContract;

    async fn load_events(&self, id: &str) -> Result<Vec<EventEnvelope<Contract>>, AggregateError<Stop>> {
        let ordinal = self.books.find(&id.parse::<ContractId>().map_err(failed)?).map_err(failed)?;
        let events = ordinal.map(|ordinal| self.books.events(ordinal)).transpose().map_err(failed)?;
        Ok(envelopes(id, 0, events.into_iter().flatten().map(|(_, event)| event)))
    }

    async fn load_aggregate(&self, id: &str) -> Result<LoadedContract, AggregateError<Stop>> {
        let ordinal = self.books.find(&id.parse::<ContractId>().map_err(failed)?).map_err(failed)?;
        let (loaded, contract) =
            ordinal.map(|ordinal| self.books.contract(ordinal)).transpose().map_err(failed)?.unwrap_or_default();
        Ok(LoadedContract { loaded, contract })
    }

    async fn commit(
        &self,
        events: Vec<ContractEvent>,
        LoadedContract { loaded, contract }: LoadedContract,
        _metadata: HashMap<String, String>,
    ) -> Result<Vec<EventEnvelope<Contract>>, AggregateError<Stop>> {
        let mut decision = Decision::default();
        (decision.contract, decision.events) = (contract, events);
        let mut decisions = [(loaded, decision)];
        self.books.clone().record(&mut decisions).map_err(failed)?;
        let [(_, decision)] = decisions;
        let committed = envelopes(decision.contract.id.as_str(), loaded.events, decision.events.clone());
        *self.appended.lock() = decision;
        Ok(committed)
    }
}

impl Books {
    /// Runs a command on one contract, and appends its events.
    pub fn execute(&mut self, id: &ContractId, command: Command) -> Result<Decision, StoreError> {
        let appended = Arc::<Mutex<Decision>>::default();
        let store = ContractStore { books: self.clone(), appended: appended.clone() };
        let facts: Arc<dyn Facts> = Arc::new(self.clone());
        match pollster::block_on(CqrsFramework::new(store, Vec::new(), facts).execute(id.as_str(), command)) {
            Ok(()) => Ok(std::mem::take(&mut appended.lock())),
            Err(AggregateError::UserError(stop)) => Err(stop.into()),
            Err(other) => Err(StoreError::fault(other)),
        }
    }
}
