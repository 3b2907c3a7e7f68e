use clap::Args;
use dohovir_domain::ContractId;
use dohovir_projections::LateChargesView;
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};

/// Show all that has accrued through the day, claimed or not, row by row
#[derive(Args, Deserialize)]
#[command(after_help = example!("late-charges show K-17"))]
pub struct ShowCharges {
    pub id: ContractId,
}

impl Operation for ShowCharges {
    const NAME: &str = "late-charges show";
    const ROUTES: &[Route] = &[Route::get("/contracts/{contract}/late-charges", Access::Users).consumer_gives(&["on"])];
    const IS_LIST: bool = true;
    type Answer = LateChargesView;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(LateChargesView::of(&call.inquiry()?.standing(&self.id)?)?)
    }
}
