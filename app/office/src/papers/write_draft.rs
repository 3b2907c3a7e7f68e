use clap::Args;
use dohovir_domain::{ContractId, InvoiceKind, Month};
use serde::Deserialize;

use super::gather;
use super::saving::{Saved, Target};
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route, by_name};

/// Write an invoice of `invoice preview` as PDF. It is marked as a draft, and has no number and no payment QR
#[derive(Args, Deserialize)]
#[command(after_help = example!("document draft K-17 --month 2024-03"))]
pub struct WriteDraft {
    pub id: ContractId,
    #[command(flatten)]
    #[serde(flatten)]
    pub target: Target,
    /// The month that it bills [default: that of the contract's first draft]
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
    /// advance, final, correction, fine or late-charges
    #[arg(long, value_parser = by_name::<InvoiceKind>)]
    pub kind: Option<InvoiceKind>,
}

impl Operation for WriteDraft {
    const NAME: &str = "document draft";
    const ROUTES: &[Route] = &[];
    type Answer = Saved;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.target.save(call, &gather::draft(&call.inquiry()?, &self.id, self.month, self.kind)?)
    }
}
