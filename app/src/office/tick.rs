//! The day's run over all contracts.
//!
//! It goes chunk by chunk: decide on all cores without the write lock, then take the lock, check that nothing the
//! decisions read has changed, and commit. A run that is killed keeps its finished chunks, and several processes
//! share a run by claiming chunks.

use std::time::Duration;

use dohovir_domain::{Action, Blocked, Contract, ContractId, Day, Days, Decision, Facts, Happened, Money, refuse, say};
use dohovir_store::{Books, Event, Loaded, Notes, OfficeEvent, Ordinal, Pace, Visit, Writing};
use rayon::prelude::*;

use super::contracts::{BATCH, CHUNK, free};
use super::outcome::Story;
use super::{Office, Outcome, Progress, Request, catalog, first_answer};
use crate::failure::Failure;

/// A month is billed within so many days of the next.
const CLOSING_DAYS: u32 = 5;
const CLAIM_RETRY: Duration = Duration::from_millis(20);
/// An answer in words names so many blocked invoices. Its JSON has them all.
const MOST_NAMED: usize = 30;

struct Run<'a> {
    office: &'a Office,
    request: &'a Request,
    /// As of this run's last commit, or of a later one.
    books: Books,
    /// A dry run holds the lock throughout, and commits nothing.
    rehearsal: Option<Writing>,
    story: Story,
    events: usize,
    invoices: usize,
    billed: Money,
    /// Of the day that is being run.
    blocked: Vec<Blocked>,
    passed_over: Vec<ContractId>,
    parked: Vec<Failure>,
    notes: Notes,
}

impl Office {
    /// Does what is due on each day from `from` through the request's day.
    pub fn tick(&self, request: &Request, from: Option<Day>, progress: Progress<'_>) -> Result<Outcome, Failure> {
        // A look ahead ticks each day up to it, as the scheduler will.
        let days = Days { from: from.unwrap_or(request.day.min(self.today())), until: request.day };
        self.require_come(request, days.until)?;
        if days.count() == 0 {
            refuse!(
                "empty-period",
                "--from {from} is after the day of the tick, {until}.",
                "Початок {from:#} пізніший за день розрахунку {until:#}.",
                from = days.from,
                until = days.until
            );
        }
        let rehearsal = request.dry_run.then(|| self.lock(request, None)).transpose()?;
        let books = rehearsal.as_ref().map_or_else(|| self.store.read(), |writing| Ok(writing.books.frozen()))?;
        if let Some(first) = first_answer(&books, request)? {
            return Ok(first);
        }
        let mut run = Run::new(self, request, books, rehearsal);
        if !run.books.catalog().built_in_news()?.is_empty() {
            run.commit(|books| catalog::append(books, days.from, books.catalog().built_in_news()?))?;
        }
        for (day, done) in days.iter().zip(0..) {
            let contracts = u64::from(run.books.root().contracts);
            run.day(day, &|visited, _| progress(done * contracts + visited, days.count() as u64 * contracts))?;
        }
        let outcome = run.outcome(days);
        if request.key.is_some() { self.write(request, |_| Ok(outcome)) } else { Ok(outcome) }
    }
}

impl<'a> Run<'a> {
    fn new(office: &'a Office, request: &'a Request, books: Books, rehearsal: Option<Writing>) -> Run<'a> {
        let (story, billed) = (Story::default(), Money::ZERO);
        let (blocked, passed_over, parked, notes) = Default::default();
        Run {
            office,
            request,
            books,
            rehearsal,
            story,
            events: 0,
            invoices: 0,
            billed,
            blocked,
            passed_over,
            parked,
            notes,
        }
    }

    fn day(&mut self, day: Day, progress: Progress<'_>) -> Result<(), Failure> {
        (self.blocked, self.passed_over) = Default::default();
        self.refresh()?;
        let (started, ordinals) = (self.books.position(), self.books.ordinals());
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
        self.note_ran(day, started)
    }

    fn refresh(&mut self) -> Result<(), Failure> {
        if self.rehearsal.is_none() && self.office.store.link().head()?.position != self.books.position() {
            self.take_notes();
            self.books = self.office.store.read()?;
        }
        Ok(())
    }

    fn take_notes(&mut self) {
        self.notes.merge(self.books.take_notes());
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
            books.record_at(pace_on(day), &mut decisions)?;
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
            None => self.office.lock(self.request, Some(&self.books))?,
        };
        let before = writing.books.position();
        work(&mut writing.books)?;
        self.events += (writing.books.position() - before) as usize;
        self.take_notes();
        self.books = writing.books.frozen();
        if self.request.dry_run {
            self.rehearsal = Some(writing);
            return Ok(());
        }
        Ok(writing.commit()?)
    }

    fn count(&mut self, read: &Books, day: Day, loaded: Loaded, decision: &Decision) {
        self.story.add(decision);
        for event in &decision.events {
            if let Happened::InvoiceIssued(invoice) = &event.happened {
                self.invoices += 1;
                self.billed += invoice.payable.iter().map(|owed| owed.amount).sum();
            }
        }
        let Decision { contract, blocked, .. } = decision;
        let later_this_month = contract.latest_act > day && contract.latest_act.month() == day.month();
        if later_this_month && is_first_of_month(read, day, loaded, contract) {
            self.passed_over.push(contract.id.clone());
        }
        self.blocked.extend_from_slice(blocked);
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

    fn outcome(mut self, days: Days) -> Outcome {
        self.take_notes();
        let Run { request, story, events, invoices, billed, blocked, notes, .. } = self;
        let waiting = blocked.len();
        let mut outcome = Outcome::default().with("from", days.from).with("until", days.until).telling(story, true);
        outcome.said.push(match invoices {
            0 => say!("Tick of {days}: no invoice to issue.", "Розрахунок за {days:#}: нових рахунків немає."),
            _ => say!(
                "Tick of {days}: {invoices} invoice(s), adding {billed} UAH to pay.",
                "Розрахунок за {days:#}: рахунків — {invoices}, до сплати додано {billed:#} грн."
            ),
        });
        outcome.said.extend(blocked.iter().take(MOST_NAMED).map(
            |Blocked { contract, month, invoice, reason, .. }| {
                let month = month.map(|month| say!(", {month}", ", {month:#}")).unwrap_or_default();
                say!(
                    "Waiting: {contract}, {invoice}{month}: {reason}.",
                    "Очікує: {contract}, {invoice:#}{month:#}: {reason:#}."
                )
            },
        ));
        let more = waiting.saturating_sub(MOST_NAMED);
        outcome.said.extend(
            (more > 0)
                .then(|| say!("… and {more} more are waiting; --json lists all.", "… та інші, що очікують: {more}.")),
        );
        outcome.next = (invoices > 0).then(|| "invoice list".into());
        outcome.count(events, request.dry_run);
        outcome.with("invoices", invoices).with("blocked", blocked).noting(notes)
    }
}

fn pace_on(day: Day) -> Pace {
    if day.day_of_month() > CLOSING_DAYS { Pace::Leisurely } else { Pace::Hurried }
}

fn is_first_of_month(books: &Books, day: Day, loaded: Loaded, contract: &Contract) -> bool {
    let root = books.root();
    root.ticks
        .get(&day.month())
        .is_none_or(|(at, passed_over)| *at < loaded.first_position || passed_over.binary_search(&contract.id).is_ok())
}

/// One contract's failure parks that contract, not the run.
fn decide(books: &Books, day: Day, ordinals: &[Ordinal]) -> (Vec<(Loaded, Decision)>, Vec<Failure>) {
    let tick = |loaded: Loaded, contract: Contract| {
        let (id, first_of_month) = (contract.id.clone(), is_first_of_month(books, day, loaded, &contract));
        let decision = contract.decide(day, &Action::Tick { first_of_month }, books);
        decision.map_err(|stop| Failure::Fault(format!("{id}: {stop}")))
    };
    let tick = |state| books.decide_on(state, tick);
    let batch = |batch: &[Ordinal]| -> Vec<Result<(Loaded, Decision), Failure>> {
        let with_sites = |contracts: Vec<(Loaded, Contract)>| {
            let sites = contracts.iter().flat_map(|(_, contract)| &contract.sites);
            books.views().sites.load(sites.map(|listed| &listed.site.eic)).map(|()| contracts)
        };
        match books.contracts_to_decide(batch, pace_on(day)).and_then(with_sites) {
            Ok(contracts) => contracts.into_iter().map(tick).collect(),
            Err(_) => batch.iter().map(|ordinal| tick(books.contract(*ordinal)?)).collect(),
        }
    };
    let results = if ordinals.len() > BATCH {
        ordinals.par_chunks(BATCH).flat_map_iter(batch).collect()
    } else {
        batch(ordinals)
    };
    let (mut decisions, mut parked) = (Vec::with_capacity(ordinals.len()), Vec::new());
    for result in results {
        match result {
            Ok(decision) => decisions.push(decision),
            Err(failure) => parked.push(failure),
        }
    }
    (decisions, parked)
}

/// Others have written since `read`. A decision stands if its contract, its sites and the catalog are untouched.
fn decide_again_if_stale(
    read: &Books,
    now: &Books,
    day: Day,
    decisions: Vec<(Loaded, Decision)>,
    parked: &mut Vec<Failure>,
) -> Result<Vec<(Loaded, Decision)>, Failure> {
    let (views, seen) = (now.views(), read.position());
    views.contracts.load(decisions.iter().filter_map(|(loaded, _)| loaded.ordinal.as_ref()))?;
    // Other workers' ticks bring no volumes, and the sites' pages are many to read under the lock.
    let has_new_volumes = now.root().last_volumes > seen;
    if has_new_volumes {
        let sites = decisions.iter().flat_map(|(_, decision)| &decision.contract.sites);
        views.sites.load(sites.map(|listed| &listed.site.eic))?;
    }
    let (mut kept, mut stale) = (Vec::new(), Vec::new());
    for (loaded, decision) in decisions {
        let Some(ordinal) = loaded.ordinal else { continue };
        let mut untouched = now.catalog().revision <= seen
            && views.contracts.look(&ordinal, |row| row.events.len())? == Some(loaded.events);
        for listed in decision.contract.sites.iter().filter(|_| has_new_volumes) {
            let latest = views.sites.look(&listed.site.eic, |row| {
                row.readings.last().into_iter().chain(row.plans.last()).map(|block| block.1).max()
            })?;
            untouched &= latest.flatten().is_none_or(|latest| latest <= seen);
        }
        if untouched { kept.push((loaded, decision)) } else { stale.push(ordinal) }
    }
    let (again, failed) = decide(now, day, &stale);
    parked.extend(failed);
    kept.extend(again);
    kept.sort_by_key(|(loaded, _)| loaded.ordinal);
    Ok(kept)
}
