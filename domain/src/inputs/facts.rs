use std::sync::Arc;

use super::catalog::Catalog;
use super::hourly_energy::HourlyEnergy;
use super::hourly_series::HourlySeries;
use super::pins::Version;
use super::site::Readings;
use crate::contract::state::Contract;
use crate::ids::{ContractId, Eic, Name, TaxCode};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Money;

/// All that a decision may know besides its own contract.
pub trait Facts: Send + Sync {
    fn catalog(&self) -> &Catalog;

    fn hourly_series(&self, name: &Name, month: Month) -> Result<Option<Arc<HourlySeries>>, Stop>;

    /// The versions of a site's readings and of its plan.
    fn site_versions(&self, site: Eic, month: Month) -> Result<(Version, Version), Stop>;

    fn readings(&self, site: Eic, month: Month) -> Result<Option<Readings>, Stop>;

    /// Without the days that have passed to another contract since it was given.
    fn plan(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop>;

    /// With those days: the plan as it was recorded.
    fn plan_as_given(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        self.plan(site, month)
    }

    /// Every contract that has ever listed the site.
    fn contracts_at(&self, site: Eic) -> Result<Vec<Contract>, Stop>;

    /// False only if at most one contract has ever listed the site. That spares reading the contract.
    fn may_be_shared(&self, _site: Eic) -> Result<bool, Stop> {
        Ok(true)
    }

    /// The numbers of the contracts that [read as](ContractId::reads_as) this one.
    fn numbers_like(&self, _id: &ContractId) -> Result<Vec<ContractId>, Stop> {
        Ok(Vec::new())
    }

    /// The site under which some contract lists the metering point.
    fn site_listing(&self, point: &str) -> Result<Option<Eic>, Stop>;

    fn contracts_of(&self, consumer: &TaxCode) -> Result<Vec<Contract>, Stop>;

    /// The day, by the clock, on which the contract's latest warning of that date was recorded.
    fn warning_recorded_on(&self, _contract: &ContractId, _issued: Day) -> Result<Option<Day>, Stop> {
        Ok(None)
    }

    /// The id and the amount of a payment from that code which waits to be placed.
    fn held_payment_from(&self, _payer: &TaxCode) -> Result<Option<(u64, Money)>, Stop> {
        Ok(None)
    }

    /// The months whose readings of the site are estimates, wholly or in part.
    fn estimated_months(&self, _site: Eic) -> Result<Vec<Month>, Stop> {
        Ok(Vec::new())
    }

    /// Passes on what the operator should know, such as a rate used past the day through which it is known.
    fn tell(&self, _note: Text) {}
    /// Whether these stand for one calculation only, with no store to mend.
    fn is_supposed(&self) -> bool {
        false
    }
}
