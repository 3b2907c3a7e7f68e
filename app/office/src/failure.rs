//! Why an operation fails.

use std::fmt::Display;

use dohovir_domain::{Invalid, Stop, Text};
use dohovir_files::{FileError, Place};
use dohovir_papers::PaperError;
use dohovir_store::{Fault, MayBeFault, StoreError};

#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    /// Of the store or the system.
    #[error("{0}")]
    Fault(String),
    #[error("{0}")]
    Usage(Text),
    #[error("{message}")]
    Refused { code: &'static str, message: Text },
    #[error("{0}")]
    File(Box<FileError>),
    /// An audit found one.
    #[error("{0}")]
    Difference(String),
}

impl Failure {
    pub fn fault(cause: impl Display) -> Failure {
        Failure::Fault(cause.to_string())
    }

    pub fn code(&self) -> &'static str {
        match self {
            Failure::Fault(_) => "fault",
            Failure::Usage(_) => "usage",
            Failure::Refused { code, .. } => code,
            Failure::File(_) => "bad-file",
            Failure::Difference(_) => "difference",
        }
    }

    pub fn message(&self) -> Text {
        match self {
            Failure::Fault(message) | Failure::Difference(message) => message.clone().into(),
            Failure::Usage(message) | Failure::Refused { message, .. } => message.clone(),
            Failure::File(error) => Text::of(error),
        }
    }

    /// A rule's refusal of one row of a file.
    pub fn at(self, place: &Place) -> Failure {
        match self {
            // No command could make such a row right, so it is the file that is bad.
            Failure::Refused { code: "unsound-item", .. } => self.in_file(place),
            Failure::Refused { code, message } => {
                Failure::Refused { code, message: Text::of(place.clone().error(message)) }
            }
            other => other,
        }
    }

    /// A refusal that shows the file itself to be wrong.
    pub fn in_file(self, place: &Place) -> Failure {
        match self {
            Failure::Refused { message, .. } => place.clone().error(message).into(),
            other => other,
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        match stop {
            Stop::Refused { code, message } => Failure::Refused { code, message },
            Stop::Blocked(message) => Failure::Refused { code: "missing-input", message },
            other => Failure::fault(other),
        }
    }
}

/// For a look at the books from within a query of the domain's.
impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        Stop::Unreadable(failure.to_string())
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Failure {
        match error {
            StoreError::Fault(message) => Failure::Fault(message),
            StoreError::Stopped(stop) => stop.into(),
        }
    }
}

impl MayBeFault for Failure {
    fn is_fault(&self) -> bool {
        matches!(self, Failure::Fault(_))
    }
}

impl From<PaperError> for Failure {
    fn from(error: PaperError) -> Failure {
        match error {
            PaperError::Unmade(message) => Failure::Fault(message),
            PaperError::Stopped(stop) => stop.into(),
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::fault(fault)
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Failure {
        Failure::File(Box::new(error))
    }
}

impl From<Invalid> for Failure {
    fn from(invalid: Invalid) -> Failure {
        Failure::Usage(invalid.0)
    }
}
