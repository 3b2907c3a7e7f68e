use clap::Args;
use dohovir_domain::InvoiceNumber;
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};

/// Write the hours behind a final invoice or a correction as XLSX, with live formulas
#[derive(Args, Deserialize)]
#[command(after_help = example!("document annex 2024-000017"))]
pub struct WriteAnnex {
    pub number: InvoiceNumber,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
}

impl Operation for WriteAnnex {
    const NAME: &str = "document annex";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::annex(&call.inquiry()?, self.number)?)
    }
}
