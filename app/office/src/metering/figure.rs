use clap::Args;
use dohovir_domain::{ContractId, Eic, Energy, Month};
use serde::Deserialize;

/// A site's volume for a month.
#[derive(Args, Deserialize)]
#[command(allow_negative_numbers = true)]
pub struct Figure {
    pub id: ContractId,
    /// The site's whole volume for the month
    pub kwh: Energy,
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Month,
    /// Needed only with several sites
    #[arg(long, value_name = "EIC")]
    pub site: Option<Eic>,
}
