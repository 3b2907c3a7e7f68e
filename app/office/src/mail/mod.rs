//! E-mail to consumers. See `docs/mail.md`.

mod message;
pub mod outbox;
pub mod round;
pub mod send_mail;
pub mod show_log;
pub mod show_outbox;
pub mod smtp;
#[cfg(test)]
mod tests;
mod wording;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("mail", "E-mail to consumers: invoices, warnings, reminders and changed terms")],
        operations: vec![
            listed::<send_mail::SendMail>(),
            listed::<show_outbox::ShowOutbox>(),
            listed::<show_log::ShowLog>(),
        ],
    }
}
