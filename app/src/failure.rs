//! Why a command fails, and the exit code that says so.

use std::fmt::Display;

use dohovir_domain::{Invalid, Stop, Text};

use crate::import::{FileError, Place};
use crate::store::backend::Fault;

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

    pub fn exit_code(&self) -> u8 {
        match self {
            Failure::Fault(_) => 1,
            Failure::Usage(_) => 2,
            Failure::Refused { .. } => 3,
            Failure::File(_) => 4,
            Failure::Difference(_) => 5,
        }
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

/// For the store in its part as the domain's facts.
impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        Stop::Unreadable(failure.to_string())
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
