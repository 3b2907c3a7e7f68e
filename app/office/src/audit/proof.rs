//! Proves one contract: each of its events, and its cached states.

use dohovir_domain::audit::{
    Breach, InvoiceProof, Recorded, broken_invariants, earlier_breaches, first_breach, prove_invoice,
};
use dohovir_domain::{Action, Blocked, Contract, ContractEvent, ContractId, Day, Facts, Happened};
use dohovir_store::{Books, Event, Ordinal};

use super::findings::{BrokenRule, DueInvoice, Findings, Unsettled};
use super::rebuilt::{Rebuilt, broken};
use crate::billing::chunk::is_first_of_month;
use crate::failure::Failure;

/// `stored` has the caches, and `day` is the one on which invoices are due.
pub(super) fn prove(rebuilt: &Rebuilt, stored: &Books, ordinal: Ordinal, day: Day) -> Result<Findings, Failure> {
    let (positions, events): (Vec<u64>, Vec<ContractEvent>) = rebuilt.books.events(ordinal)?.into_iter().unzip();
    let id = rebuilt.books.views().contracts.look(&ordinal, |row| row.id.clone())?.unwrap_or_default();
    let whole = stored.whole_state(ordinal, events.len())?;
    let abridged = stored.abridged_state(ordinal, (0, events.len()))?;
    let mut proof = Proof { rebuilt, id, contract: Contract::default(), findings: Findings::default() };

    let (mut events, mut folded) = (events.into_iter(), 0);
    for commit in positions.chunk_by(|one, next| one + 1 == *next && !rebuilt.trail.starts_commit(*next)) {
        let events: Vec<ContractEvent> = events.by_ref().take(commit.len()).collect();
        proof.hold_to_rules(commit, &events)?;
        for (&position, event) in commit.iter().zip(events) {
            proof.fold(position, event)?;
            folded += 1;
            let (contract, abridged) = (&proof.contract, abridged.iter().find(|(events, _)| *events == folded));
            if whole.as_ref().is_some_and(|(events, state)| *events == folded && state != contract)
                || abridged.map_or(Ok(false), |(_, state)| state.misstates(contract, &rebuilt.books))?
            {
                let what = format!("the cached state of {} at event {position} is not what its events give", proof.id);
                proof.cache_differs(position, &what);
            }
        }
        // What comes after a forged event is decided on a state that never was.
        if proof.findings.difference.is_some() {
            return Ok(proof.findings);
        }
    }
    let broken = broken_invariants(&proof.contract, &rebuilt.books, day)?.into_iter();
    proof.findings.unsettled.extend(broken.map(|message| Unsettled { contract: proof.id.clone(), message }));
    proof.look_ahead(stored, ordinal, positions.first().copied().unwrap_or_default(), day)
}

struct Proof<'a> {
    rebuilt: &'a Rebuilt,
    id: ContractId,
    /// By the events that are proved so far.
    contract: Contract,
    findings: Findings,
}

impl Proof<'_> {
    fn is_under_todays_rules(&self, position: u64) -> bool {
        self.rebuilt.rules_since.is_some_and(|since| since < position)
    }

    fn broken(&self, position: u64, event: &ContractEvent, why: &str) -> BrokenRule {
        broken(position, &Event::Contract(self.id.clone(), event.happened.clone()), why)
    }

    fn hold_to_rules(&mut self, positions: &[u64], events: &[ContractEvent]) -> Result<(), Failure> {
        let (Some(&first), Some(&last)) = (positions.first(), positions.last()) else { return Ok(()) };
        let Rebuilt { books, trail, .. } = self.rebuilt;
        let facts = trail.before(books, first..=last);
        let recorded =
            Recorded { before: &self.contract, events, facts: &facts, ends_the_log: last == books.position() };
        let named = |Breach { at, why }| Some(self.broken(first + at as u64, events.get(at)?, &why));
        if !self.is_under_todays_rules(first) {
            let listed: Vec<BrokenRule> = earlier_breaches(recorded).into_iter().filter_map(named).collect();
            self.findings.before_these_rules.extend(listed);
        } else if let Some(broken) = first_breach(recorded).and_then(named) {
            self.findings.differs(broken);
        }
        facts.require_all_read()
    }

    fn fold(&mut self, position: u64, event: ContractEvent) -> Result<(), Failure> {
        if let Happened::InvoiceIssued(invoice) = &event.happened {
            self.findings.invoices += 1;
            if !self.is_under_todays_rules(position) {
                let facts = self.rebuilt.trail.before(&self.rebuilt.books, position..=position);
                match prove_invoice(&self.contract, invoice, &facts) {
                    InvoiceProof::Stands => {}
                    InvoiceProof::UnderOlderRules => self.findings.under_older_rules.push(invoice.number),
                    InvoiceProof::Differs(how) => self.findings.differs(self.broken(position, &event, &how)),
                }
                facts.require_all_read()?;
            }
        }
        if let Happened::Accepted { application, .. } | Happened::AcceptedWith { application, .. } = &event.happened
            && application.contract != self.id
        {
            let why = format!("its application is for {}", application.contract);
            self.findings.differs(self.broken(position, &event, &why));
        }
        self.contract.evolve(event);
        Ok(())
    }

    fn cache_differs(&mut self, position: u64, what: &str) {
        let message = format!("{what}. `dohovir audit rebuild` mends it");
        self.findings.differs(BrokenRule { position, contract: Some(self.id.clone()), message });
    }

    /// Checks the note by which ticks pass over the contract, and lists what a tick on the day would issue.
    fn look_ahead(mut self, stored: &Books, ordinal: Ordinal, accepted_at: u64, day: Day) -> Result<Findings, Failure> {
        let (books, id) = (&self.rebuilt.books, self.id.clone());
        let visit = stored.views().agenda.get(&ordinal)?.filter(|visit| visit.catalog == books.catalog().revision);
        if let Some(last_idle) = visit.map(|visit| visit.next_work - 1) {
            let idle = self.contract.clone().decide(last_idle, &Action::Tick { first_of_month: false }, books)?;
            if !idle.events.is_empty() {
                let what = format!("ticks would pass over {id} through {last_idle}, though it has work");
                self.cache_differs(u64::MAX, &what);
            }
            if day <= last_idle {
                return Ok(self.findings);
            }
        }
        let first_of_month = is_first_of_month(books, day, accepted_at, &id);
        let tick = self.contract.decide(day, &Action::Tick { first_of_month }, books)?;
        for event in tick.events {
            if let Happened::InvoiceIssued(due) = event.happened {
                let (month, invoice, total) = (Some(due.month), due.purpose.words(), Some(due.total()));
                self.findings.due.push(DueInvoice { contract: id.clone(), month, invoice, total, waits_for: None });
            }
        }
        self.findings.due.extend(tick.blocked.into_iter().map(
            |Blocked { contract, month, invoice, reason, .. }| DueInvoice {
                contract,
                month,
                invoice,
                total: None,
                waits_for: Some(reason),
            },
        ));
        Ok(self.findings)
    }
}
