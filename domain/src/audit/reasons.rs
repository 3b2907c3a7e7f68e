//! Says how an event differs from what the rules give.

use super::attempts::{Attempt, actions_behind};
use crate::contract::event::{ContractEvent, Happened};
use crate::contract::state::Contract;
use crate::invoice::Invoice;
use crate::stop::Stop;
use crate::versioned::Versioned;

/// An event that the rules could not have decided.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    /// Its place among those that were given.
    pub at: usize,
    pub why: String,
}

/// An invoice gets its number from the store, and not from the rules.
pub(super) fn is_same(given: &ContractEvent, recorded: &ContractEvent) -> bool {
    if let (Happened::InvoiceIssued(one), Happened::InvoiceIssued(other)) = (&given.happened, &recorded.happened) {
        return given.day == recorded.day && one.rules == other.rules && Invoice::clone(one).bills_as(other);
    }
    given == recorded
}

/// The store sees that numbers run on within their year, and this that the year is the right one.
pub(super) fn misnumbered(at: usize, event: &ContractEvent) -> Option<Breach> {
    let Happened::InvoiceIssued(invoice) = &event.happened else { return None };
    (i32::from(invoice.number.year()) != invoice.issued.year())
        .then(|| Breach { at, why: format!("its number is of another year than its day, {}", invoice.issued) })
}

/// A guess at a command that did not give the recorded events.
pub(super) struct Miss {
    /// Where its events would start, and where they part from the recorded ones.
    pub(super) start: usize,
    pub(super) at: usize,
    pub(super) attempt: Attempt,
    pub(super) decided: Result<Vec<ContractEvent>, Stop>,
}

impl Miss {
    pub(super) fn says_more_than(&self, other: &Miss, events: &[ContractEvent]) -> bool {
        self.nearness(events) > other.nearness(events)
    }

    fn nearness(&self, events: &[ContractEvent]) -> (usize, bool, bool) {
        let recorded = events.get(self.at);
        let is_alike = (self.given().zip(recorded))
            .is_some_and(|(given, recorded)| given.happened.type_name() == recorded.happened.type_name());
        let is_its_own = recorded.zip(self.attempt.action.as_ref()).is_some_and(|(recorded, action)| {
            recorded.day == self.attempt.day
                && actions_behind(&recorded.happened, &Contract::default()).contains(action)
        });
        (self.at, is_its_own, is_alike)
    }

    /// What the rules give in the place of the recorded event.
    fn given(&self) -> Option<&ContractEvent> {
        self.decided.as_ref().ok()?.get(self.at - self.start)
    }

    /// `contract` is the state after all the events.
    pub(super) fn breach(&self, events: &[ContractEvent], contract: &Contract) -> Breach {
        let why = match (&self.decided, self.given(), events.get(self.at)) {
            (Err(stop), ..) => format!("the rules refuse it: {stop}"),
            (Ok(_), None, _) => "on what was known then, no command would have recorded it".into(),
            (Ok(_), Some(given), None) => {
                format!("its command also gives this, which is missing: {}", told(given, contract))
            }
            (Ok(_), Some(given), Some(recorded)) => match (&given.happened, &recorded.happened) {
                (Happened::InvoiceIssued(right), Happened::InvoiceIssued(billed))
                    if (right.month, &right.purpose) == (billed.month, &billed.purpose) =>
                {
                    invoice_difference(billed, right)
                }
                _ => format!("in its place the rules give: {}", told(given, contract)),
            },
        };
        Breach { at: self.at.min(events.len().saturating_sub(1)), why }
    }
}

fn told(event: &ContractEvent, contract: &Contract) -> String {
    let words = if let Happened::InvoiceIssued(invoice) = &event.happened {
        format!("An invoice, {}, {}: {} UAH.", invoice.purpose.words(), invoice.month, invoice.total())
    } else {
        event.happened.words(contract).en
    };
    format!("{} of {}. {words}", event.happened.type_name(), event.day)
}

pub(super) fn invoice_difference(billed: &Invoice, right: &Invoice) -> String {
    if billed.lines != right.lines || billed.total() != right.total() {
        let line = billed.lines.iter().zip(&right.lines).find(|(billed, right)| billed != right);
        let line = line.map(|(billed, right)| {
            format!("; its {} line is {}, and should be {}", billed.item, billed.amount, right.amount)
        });
        format!("it totals {}, and should total {}{}", billed.total(), right.total(), line.unwrap_or_default())
    } else if billed.due != right.due {
        format!("it is due by {}, and should be by {}", billed.due, right.due)
    } else {
        "its days, sums or pinned inputs differ".into()
    }
}
