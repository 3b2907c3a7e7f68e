use clap::Args;
use dohovir_domain::{Action, ContractId, Day, Eic, Group, Site};
use serde::Deserialize;

use super::site_details::SiteDetails;
use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Add a site to a contract
#[derive(Args, Deserialize)]
#[command(after_help = example!("site add K-17 62Z000000000001B --group A --from 2024-06-01 --distribution north-2"))]
#[command(mut_arg("group", |group| group.required(true)))]
pub struct AddSite {
    pub id: ContractId,
    pub eic: Eic,
    /// Its first day of supply
    #[arg(long, value_name = "DATE")]
    pub from: Day,
    #[command(flatten)]
    #[serde(flatten)]
    pub details: SiteDetails,
}

impl Operation for AddSite {
    const NAME: &str = "site add";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/sites", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let site = self.details.over(Site::new(self.eic, Group::A));
        act(call, &self.id, Action::AddSite { site, from: self.from })
    }
}
