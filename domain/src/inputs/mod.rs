//! What billing reads besides the contract: readings, plans, prices and rates.

mod hourly_energy;
mod series;

pub use hourly_energy::HourlyEnergy;
pub use series::{SeriesKind, SeriesValues};
