//! The contract as a cqrs-es aggregate. The decisions themselves are plain functions.

use std::sync::Arc;

use cqrs_es::event_sink::EventSink;
use cqrs_es::{Aggregate, DomainEvent};

use crate::contract::action::Action;
use crate::contract::event::ContractEvent;
use crate::contract::state::Contract;
use crate::inputs::Facts;
use crate::stop::Stop;
use crate::time::Day;
use crate::versioned::Versioned;

/// An action on a business day.
#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub day: Day,
    pub action: Action,
}

impl Aggregate for Contract {
    const TYPE: &'static str = "contract";
    type Command = Command;
    type Event = ContractEvent;
    type Error = Stop;
    type Services = Arc<dyn Facts>;

    async fn handle(&mut self, command: Command, facts: &Arc<dyn Facts>, sink: &EventSink<Self>) -> Result<(), Stop> {
        let decision = self.clone().decide(command.day, &command.action, facts.as_ref())?;
        for event in decision.events {
            sink.write(event, self).await;
        }
        Ok(())
    }

    fn apply(&mut self, event: ContractEvent) {
        self.evolve(event);
    }
}

impl DomainEvent for ContractEvent {
    fn event_type(&self) -> String {
        self.happened.type_name().into()
    }

    fn event_version(&self) -> String {
        self.happened.version().to_string()
    }
}
