//! Writing, publishing and comparing commercial offers.

pub mod candidates;
pub mod check_offer;
pub mod compare_offers;
pub mod list_offers;
pub mod publish_offer;
pub mod review;
pub mod scenario;
pub mod show_offer;
pub mod sold;
pub mod supposed;
pub mod terms;
pub mod unready;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("offer", "Commercial offers")],
        operations: vec![
            listed::<list_offers::ListOffers>(),
            listed::<show_offer::ShowOffer>(),
            listed::<check_offer::CheckOffer>(),
            listed::<publish_offer::PublishOffer>(),
            listed::<compare_offers::CompareOffers>(),
        ],
    }
}
