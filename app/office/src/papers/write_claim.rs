use clap::Args;
use dohovir_domain::InvoiceNumber;
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};

/// Write the calculation behind an invoice for late charges as PDF
#[derive(Args, Deserialize)]
#[command(after_help = example!("document claim 2024-000031"))]
pub struct WriteClaim {
    pub number: InvoiceNumber,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
}

impl Operation for WriteClaim {
    const NAME: &str = "document claim";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::claim(&call.inquiry()?, self.number)?)
    }
}
