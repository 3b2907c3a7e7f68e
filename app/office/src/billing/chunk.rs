//! Deciding a tick for one chunk of contracts, on all cores.

use dohovir_domain::{Action, Contract, ContractId, Day, Decision, Facts};
use dohovir_store::{Books, Loaded, Ordinal, Pace};
use rayon::prelude::*;

use crate::failure::Failure;
use crate::inquiry::BATCH;

/// A month is billed within so many days of the next.
const CLOSING_DAYS: u32 = 5;

pub(super) fn pace_on(day: Day) -> Pace {
    if day.day_of_month() > CLOSING_DAYS { Pace::Leisurely } else { Pace::Hurried }
}

/// `accepted_at` is the position of the contract's first event.
pub(crate) fn is_first_of_month(books: &Books, day: Day, accepted_at: u64, id: &ContractId) -> bool {
    let root = books.root();
    root.ticks
        .get(&day.month())
        .is_none_or(|(at, passed_over)| *at < accepted_at || passed_over.binary_search(id).is_ok())
}

/// One contract's failure parks that contract, not the run.
pub(super) fn decide(books: &Books, day: Day, ordinals: &[Ordinal]) -> (Vec<(Loaded, Decision)>, Vec<Failure>) {
    let books = &books.under_todays_rules();
    let tick = |loaded: Loaded, contract: Contract| {
        let (id, first_of_month) =
            (contract.id.clone(), is_first_of_month(books, day, loaded.first_position, &contract.id));
        let decision = contract.decide_abridged(day, &Action::Tick { first_of_month }, books);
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
pub(super) fn decide_again_if_stale(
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
