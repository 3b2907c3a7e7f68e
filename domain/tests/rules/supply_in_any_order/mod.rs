//! Who supplies a site, until when and at what price, whatever the order of events.

mod moving_in;
mod notices;
mod past;
mod prices;
mod shared_sites;
mod site_details;
mod withdrawals;

use crate::harness::*;

fn distribution_until(last_day: &str) -> Action {
    Action::ChangeDistributionContract { until: Some(the(last_day)) }
}

/// K-2 of another consumer, for the first site.
fn second(offer: &str, start: &str) -> Application {
    let first = application(offer, start, &[Group::A]);
    Application {
        contract: the("K-2"),
        consumer: Consumer { code: the("99000011"), ..first.consumer.clone() },
        ..first
    }
}

fn version(offer: &str, changes: &str) -> String {
    format!("id = '{offer}'\nextends = '{offer}'\n{changes}")
}

impl World {
    #[track_caller]
    fn binds(&mut self, day: &str, offer: &str, changes: &str) -> Vec<&'static str> {
        self.publish(day, &version(offer, changes));
        self.does(day, Action::FollowNewVersions)
    }

    /// Each month's final invoice and corrections, as its kWh of energy.
    fn billed_kwh(&self) -> Vec<String> {
        let lines = self.contract.invoices.iter().flat_map(|one| one.lines.iter().map(|line| (one.month, line)));
        let energy = lines.filter(|(_, line)| line.item.as_str() == "energy");
        energy.map(|(month, line)| format!("{month}: {}", line.kwh.unwrap())).collect()
    }
}
