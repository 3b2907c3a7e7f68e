//! Fines, late charges and disconnection.

pub mod calculate_charges;
pub mod charges;
pub mod claim_charges;
pub mod disconnect;
pub mod impose_fine;
pub mod reconnect;
pub mod record_warning_delivery;
pub mod set_off_fine;
pub mod show_charges;
pub mod withdraw_warning;
pub mod write_off_debt;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[
            ("fine", "Fines that need an operator"),
            ("late-charges", "Penalty, 3% a year and inflation"),
            ("debt", "Debt that will not be paid"),
            ("disconnection", "Warnings, disconnection and reconnection"),
        ],
        operations: vec![
            listed::<impose_fine::ImposeFine>(),
            listed::<set_off_fine::SetOffFine>(),
            listed::<show_charges::ShowCharges>(),
            listed::<claim_charges::ClaimCharges>(),
            listed::<calculate_charges::CalculateCharges>(),
            listed::<record_warning_delivery::RecordWarningDelivery>(),
            listed::<disconnect::Disconnect>(),
            listed::<reconnect::Reconnect>(),
            listed::<withdraw_warning::WithdrawWarning>(),
            listed::<write_off_debt::WriteOffDebt>(),
        ],
    }
}
