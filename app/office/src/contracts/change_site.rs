use clap::Args;
use dohovir_domain::{Action, ContractId, Day, Eic, Site, Standing, Stop};
use serde::Deserialize;

use super::site_details::SiteDetails;
use crate::deciding::change::ContractChange;
use crate::deciding::one::act_on_state;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Change a site's details from a day, or mend them for all its time since it last joined. The next tick corrects any invoice that they change
#[derive(Args, Deserialize)]
#[command(after_help = example!("site change K-17 62Z000000000001B --distribution north-1", "site change K-17 62Z000000000001B --group A --from 2024-07-01"))]
pub struct ChangeSite {
    pub id: ContractId,
    pub eic: Eic,
    #[command(flatten)]
    #[serde(flatten)]
    pub details: SiteDetails,
    /// Take all its metering points away, which frees them for other sites
    #[arg(long, conflicts_with = "points")]
    pub no_points: bool,
    /// The first day of the new details; for a group, a 1st. Earlier days keep the old ones
    #[arg(long, value_name = "DATE")]
    pub from: Option<Day>,
}

impl Operation for ChangeSite {
    const NAME: &str = "site change";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/sites/{site}", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act_on_state(call, &self.id, |standing| Ok(self.actions(standing)?))
    }
}

impl ChangeSite {
    fn actions(&self, standing: &Standing<'_>) -> Result<Vec<Action>, Stop> {
        let latest = standing.site(Some(self.eic))?;
        let change = |(from, site): (Day, &Site)| Action::ChangeSiteFrom { site: self.over(site), from };
        Ok(match (self.from, latest.changes().next()) {
            (Some(from), _) => {
                vec![change((from, standing.contract.listing_on(self.eic, from).unwrap_or(latest).on(from)))]
            }
            (None, None) => vec![Action::ChangeSite(self.over(&latest.site))],
            // Only the details that are given are mended, so the others keep their days.
            (None, Some(_)) => {
                let joined = latest.from.unwrap_or(standing.timeline.earliest_start);
                let later = latest.changes().filter(|(from, _)| *from > joined);
                [(joined, latest.on(joined))].into_iter().chain(later).map(change).collect()
            }
        })
    }

    fn over(&self, site: &Site) -> Box<Site> {
        let mut site = self.details.over(site.clone());
        if self.no_points {
            site.points.clear();
        }
        site
    }
}
