//! Deciding on thousands of contracts at once.

use dohovir_domain::{Action, Contract, Day, Decision, Facts, Stop};
use dohovir_files::Place;
use dohovir_store::{Books, Loaded, Ordinal, Pace};
use rayon::prelude::*;

use super::story::Story;
use crate::failure::Failure;
use crate::inquiry::{BATCH, CHUNK};
use crate::magnitude;
use crate::office::Progress;

/// One action of many. `place` is the row that asks for it.
pub(crate) struct Task {
    pub contract: Ordinal,
    pub day: Day,
    pub action: Action,
    pub place: Option<Place>,
}

/// Decides on all cores and appends in order. Gives the story, and how many tasks changed anything.
pub(crate) fn decide_all(
    books: &mut Books,
    mut tasks: Vec<Task>,
    progress: Progress<'_>,
) -> Result<(Story, usize), Failure> {
    tasks.sort_by_key(|task| task.contract);
    let by_contract: Vec<&[Task]> = tasks.chunk_by(|a, b| a.contract == b.contract).collect();
    let (mut story, mut changed) = (Story::default(), 0);
    for (chunk, done) in by_contract.chunks(CHUNK).zip((0..).step_by(CHUNK)) {
        progress(done, by_contract.len() as u64);
        let decide = |batch: &[&[Task]]| -> Result<Vec<(Loaded, Decision)>, Failure> {
            let ordinals: Vec<Ordinal> = batch.iter().map(|tasks| tasks[0].contract).collect();
            let decide_one = |(state, tasks): (_, &&[Task])| {
                let steps = || tasks.iter().map(Task::step);
                books.decide_on(state, |_, contract| decide_each_abridged(contract, books, steps()))
            };
            books.contracts_to_decide(&ordinals, Pace::Hurried)?.into_iter().zip(batch).map(decide_one).collect()
        };
        let batches: Vec<_> = chunk.par_chunks(BATCH).map(decide).collect();
        let mut decisions: Vec<_> = batches.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        books.record_in_turn((Pace::Hurried, books.position()), &mut decisions, |books, ordinal, decided| {
            let (loaded, contract) = books.contract(ordinal)?;
            let own = chunk.iter().copied().flatten().filter(|task| task.contract == ordinal);
            *decided = (loaded, decide_each(contract, books, own.map(Task::step))?);
            Ok::<_, Failure>(())
        })?;
        for (loaded, decision) in &decisions {
            story.add(decision);
            magnitude::tell_of_recorded(books, *loaded, decision)?;
        }
        changed += decisions.iter().filter(|(_, decision)| !decision.events.is_empty()).count();
        books.forget_contracts();
        free(decisions);
    }
    Ok((story, changed))
}

/// On all cores: an old contract is a thousand allocations.
pub(crate) fn free(decisions: Vec<(Loaded, Decision)>) {
    decisions.into_par_iter().with_min_len(BATCH).for_each(drop);
}

/// An action on its day, with the row of a file that asks for it.
pub(crate) struct Step<'a> {
    pub day: Day,
    pub action: &'a Action,
    pub place: Option<&'a Place>,
}

impl Task {
    fn step(&self) -> Step<'_> {
        Step { day: self.day, action: &self.action, place: self.place.as_ref() }
    }
}

/// Several actions on one contract, as one decision.
pub(crate) fn decide_each<'a>(
    whole: Contract,
    facts: &dyn Facts,
    steps: impl IntoIterator<Item = Step<'a>>,
) -> Result<Decision, Failure> {
    decide_each_abridged(whole, facts, steps)?
        .ok_or_else(|| Failure::fault("the rules gave no decision on a whole contract"))
}

/// None if the contract is abridged, and it takes the whole one to decide.
fn decide_each_abridged<'a>(
    contract: Contract,
    facts: &dyn Facts,
    steps: impl IntoIterator<Item = Step<'a>>,
) -> Result<Option<Decision>, Failure> {
    let mut all = Decision::default();
    all.contract = contract;
    for Step { day, action, place } in steps {
        let placed = |stop: Stop| place.into_iter().fold(stop.into(), Failure::at);
        let Some(decision) = all.contract.decide_abridged(day, action, facts).map_err(placed)? else { return Ok(None) };
        all.contract = decision.contract;
        all.events.extend(decision.events);
    }
    Ok(Some(all))
}
