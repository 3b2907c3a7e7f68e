use clap::Args;
use dohovir_domain::ContractId;
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};

/// Write the calculation of all late charges through the day as PDF
#[derive(Args, Deserialize)]
#[command(after_help = example!("document late-charges K-17 --on 2024-09-30"))]
pub struct WriteLateCharges {
    pub id: ContractId,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
}

impl Operation for WriteLateCharges {
    const NAME: &str = "document late-charges";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::late_charges(&call.inquiry()?, &self.id)?)
    }
}
