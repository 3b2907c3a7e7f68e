use clap::Args;
use dohovir_domain::Action;
use serde::Deserialize;

use super::figure::Figure;
use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Declare a site's volume for a month. It can be declared again until the advance is issued
#[derive(Args, Deserialize)]
#[command(after_help = example!("volume declare K-17 52000 --month 2024-03"))]
pub struct DeclareVolume {
    #[command(flatten)]
    #[serde(flatten)]
    pub figure: Figure,
}

impl Operation for DeclareVolume {
    const NAME: &str = "volume declare";
    const ROUTES: &[Route] =
        &[Route::post("/contracts/{contract}/volumes", Access::Parties).consumer_gives(&["kwh", "month", "site"])];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Figure { ref id, kwh, month, site } = self.figure;
        act(call, id, Action::DeclareVolume { month, site, kwh })
    }
}
