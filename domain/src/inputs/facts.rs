use std::sync::Arc;

use crate::{Catalog, Contract, Eic, HourlyEnergy, HourlySeries, Month, Name, Readings, Stop, TaxCode, Text};

/// The position in the log of the event that last changed an input; 0 if there is none.
pub type Version = u64;

/// All that a decision may know besides its own contract.
pub trait Facts: Send + Sync {
    fn catalog(&self) -> &Catalog;

    fn hourly_series(&self, name: &Name, month: Month) -> Result<Option<Arc<HourlySeries>>, Stop>;

    /// The versions of a site's readings and of its plan.
    fn site_versions(&self, site: Eic, month: Month) -> Result<(Version, Version), Stop>;

    fn readings(&self, site: Eic, month: Month) -> Result<Option<Readings>, Stop>;

    fn plan(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop>;

    /// Every contract that has ever listed the site.
    fn contracts_at(&self, site: Eic) -> Result<Vec<Contract>, Stop>;

    /// The site under which some contract lists the metering point.
    fn site_listing(&self, point: &str) -> Result<Option<Eic>, Stop>;

    fn contracts_of(&self, consumer: &TaxCode) -> Result<Vec<Contract>, Stop>;

    /// Passes on what the operator should know, such as a rate used past the day through which it is known.
    fn tell(&self, _note: Text) {}
    /// Whether these stand for one calculation only, with no store to mend.
    fn is_supposed(&self) -> bool {
        false
    }
}
