//! The invoices that a tick would issue or keep waiting, worked out with no lock and nothing recorded.

use dohovir_domain::{Blocked, Contract, ContractEvent, Day, Decision, Happened, Invoice, InvoiceIndex, Standing};
use dohovir_store::{Books, Ordinal};
use rayon::prelude::*;

use super::chunk::decide;
use crate::deciding::many::free;
use crate::failure::Failure;
use crate::inquiry::{BATCH, CHUNK};

/// An invoice with no number yet, on the contract as the tick would leave it.
pub(crate) struct Drafted<'a> {
    pub standing: &'a Standing<'a>,
    pub index: InvoiceIndex,
    pub invoice: &'a Invoice,
    /// Set if the tick would keep it back.
    pub kept: Option<&'a Blocked>,
}

/// What `look` makes of each draft, by contract and in the tick's order; and what waits for an input.
pub(crate) fn each_draft<T: Send>(
    books: &Books,
    day: Day,
    ordinals: &[Ordinal],
    look: impl Fn(Drafted<'_>) -> Result<Option<T>, Failure> + Sync,
) -> Result<(Vec<T>, Vec<Blocked>), Failure> {
    let (mut seen, mut blocked) = (Vec::new(), Vec::new());
    for chunk in ordinals.chunks(CHUNK) {
        let (decisions, mut parked) = decide(books, day, chunk);
        if let Some(failure) = parked.pop() {
            return Err(failure);
        }
        let of_contract = |(_, decision): &(_, Decision)| drafts_of(books, day, decision, &look);
        let looked: Vec<_> = decisions.par_iter().with_min_len(BATCH).map(of_contract).collect::<Result<_, _>>()?;
        seen.extend(looked.into_iter().flatten());
        blocked.extend(
            decisions.iter().flat_map(|(_, decision)| &decision.blocked).filter(|one| one.draft.is_none()).cloned(),
        );
        books.forget_contracts();
        free(decisions);
    }
    Ok((seen, blocked))
}

fn drafts_of<T>(
    books: &Books,
    day: Day,
    decision: &Decision,
    look: impl Fn(Drafted<'_>) -> Result<Option<T>, Failure>,
) -> Result<Vec<T>, Failure> {
    let issued = decision.events.iter().filter(|event| matches!(event.happened, Happened::InvoiceIssued(_))).count();
    let mut seen = Vec::new();
    let mut look_at_last = |contract: Contract, count: usize, kept: Option<&Blocked>| -> Result<(), Failure> {
        let standing = Standing::new(contract, books, day)?;
        let last: Vec<_> = standing.invoices().rev().take(count).collect();
        for (index, invoice) in last.into_iter().rev() {
            seen.extend(look(Drafted { standing: &standing, index, invoice, kept })?);
        }
        Ok(())
    };
    if issued > 0 {
        look_at_last(decision.contract.clone(), issued, None)?;
    }
    for (kept, draft) in decision.blocked.iter().filter_map(|one| Some((one, one.draft.clone()?))) {
        let mut contract = decision.contract.clone();
        contract.evolve(ContractEvent { day, happened: Happened::InvoiceIssued(draft) });
        look_at_last(contract, 1, Some(kept))?;
    }
    Ok(seen)
}
