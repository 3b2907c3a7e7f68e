//! Why the store gives no answer.

use std::fmt::Display;

use dohovir_domain::Stop;

use crate::backend::Fault;

#[derive(Clone, Debug, thiserror::Error)]
pub enum StoreError {
    /// Of the back end, or of what it holds. The message gives the remedy.
    #[error("{0}")]
    Fault(String),
    /// The rules stopped a decision, or there is no such contract or invoice.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl StoreError {
    pub(crate) fn fault(cause: impl Display) -> StoreError {
        StoreError::Fault(cause.to_string())
    }
}

impl From<Fault> for StoreError {
    fn from(fault: Fault) -> StoreError {
        StoreError::fault(fault)
    }
}

/// For the books in their part as the domain's facts.
impl From<StoreError> for Stop {
    fn from(error: StoreError) -> Stop {
        Stop::Unreadable(error.to_string())
    }
}
