//! The day's run over all contracts.
//!
//! It goes chunk by chunk: decide on all cores without the write lock, then take the lock, check that nothing the
//! decisions read has changed, and commit. A run that is killed keeps its finished chunks, and several processes
//! share a run by claiming chunks.

use std::time::Duration;

use dohovir_domain::{Blocked, ContractId, Day, Days, Decision, Facts, Happened, Money};
use dohovir_store::{Books, Event, Loaded, Notes, OfficeEvent, Ordinal, Visit, Writing};

use super::chunk::{decide, decide_again_if_stale, is_first_of_month, pace_on};
use crate::catalog;
use crate::deciding::many::free;
use crate::deciding::story::Story;
use crate::failure::Failure;
use crate::inquiry::CHUNK;
use crate::office::{Occasion, Office, Progress};

const CLAIM_RETRY: Duration = Duration::from_millis(20);

pub(super) struct Run<'a> {
    office: &'a Office,
    occasion: &'a Occasion,
    /// As of this run's last commit, or of a later one.
    books: Books,
    /// A dry run holds the lock throughout, and commits nothing.
    rehearsal: Option<Writing>,
    /// Of the day that is being run.
    passed_over: Vec<ContractId>,
    parked: Vec<Failure>,
    done: Done,
}

#[derive(Default)]
pub(super) struct Done {
    pub story: Story,
    pub events: usize,
    pub invoices: usize,
    pub billed: Money,
    /// Of the last day that was run.
    pub blocked: Vec<Blocked>,
    pub notes: Notes,
}

impl<'a> Run<'a> {
    pub fn start(office: &'a Office, occasion: &'a Occasion) -> Result<Run<'a>, Failure> {
        let rehearsal = occasion.dry_run.then(|| office.lock(occasion, None)).transpose()?;
        let books = rehearsal.as_ref().map_or_else(|| office.store.read(), |writing| Ok(writing.books.frozen()))?;
        Ok(Run {
            office,
            occasion,
            books,
            rehearsal,
            passed_over: Vec::new(),
            parked: Vec::new(),
            done: Done::default(),
        })
    }

    pub fn books(&self) -> &Books {
        &self.books
    }

    /// Does what is due on each of the days, in order: for all contracts, or for the `only` one.
    pub fn through(mut self, days: Days, only: Option<Ordinal>, progress: Progress<'_>) -> Result<Done, Failure> {
        if !self.books.catalog().built_in_news()?.is_empty() {
            self.commit(|books| catalog::append(books, days.from, books.catalog().built_in_news()?))?;
        }
        for (day, done) in days.iter().zip(0..) {
            let contracts = u64::from(self.books.root().contracts);
            self.day(day, only, &|visited, _| progress(done * contracts + visited, days.count() as u64 * contracts))?;
        }
        self.take_notes();
        Ok(self.done)
    }

    fn day(&mut self, day: Day, only: Option<Ordinal>, progress: Progress<'_>) -> Result<(), Failure> {
        (self.done.blocked, self.passed_over) = Default::default();
        self.refresh()?;
        let (started, ordinals) = (self.books.position(), only.map_or_else(|| self.books.ordinals(), |one| vec![one]));
        let mut chunks: Vec<&[Ordinal]> = ordinals.chunks(CHUNK).collect();
        let mut visited = 0;
        // A chunk that another process has claimed is looked at again afterwards: that process may have died.
        while !chunks.is_empty() {
            let mut claimed_elsewhere = Vec::new();
            for chunk in chunks {
                if self.chunk(day, chunk)? {
                    visited += chunk.len() as u64;
                    progress(visited, 0);
                } else {
                    claimed_elsewhere.push(chunk);
                }
            }
            chunks = claimed_elsewhere;
            if !chunks.is_empty() {
                std::thread::sleep(CLAIM_RETRY);
            }
        }
        if let Some(first) = self.parked.first() {
            let count = self.parked.len();
            return Err(Failure::Fault(format!(
                "the tick of {day} did all contracts but {count}. The first of those failed: {first}"
            )));
        }
        // The others still have their day to come.
        if only.is_some() { Ok(()) } else { self.note_ran(day, started) }
    }

    fn refresh(&mut self) -> Result<(), Failure> {
        if self.rehearsal.is_none() && self.office.store.link().head()?.position != self.books.position() {
            self.take_notes();
            self.books = self.office.store.read()?;
        }
        Ok(())
    }

    fn take_notes(&mut self) {
        self.done.notes.merge(self.books.take_notes());
    }

    /// Those of the contracts that may have work on the day.
    fn due(&self, day: Day, chunk: &[Ordinal]) -> Result<Vec<Ordinal>, Failure> {
        let (agenda, revision) = (&self.books.views().agenda, self.books.catalog().revision);
        let idle = |visit: &Visit| visit.catalog == revision && visit.day <= day && day < visit.next_work;
        agenda.load(chunk)?;
        let due = |ordinal: &Ordinal| {
            agenda.look(ordinal, idle).map(|idle| (idle != Some(true)).then_some(*ordinal)).transpose()
        };
        Ok(chunk.iter().filter_map(due).collect::<Result<_, _>>()?)
    }

    /// False if another process is at it.
    fn chunk(&mut self, day: Day, chunk: &[Ordinal]) -> Result<bool, Failure> {
        if self.due(day, chunk)?.is_empty() {
            return Ok(true);
        }
        let link = self.office.store.link();
        let name = format!("tick/{}", chunk.first().unwrap_or(&0));
        let claim = if self.rehearsal.is_some() { None } else { link.try_claim(&name)? };
        if claim.is_none() && self.rehearsal.is_none() {
            return Ok(false);
        }
        self.refresh()?;
        let read = self.books.clone();
        let (mut decisions, mut parked) = decide(&read, day, &self.due(day, chunk)?);
        self.commit(|books| {
            if books.position() != read.position() {
                decisions = decide_again_if_stale(&read, books, day, std::mem::take(&mut decisions), &mut parked)?;
            }
            books.record_in_turn((pace_on(day), read.position()), &mut decisions, |books, ordinal, decided| {
                let (mut again, failed) = decide(books, day, &[ordinal]);
                parked.extend(failed);
                *decided = again.pop().unwrap_or_default();
                Ok::<_, Failure>(())
            })?;
            for (loaded, decision) in &decisions {
                if let Some((ordinal, next_work)) = loaded.ordinal.zip(decision.next_work.filter(|next| *next > day)) {
                    books.views().agenda.set(ordinal, Visit { day, next_work, catalog: books.catalog().revision })?;
                }
            }
            Ok(())
        })?;
        self.parked.extend(parked);
        self.books.forget_contracts();
        for (loaded, decision) in &decisions {
            self.count(&read, day, *loaded, decision);
        }
        free(decisions);
        Ok(true)
    }

    fn commit(&mut self, work: impl FnOnce(&mut Books) -> Result<(), Failure>) -> Result<(), Failure> {
        let mut writing = match self.rehearsal.take() {
            Some(writing) => writing,
            None => self.office.lock(self.occasion, Some(&self.books))?,
        };
        let before = writing.books.staged();
        work(&mut writing.books)?;
        self.done.events += writing.books.staged() - before;
        self.take_notes();
        self.books = writing.books.frozen();
        if self.occasion.dry_run {
            self.rehearsal = Some(writing);
            return Ok(());
        }
        Ok(writing.commit()?)
    }

    fn count(&mut self, read: &Books, day: Day, loaded: Loaded, decision: &Decision) {
        self.done.story.add(decision);
        for event in &decision.events {
            if let Happened::InvoiceIssued(invoice) = &event.happened {
                self.done.invoices += 1;
                self.done.billed += invoice.payable.iter().map(|owed| owed.amount).sum();
            }
        }
        let Decision { contract, blocked, .. } = decision;
        let later_this_month = contract.latest_act > day && contract.latest_act.month() == day.month();
        if later_this_month && is_first_of_month(read, day, loaded.first_position, &contract.id) {
            self.passed_over.push(contract.id.clone());
        }
        self.done.blocked.extend_from_slice(blocked);
    }

    /// Records that the day has been run, unless that is known already. Contracts accepted since it began were not seen.
    fn note_ran(&mut self, day: Day, started: u64) -> Result<(), Failure> {
        let mut passed_over = std::mem::take(&mut self.passed_over);
        passed_over.sort();
        let known = |books: &Books| {
            let root = books.root();
            let month_known = root
                .ticks
                .get(&day.month())
                .is_some_and(|(at, listed)| *at > root.last_accepted && *listed == passed_over);
            month_known && root.last_tick >= Some(day) || root.last_accepted > started && !month_known
        };
        if known(&self.books) {
            return Ok(());
        }
        self.commit(|books| match known(books) {
            true => Ok(()),
            false => Ok(books.append(day, Event::Office(OfficeEvent::TickRan { passed_over: passed_over.clone() }))?),
        })
    }
}
