//! Payments, refunds and compensation.

pub mod assign_payment;
pub mod dismiss_payment;
pub mod held;
pub mod import_opening;
pub mod import_payments;
mod importing;
mod incoming;
pub mod list_dismissed;
pub mod list_payments;
pub mod list_unmatched;
mod matching;
mod moved_in;
mod outgoing;
mod placed;
pub mod record_compensation;
pub mod record_payment;
pub mod record_refund;
mod repeats;
pub mod request_refund;
pub mod restore_payment;
pub mod reverse_payment;
mod splitting;
pub mod transfer_credit;
mod twins;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[
            ("payment", "Money received"),
            ("opening", "What was open in the books that contracts move from"),
            ("refund", "Credit paid back"),
            ("compensation", "Compensation for poor commercial service"),
        ],
        operations: vec![
            listed::<record_payment::RecordPayment>(),
            listed::<import_payments::ImportPayments>(),
            listed::<list_payments::ListPayments>(),
            listed::<reverse_payment::ReversePayment>(),
            listed::<list_unmatched::ListUnmatched>(),
            listed::<assign_payment::AssignPayment>(),
            listed::<dismiss_payment::DismissPayment>(),
            listed::<list_dismissed::ListDismissed>(),
            listed::<restore_payment::RestorePayment>(),
            listed::<request_refund::RequestRefund>(),
            listed::<record_refund::RecordRefund>(),
            listed::<record_compensation::RecordCompensation>(),
            listed::<transfer_credit::TransferCredit>(),
            listed::<import_opening::ImportOpening>(),
        ],
    }
}
