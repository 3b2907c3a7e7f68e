//! Proving the store, and taking its events out.

pub mod archive;
pub mod back_up;
pub mod export;
mod findings;
mod past;
mod placings;
mod proof;
pub mod rebuild_views;
mod rebuilt;
mod references;
pub mod replay;
pub mod restore;
pub mod show_history;
mod statements;
pub mod verify;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("audit", "Prove the store, or take its events out")],
        operations: vec![
            listed::<show_history::ShowHistory>(),
            listed::<verify::Verify>(),
            listed::<export::Export>(),
            listed::<replay::Replay>(),
            listed::<rebuild_views::RebuildViews>(),
            listed::<back_up::BackUp>(),
            listed::<restore::Restore>(),
        ],
    }
}
