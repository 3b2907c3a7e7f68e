use clap::Args;
use dohovir_domain::{ContractId, Day};
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};

/// Write a warning of disconnection as PDF
#[derive(Args, Deserialize)]
#[command(after_help = example!("document warning K-17", "document warning K-17 --issued 2024-05-13"))]
pub struct WriteWarning {
    pub id: ContractId,
    /// The day of the warning [default: the latest]
    #[arg(long, value_name = "DATE")]
    pub issued: Option<Day>,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
}

impl Operation for WriteWarning {
    const NAME: &str = "document warning";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::warning(&call.inquiry()?, &self.id, self.issued)?)
    }
}
