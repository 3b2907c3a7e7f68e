//! Contracts and their sites, from application to end.

pub mod accept_application;
pub mod add_site;
pub mod amend_contract;
pub mod change_site;
mod debt_check;
pub mod decline_renewal;
pub mod import_contracts;
pub mod list_contracts;
pub mod reject_application;
pub mod remove_site;
pub mod restore_site;
pub mod show_contract;
pub mod site_details;
pub mod switch_offer;
pub mod terminate;
pub mod withdraw_notice;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("contract", "Contracts, from application to end"), ("site", "A contract's sites")],
        operations: vec![
            listed::<accept_application::AcceptApplication>(),
            listed::<import_contracts::ImportContracts>(),
            listed::<reject_application::RejectApplication>(),
            listed::<switch_offer::SwitchOffer>(),
            listed::<decline_renewal::DeclineRenewal>(),
            listed::<terminate::Terminate>(),
            listed::<withdraw_notice::WithdrawNotice>(),
            listed::<amend_contract::AmendContract>(),
            listed::<show_contract::ShowContract>(),
            listed::<list_contracts::ListContracts>(),
            listed::<add_site::AddSite>(),
            listed::<change_site::ChangeSite>(),
            listed::<remove_site::RemoveSite>(),
            listed::<restore_site::RestoreSite>(),
        ],
    }
}
