use clap::Args;
use dohovir_domain::{Action, ContractId, Eic};
use serde::Deserialize;

use super::site_details::SiteDetails;
use crate::deciding::change::ContractChange;
use crate::deciding::one::act_on_state;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Mend a site's details for all its time since it last joined. The next tick corrects any invoice that they change
#[derive(Args, Deserialize)]
#[command(after_help = example!("site change K-17 62Z000000000001B --distribution north-1"))]
pub struct ChangeSite {
    pub id: ContractId,
    pub eic: Eic,
    #[command(flatten)]
    #[serde(flatten)]
    pub details: SiteDetails,
    /// Take all its metering points away, which frees them for other sites
    #[arg(long, conflicts_with = "points")]
    pub no_points: bool,
}

impl Operation for ChangeSite {
    const NAME: &str = "site change";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/sites/{site}", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act_on_state(call, &self.id, |standing| {
            let mut site = self.details.over(standing.site(Some(self.eic))?.site.clone());
            if self.no_points {
                site.points.clear();
            }
            Ok(vec![Action::ChangeSite(site)])
        })
    }
}
