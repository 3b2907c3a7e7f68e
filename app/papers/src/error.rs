//! Why a paper is not made.

use dohovir_domain::Stop;

#[derive(Clone, Debug, thiserror::Error)]
pub enum PaperError {
    /// The rules have no such paper, or lack an input for it.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The writer of PDF or XLSX failed.
    #[error("{0}")]
    Unmade(String),
}
