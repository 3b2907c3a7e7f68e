//! Proves one contract from its events: its cached states, and every invoice.

use std::sync::Arc;

use dohovir_domain::{
    Action, Catalog, Contract, Facts, Happened, Invoice, InvoiceNumber, RULES_REVISION, Standing, Stop,
};
use dohovir_store::{Books, Ordinal};

use crate::failure::Failure;

/// The views as the events imply them.
pub(super) struct Rebuilt {
    pub books: Books,
    /// After each change to it.
    pub catalogs: Vec<Arc<Catalog>>,
}

#[derive(Default)]
pub(super) struct Checked {
    pub invoices: usize,
    pub under_older_rules: Vec<InvoiceNumber>,
    /// The first, with the position of its event.
    pub fault: Option<(u64, String)>,
}

impl Rebuilt {
    fn as_of(&self, position: u64) -> Books {
        let known = self.catalogs.partition_point(|catalog| catalog.revision <= position);
        self.books.with_catalog(
            position,
            known.checked_sub(1).and_then(|at| self.catalogs.get(at)).cloned().unwrap_or_default(),
        )
    }

    pub fn check_contract(&self, stored: &Books, ordinal: Ordinal) -> Result<Checked, Failure> {
        let events = self.books.events(ordinal)?;
        let whole = stored.whole_state(ordinal, events.len())?;
        let abridged = stored.abridged_state(ordinal, (0, events.len()))?;
        let (mut contract, mut checked) = (Contract::default(), Checked::default());
        let found = |position: u64, fault: String| Ok(Checked { fault: Some((position, fault)), ..Checked::default() });
        for ((position, event), count) in events.into_iter().zip(1..) {
            if let Happened::InvoiceIssued(invoice) = &event.happened {
                let (before, id, number) = (self.as_of(position - 1), contract.id.clone(), invoice.number);
                let standing = Standing::new(contract, &before, invoice.issued)?;
                match mismatch(invoice, standing.draft_under(invoice.rules, invoice.month, &invoice.purpose))? {
                    Some(_) if is_earlier_revision(invoice.rules, RULES_REVISION) => {
                        checked.under_older_rules.push(number)
                    }
                    Some(how) => {
                        return found(
                            position,
                            format!(
                                "the invoice {number} of {id} (event {position}) does not follow from its inputs: {how}"
                            ),
                        );
                    }
                    None => {}
                }
                (contract, checked.invoices) = (standing.contract, checked.invoices + 1);
            }
            contract.evolve(event);
            let abridged = abridged.iter().find(|(events, _)| *events == count);
            if whole.as_ref().is_some_and(|(events, state)| *events == count && *state != contract)
                || abridged.map_or(Ok(false), |(_, state)| state.misstates(&contract, &self.books))?
            {
                return found(
                    position,
                    format!(
                        "the cached state of {} at event {position} is not what its events give. `dohovir audit rebuild` mends it",
                        contract.id
                    ),
                );
            }
        }

        let visit = stored.views().agenda.get(&ordinal)?.filter(|visit| visit.catalog == self.books.catalog().revision);
        if let Some(last_idle) = visit.map(|visit| visit.next_work - 1) {
            let id = contract.id.clone();
            if !contract.decide(last_idle, &Action::Tick { first_of_month: false }, &self.books)?.events.is_empty() {
                return found(
                    u64::MAX,
                    format!(
                        "ticks would pass over {id} through {last_idle}, though it has work. `dohovir audit rebuild` mends it"
                    ),
                );
            }
        }
        Ok(checked)
    }
}

/// How an invoice differs from itself worked out again.
fn mismatch(stored: &Invoice, again: Result<Option<Invoice>, Stop>) -> Result<Option<String>, Failure> {
    Ok(match again {
        Ok(Some(again)) if again.lines != stored.lines || again.vat != stored.vat => {
            let line = stored.lines.iter().zip(&again.lines).find(|(billed, right)| billed != right);
            let line = line.map(|(billed, right)| {
                format!("; its {} line is {}, and should be {}", billed.item, billed.amount, right.amount)
            });
            Some(format!(
                "it totals {}, and should total {}{}",
                stored.total(),
                again.total(),
                line.unwrap_or_default()
            ))
        }
        Ok(Some(again)) => (!again.bills_as(stored)).then(|| "its totals, due dates or pinned inputs differ".into()),
        Ok(None) => Some("there was nothing to bill".into()),
        Err(Stop::Unreadable(fault)) => return Err(Failure::Fault(fault)),
        Err(stop) => Some(stop.to_string()),
    })
}

/// Revisions count from 1, so a lower number excuses nothing.
fn is_earlier_revision(stated: u16, today: u16) -> bool {
    (1..today).contains(&stated)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_revision_that_was_released_is_an_earlier_one() {
        assert_eq!(
            [0, 1, 2, 3, 4].map(|stated| super::is_earlier_revision(stated, 3)),
            [false, true, true, false, false]
        );
    }
}
