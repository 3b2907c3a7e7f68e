//! Proves the store from its events alone: the chain, the views, the cached states and every invoice.

use std::sync::Arc;

use dohovir_domain::{
    Action, Catalog, Contract, Facts, Happened, Invoice, InvoiceNumber, RULES_REVISION, Standing, Stop, say,
};
use dohovir_store::{Books, Ordinal, stated_hash};
use rayon::prelude::*;
use serde::Serialize;

use super::contracts::{BATCH, CHUNK};
use super::{Office, Outcome, Progress, Request};
use crate::failure::Failure;

#[derive(Clone, Debug, Default, Serialize)]
pub struct AuditReport {
    pub events: u64,
    pub contracts: u32,
    pub invoices: usize,
    pub head: String,
    /// The position of the event that has the hash given with `--head`.
    pub noted_head_position: Option<u64>,
    /// Invoices of an earlier revision of the rules, which today's would work out otherwise.
    pub under_older_rules: Vec<InvoiceNumber>,
}

/// The views as the events imply them.
struct Rebuilt {
    books: Books,
    /// After each change to it.
    catalogs: Vec<Arc<Catalog>>,
}

fn difference(failure: Failure) -> Failure {
    Failure::Difference(failure.to_string())
}

impl Office {
    pub fn verify(
        &self,
        request: &Request,
        noted_head: Option<&str>,
        progress: Progress<'_>,
    ) -> Result<AuditReport, Failure> {
        let link = self.store.link();
        link.scrub()?;
        let mut rebuilt = Rebuilt { books: Books::blank(link), catalogs: Vec::new() };
        let mut report = AuditReport::default();
        let mut follow = |rebuilt: &mut Rebuilt| -> Result<(), Failure> {
            let head = link.head()?.position;
            link.each_stretch(rebuilt.books.position(), head, |lines| {
                let start = rebuilt.books.position() + 1;
                rebuilt.catalogs.extend(rebuilt.books.follow(lines).map_err(|error| difference(error.into()))?);
                let noted = |line: &Vec<u8>| {
                    noted_head
                        .zip(stated_hash(line))
                        .is_some_and(|(noted, hash)| noted.as_bytes().eq_ignore_ascii_case(&hash))
                };
                report.noted_head_position =
                    report.noted_head_position.or(lines.iter().position(noted).map(|at| start + at as u64));
                progress(rebuilt.books.position(), 2 * head);
                Ok(())
            })
        };
        follow(&mut rebuilt)?;

        // The views are compared under the lock, so that both sides stand at one event.
        let writing = self.lock(request, None)?;
        follow(&mut rebuilt)?;
        let (stored, ordinals) = (writing.books.frozen(), rebuilt.books.ordinals());
        if let Some(view) = rebuilt.books.first_difference_from(&stored)? {
            return Err(Failure::Difference(format!(
                "the stored view of {view} is not what the events give. `dohovir audit rebuild` mends it"
            )));
        }
        stored.views().agenda.load(&ordinals)?;
        drop(writing);

        if let Some(noted) = noted_head.filter(|_| report.noted_head_position.is_none()) {
            return Err(Failure::Difference(format!(
                "no event has the hash {noted}: the history noted then is not the start of this one"
            )));
        }
        let root = rebuilt.books.root().clone();
        let mut faults: Vec<(u64, String)> = Vec::new();
        for (chunk, done) in ordinals.chunks(CHUNK).zip(1..) {
            let check = |ordinal: &Ordinal| rebuilt.check_contract(&stored, *ordinal);
            for checked in chunk.par_iter().with_min_len(BATCH).map(check).collect::<Result<Vec<_>, _>>()? {
                report.invoices += checked.invoices;
                report.under_older_rules.extend(checked.under_older_rules);
                faults.extend(checked.fault);
            }
            stored.forget_contracts();
            let all = ordinals.len().div_ceil(CHUNK) as u64;
            progress(all + done, 2 * all);
        }
        match faults.into_iter().min() {
            Some((_, fault)) => Err(Failure::Difference(fault)),
            None => Ok(AuditReport { events: root.position, contracts: root.contracts, head: root.hash, ..report }),
        }
    }

    pub fn rebuild_views(&self, request: &Request) -> Result<Outcome, Failure> {
        if !request.dry_run {
            self.lock(request, None)?.rebuild_views()?;
        }
        let events = self.store.read()?.position();
        let said = say!(
            "The views are built again from {events} events.",
            "Подання наново побудовано з подій (кількість — {events})."
        );
        Ok(Outcome::saying(said).with("dry_run", request.dry_run))
    }
}

#[derive(Default)]
struct Checked {
    invoices: usize,
    under_older_rules: Vec<InvoiceNumber>,
    /// The first, with the position of its event.
    fault: Option<(u64, String)>,
}

impl Rebuilt {
    fn as_of(&self, position: u64) -> Books {
        let known = self.catalogs.partition_point(|catalog| catalog.revision <= position);
        self.books.with_catalog(
            position,
            known.checked_sub(1).and_then(|at| self.catalogs.get(at)).cloned().unwrap_or_default(),
        )
    }

    fn check_contract(&self, stored: &Books, ordinal: Ordinal) -> Result<Checked, Failure> {
        let events = self.books.events(ordinal)?;
        let whole = stored.whole_state(ordinal, events.len())?;
        let abridged = stored.abridged_state(ordinal, (0, events.len()))?;
        let (mut contract, mut checked) = (Contract::default(), Checked::default());
        let found = |position: u64, fault: String| Ok(Checked { fault: Some((position, fault)), ..Checked::default() });
        for ((position, event), count) in events.into_iter().zip(1..) {
            if let Happened::InvoiceIssued(invoice) = &event.happened {
                let (before, id, number) = (self.as_of(position - 1), contract.id.clone(), invoice.number);
                let standing = Standing::new(contract, &before, invoice.issued)?;
                match mismatch(invoice, standing.draft(invoice.month, &invoice.purpose))? {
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
