//! Every operation, by the part of the work that it serves.

use crate::operation::{Job, Listed};
use crate::{
    access, accounting, audit, billing, collection, contracts, layouts, mail, metering, money, offers, papers, prices,
    setup,
};

/// In the order of the help.
pub fn jobs() -> Vec<Job> {
    vec![
        setup::job(),
        offers::job(),
        prices::job(),
        contracts::job(),
        metering::job(),
        layouts::job(),
        billing::job(),
        papers::job(),
        mail::job(),
        money::job(),
        collection::job(),
        accounting::job(),
        access::job(),
        audit::job(),
    ]
}

pub fn operations() -> impl Iterator<Item = Listed> {
    jobs().into_iter().flat_map(|job| job.operations)
}
