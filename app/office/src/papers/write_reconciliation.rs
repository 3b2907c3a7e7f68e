use clap::Args;
use dohovir_domain::{ContractId, Day};
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};

/// Write the reconciliation of a period as PDF
#[derive(Args, Deserialize)]
#[command(after_help = example!("document reconciliation K-17 --from 2024-01-01 --until 2024-06-30"))]
pub struct WriteReconciliation {
    pub id: ContractId,
    /// The first day [default: the contract's first]
    #[arg(long, value_name = "DATE")]
    pub from: Option<Day>,
    /// The last day [default: the business day]
    #[arg(long, value_name = "DATE")]
    pub until: Option<Day>,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
}

impl Operation for WriteReconciliation {
    const NAME: &str = "document reconciliation";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::reconciliation(&call.inquiry()?.as_of(self.until), &self.id, self.from)?)
    }
}
