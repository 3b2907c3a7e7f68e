//! Cached states of contracts, so that an old one need not be read from its first event.

use dohovir_domain::{Abridged, Contract};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::table::Table;
use super::views::Snapshot;
use super::{Books, Ordinal};
use crate::error::StoreError;

/// A contract with fewer events has no cached state.
pub(super) const LEAST_CACHED: usize = 24;

/// Whether a pass has time to bring cached states up to date, so that a close need not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Hurried,
    Leisurely,
}

impl Pace {
    /// A state is cached again once so many events have followed the cached one.
    pub(super) fn most_behind(self) -> usize {
        match self {
            Pace::Hurried => LEAST_CACHED,
            Pace::Leisurely => 4,
        }
    }
}

impl Books {
    /// The cached state, and how many events it holds, unless they are more than `most_events`.
    pub fn whole_state(&self, ordinal: Ordinal, most_events: usize) -> Result<Option<(usize, Contract)>, StoreError> {
        read(&self.views().snapshots, ordinal, |events| events <= most_events)
    }

    /// The same, abridged, unless it holds fewer than `least_events`.
    pub fn abridged_state(
        &self,
        ordinal: Ordinal,
        (least_events, most_events): (usize, usize),
    ) -> Result<Option<(usize, Abridged)>, StoreError> {
        read(&self.views().abridged, ordinal, |events| (least_events..=most_events).contains(&events))
    }

    /// Frees what a pass over many contracts has read.
    pub fn forget_contracts(&self) {
        self.views().contracts.forget();
        self.views().snapshots.forget();
        self.views().abridged.forget();
    }
}

pub(super) fn snapshot(events: usize, state: &impl Serialize) -> Result<Snapshot, StoreError> {
    Ok(Snapshot { events, state: postcard::to_stdvec(state).map_err(StoreError::fault)? })
}

fn read<T: DeserializeOwned>(
    table: &Table<Ordinal, Snapshot>,
    ordinal: Ordinal,
    fits: impl Fn(usize) -> bool,
) -> Result<Option<(usize, T)>, StoreError> {
    let decode =
        |cached: &Snapshot| fits(cached.events).then(|| Ok((cached.events, postcard::from_bytes(&cached.state)?)));
    table.look(&ordinal, decode)?.flatten().transpose().map_err(|cause: postcard::Error| {
        StoreError::Fault(format!("a contract's cached state cannot be read: {cause}. Run `dohovir audit rebuild`"))
    })
}
