//! Why a request is not answered, with the HTTP status that says so.

use axum::http::StatusCode;
use dohovir_domain::{Invalid, Stop, Text, say};
use dohovir_files::FileError;
use dohovir_office::Failure;
use dohovir_office::operation::Wrong;
use dohovir_store::{MayBeFault, StoreError};

#[derive(Clone, Debug)]
pub struct Problem {
    pub status: StatusCode,
    pub code: &'static str,
    pub message: Text,
    pub bad_file: Option<Box<FileError>>,
}

impl Problem {
    pub fn new(status: StatusCode, code: &'static str, message: Text) -> Problem {
        Problem { status, code, message, bad_file: None }
    }

    pub fn usage(message: Text) -> Problem {
        Failure::Usage(message).into()
    }

    pub fn unknown_caller() -> Problem {
        let message = say!(
            "Send a valid token as `Authorization: Bearer TOKEN`. `dohovir token add USER` makes one.",
            "Увійдіть, щоб продовжити."
        );
        Problem::new(StatusCode::UNAUTHORIZED, "unauthorized", message)
    }

    pub fn forbidden() -> Problem {
        let message = say!("Your role does not allow this.", "Ваша роль не дає на це права.");
        Problem::new(StatusCode::FORBIDDEN, "forbidden", message)
    }

    pub fn not_found() -> Problem {
        let message = say!("There is nothing at this address.", "За цією адресою нічого немає.");
        Problem::new(StatusCode::NOT_FOUND, "not-found", message)
    }

    pub fn wrong_method() -> Problem {
        let message = say!("This address does not take that method.", "Ця адреса не приймає такого запиту.");
        Problem::new(StatusCode::METHOD_NOT_ALLOWED, "wrong-method", message)
    }

    /// Takes out of the message what only the supplier's staff may know.
    pub fn for_outsiders(self) -> Problem {
        let message = match self.code {
            "fault" => say!(
                "Something failed on the supplier's side. Try again later.",
                "Стався збій на боці постачальника. Спробуйте пізніше."
            ),
            "missing-term" => say!(
                "That offer needs terms that are agreed with the supplier. Ask the supplier to make the move.",
                "Для цієї пропозиції потрібно узгодити умови з постачальником. Зверніться до нього, щоб перейти."
            ),
            // These two name another contract.
            "has-debts" => say!(
                "That offer is for consumers with no overdue debt. Once it is paid, ask again.",
                "Ця пропозиція — для споживачів без простроченої заборгованості. Після сплати зверніться знову."
            ),
            "site-supplied" => say!(
                "One of the sites is not free for that period. Ask the supplier.",
                "Один з об’єктів на цей період зайнятий. Зверніться до постачальника."
            ),
            _ => self.message,
        };
        Problem { message, ..self }
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Problem {
        let (status, bad_file) = match &failure {
            Failure::Fault(_) => (StatusCode::INTERNAL_SERVER_ERROR, None),
            Failure::Usage(_) => (StatusCode::BAD_REQUEST, None),
            Failure::Refused { code: "unknown-contract" | "unknown-invoice" | "unknown-offer", .. } => {
                (StatusCode::NOT_FOUND, None)
            }
            Failure::Refused { .. } | Failure::Difference(_) => (StatusCode::CONFLICT, None),
            Failure::File(bad) => (StatusCode::UNPROCESSABLE_ENTITY, Some(bad.clone())),
        };
        Problem { status, code: failure.code(), message: failure.message(), bad_file }
    }
}

impl MayBeFault for Problem {
    fn is_fault(&self) -> bool {
        self.code == "fault"
    }
}

impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Problem {
        Failure::from(error).into()
    }
}

impl From<Stop> for Problem {
    fn from(stop: Stop) -> Problem {
        Failure::from(stop).into()
    }
}

impl From<Invalid> for Problem {
    fn from(invalid: Invalid) -> Problem {
        Problem::usage(invalid.0)
    }
}

impl From<Wrong> for Problem {
    fn from(wrong: Wrong) -> Problem {
        Problem::usage(match wrong {
            Wrong::Missing(name) => say!("`{name}` is missing.", "Не вказано «{name}»."),
            Wrong::Value { name, cause } => say!("`{name}`: {cause}.", "«{name}»: {cause:#}."),
            Wrong::Together(message) => message,
        })
    }
}
