//! Flags for reading a sender's files, saved under a name.

pub mod list_layouts;
pub mod remove_layout;
pub mod save_layout;
pub(crate) mod saved;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("layout", "Saved ways of reading files")],
        operations: vec![
            listed::<list_layouts::ListLayouts>(),
            listed::<save_layout::SaveLayout>(),
            listed::<remove_layout::RemoveLayout>(),
        ],
    }
}
