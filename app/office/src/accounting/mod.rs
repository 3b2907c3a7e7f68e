//! What is owed, and since when.

pub mod list_deadlines;
pub mod report_aging;
pub mod show_balance;
pub mod show_statement;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("report", "Reports across all contracts")],
        operations: vec![
            listed::<show_balance::ShowBalance>(),
            listed::<show_statement::ShowStatement>(),
            listed::<list_deadlines::ListDeadlines>(),
            listed::<report_aging::ReportAging>(),
        ],
    }
}
