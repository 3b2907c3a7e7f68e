use clap::Args;
use dohovir_domain::InvoiceNumber;
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};

/// Write the act of sale of a final invoice or a correction as PDF
#[derive(Args, Deserialize)]
#[command(after_help = example!("document act 2024-000017"))]
pub struct WriteAct {
    pub number: InvoiceNumber,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
}

impl Operation for WriteAct {
    const NAME: &str = "document act";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::act(&call.inquiry()?, self.number)?)
    }
}
