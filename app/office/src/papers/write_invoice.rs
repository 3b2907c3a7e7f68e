use clap::Args;
use dohovir_domain::InvoiceNumber;
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};

/// Write an invoice of any kind as PDF, with its payment QR
#[derive(Args, Deserialize)]
#[command(after_help = example!("document invoice 2024-000017", "document invoice 2024-000017 march.pdf"))]
#[command(visible_alias = "correction")]
pub struct WriteInvoice {
    pub number: InvoiceNumber,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
}

impl Operation for WriteInvoice {
    const NAME: &str = "document invoice";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::invoice(&call.inquiry()?, self.number)?)
    }
}
