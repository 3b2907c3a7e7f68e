//! The supplier's own details and settings.

pub mod change_supplier;
mod description;
pub mod init;
pub mod resume_sanctions;
pub mod set_numbering;
pub mod set_settings;
pub mod settings;
pub mod show_settings;
pub mod show_supplier;
pub mod suspend_sanctions;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[
            ("supplier", "The supplier's own details"),
            ("settings", "What the supplier decides for all its contracts"),
        ],
        operations: vec![
            listed::<init::Init>(),
            listed::<show_supplier::ShowSupplier>(),
            listed::<change_supplier::ChangeSupplier>(),
            listed::<set_numbering::SetNumbering>(),
            listed::<show_settings::ShowSettings>(),
            listed::<set_settings::SetSettings>(),
            listed::<suspend_sanctions::SuspendSanctions>(),
            listed::<resume_sanctions::ResumeSanctions>(),
        ],
    }
}
