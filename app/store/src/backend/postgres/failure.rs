//! Why talking to the server failed: whether to try again, and what to tell the user.

use std::error::Error;
use std::io::{self, ErrorKind};

use tokio_postgres::error::SqlState;

use super::Server;
use crate::backend::Fault;

pub enum Failure {
    Driver(tokio_postgres::Error),
    NoAnswer,
    Fault(Fault),
}

impl From<tokio_postgres::Error> for Failure {
    fn from(error: tokio_postgres::Error) -> Self {
        Self::Driver(error)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl Failure {
    /// Whether the server is there, but takes no connection just now.
    pub fn is_not_ready(&self) -> bool {
        self.has_state(&[SqlState::CANNOT_CONNECT_NOW, SqlState::TOO_MANY_CONNECTIONS])
    }

    /// Whether a new connection, a little later, may do better.
    pub fn may_pass(&self) -> bool {
        let is_cut = match self {
            // rustls reports a certificate that it refuses as invalid data.
            Self::Driver(error) => {
                error.is_closed() || io_kind(error).is_some_and(|kind| kind != ErrorKind::InvalidData)
            }
            Self::NoAnswer => true,
            Self::Fault(_) => false,
        };
        is_cut
            || self.is_not_ready()
            || self.has_state(&[SqlState::ADMIN_SHUTDOWN, SqlState::CRASH_SHUTDOWN, SqlState::IDLE_SESSION_TIMEOUT])
    }

    pub fn has_state(&self, states: &[SqlState]) -> bool {
        matches!(self, Self::Driver(error) if error.code().is_some_and(|state| states.contains(state)))
    }

    pub fn explain(self, server: &Server) -> Fault {
        let cause = match &self {
            Self::Fault(fault) => return fault.clone(),
            Self::NoAnswer => "no answer in time".into(),
            Self::Driver(error) => match (error.as_db_error(), error.source()) {
                // The detail is left out: it can quote a row.
                (Some(refusal), _) => refusal.message().into(),
                (None, Some(source)) => format!("{error}: {source}"),
                (None, None) => error.to_string(),
            },
        };
        Fault::new(format!("cannot use the store at {server}: {cause}. {}", self.remedy(&cause)))
    }

    fn remedy(&self, cause: &str) -> &'static str {
        if self.has_state(&[SqlState::INVALID_PASSWORD]) || cause.contains("password missing") {
            "Check the user and the password, in the URL or in PGPASSWORD"
        } else if self.has_state(&[SqlState::INVALID_AUTHORIZATION_SPECIFICATION]) {
            "Check the user, sslmode and the server's pg_hba.conf"
        } else if self.has_state(&[SqlState::INVALID_CATALOG_NAME]) {
            "Check the database's name, or make it with `createdb`"
        } else if self.has_state(&[SqlState::INSUFFICIENT_PRIVILEGE, SqlState::INVALID_SCHEMA_NAME]) {
            "The user must own the dohovir_ tables, or have a schema to create them in"
        } else if self.has_state(&[SqlState::DISK_FULL]) {
            "Free some space on the server's disk, and run the command again"
        } else if self.has_state(&[SqlState::READ_ONLY_SQL_TRANSACTION]) {
            "Name the primary server, or list all with target_session_attrs=read-write"
        } else if self.may_pass() {
            "Check that the server is running and can be reached, and run the command again"
        } else if cause.contains("TLS") {
            "Check sslmode, sslrootcert and the server's certificate"
        } else {
            "The server's log may say more"
        }
    }
}

fn io_kind(error: &tokio_postgres::Error) -> Option<ErrorKind> {
    Some(error.source()?.downcast_ref::<io::Error>()?.kind())
}
