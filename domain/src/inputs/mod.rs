//! What billing reads besides the contract: readings, plans, prices, rates and offers.

mod built_in;
mod catalog;
mod facts;
mod hourly_energy;
mod hourly_series;
mod ibans;
mod memory;
mod numbering;
mod pins;
mod reader;
mod series;
mod set_series;
mod settings;
mod site;

pub use catalog::{Catalog, CatalogEvent, Published};
pub use facts::Facts;
pub use hourly_energy::HourlyEnergy;
pub use hourly_series::HourlySeries;
pub use ibans::Ibans;
pub use memory::MemoryFacts;
pub use numbering::Numbering;
pub use pins::{Pins, Version};
pub(crate) use reader::{Reader, dated_runs, name_hours, note_use};
pub use series::{Entry, Series, SeriesKind, SeriesValues, names};
pub(crate) use set_series::check_range;
pub use set_series::{Tally, set_series};
pub use settings::Settings;
pub use site::{Readings, SiteEvent};
