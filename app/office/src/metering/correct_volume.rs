use clap::Args;
use dohovir_domain::Action;
use serde::Deserialize;

use super::figure::Figure;
use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Ask to correct a volume after its advance
#[derive(Args, Deserialize)]
#[command(after_help = example!("volume correct K-17 58000 --month 2024-03"))]
pub struct CorrectVolume {
    #[command(flatten)]
    #[serde(flatten)]
    pub figure: Figure,
}

impl Operation for CorrectVolume {
    const NAME: &str = "volume correct";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/volume-corrections", Access::Parties)
        .consumer_gives(&["kwh", "month", "site"])];
    type Answer = Receipt<ContractChange>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Figure { ref id, kwh, month, site } = self.figure;
        act(call, id, Action::CorrectVolume { month, site, kwh })
    }
}
