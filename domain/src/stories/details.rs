//! The consumer's details, or the end of its distribution contract, change.

use super::change_terms::follow_new_versions;
use super::criteria::require_consumer;
use super::holding::unless_sites_are_taken;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_latest, require_nothing_rests_on, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::parties::Consumer;
use crate::text::Text;
use crate::time::Day;

pub(crate) fn change_consumer(deciding: &mut Deciding<'_>, consumer: Box<Consumer>) -> Result<(), Halt> {
    if *consumer == deciding.contract.consumer {
        return Ok(());
    }
    if consumer.code != deciding.contract.consumer.code {
        refuse!(
            "other-consumer",
            "Another code is another consumer, who needs a contract of their own. If the code was mistyped, add --correct and --reason.",
            "Інший код означає іншого споживача, якому потрібен власний договір. Якщо в коді описка, позначте зміну як виправлення помилки та вкажіть причину."
        );
    }
    if consumer.household {
        require_consumer(deciding.offer()?, &consumer)?;
    }
    require_latest(deciding)?;
    deciding.record(Happened::ConsumerChanged { consumer })
}

pub(crate) fn change_distribution_contract(deciding: &mut Deciding<'_>, until: Option<Day>) -> Result<(), Halt> {
    if until == deciding.contract.distribution_until {
        return Ok(());
    }
    require_running(deciding)?;
    let [old, new] = [deciding.contract.distribution_until, until].map(|until| until.unwrap_or(Day::LAST));
    require_nothing_rests_on(deciding, old.min(new) + 1)?;
    unless_sites_are_taken(deciding, |deciding| {
        deciding.record(Happened::DistributionContractChanged { until })?;
        follow_new_versions(deciding)
    })
}

pub(crate) struct ConsumerChanged<'e> {
    pub(crate) consumer: &'e Consumer,
}

impl StoryEvent for ConsumerChanged<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::ChangeConsumer(Box::new(self.consumer.clone())))]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.consumer = self.consumer.clone();
    }

    fn words(&self, _: &Contract) -> Text {
        say!("The details of {name} are changed.", "Змінено реквізити споживача {name}.", name = self.consumer.name)
    }
}

pub(crate) struct DistributionContractChanged {
    pub(crate) until: Option<Day>,
}

impl StoryEvent for DistributionContractChanged {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::ChangeDistributionContract { until: self.until })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.distribution_until = self.until;
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { until } = *self;
        match until {
            Some(until) => {
                say!("The distribution contract runs until {until}.", "Договір про розподіл діє по {until:#}.")
            }
            None => say!("The distribution contract has no end.", "Договір про розподіл безстроковий."),
        }
    }
}
