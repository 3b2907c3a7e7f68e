//! Facts in memory, with what only an office knows besides.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use dohovir_domain::*;

pub struct Known {
    pub memory: MemoryFacts,
    pub warnings_recorded: BTreeMap<(ContractId, Day), Day>,
    pub held_payments: BTreeSet<TaxCode>,
    /// An import records its plan before the contracts decide on it, and keeps it only if none refuses.
    pub plan_on_trial: Option<(Eic, Month, HourlyEnergy)>,
}

#[deny(clippy::missing_trait_methods)]
impl Facts for Known {
    fn plan_as_given(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        match &self.plan_on_trial {
            Some((of, when, plan)) if (*of, *when) == (site, month) => Ok(Some(plan.clone())),
            _ => self.memory.plan_as_given(site, month),
        }
    }

    fn plan(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        match &self.plan_on_trial {
            Some((of, when, plan)) if (*of, *when) == (site, month) => Ok(Some(plan.clone())),
            _ => self.memory.plan(site, month),
        }
    }

    fn warning_recorded_on(&self, contract: &ContractId, issued: Day) -> Result<Option<Day>, Stop> {
        Ok(self.warnings_recorded.get(&(contract.clone(), issued)).copied())
    }

    fn held_payment_from(&self, payer: &TaxCode) -> Result<Option<(u64, Money)>, Stop> {
        Ok(self.held_payments.contains(payer).then_some(1).zip(Money::from_kopecks(100)))
    }

    fn estimated_months(&self, site: Eic) -> Result<Vec<Month>, Stop> {
        self.memory.estimated_months(site)
    }

    fn catalog(&self) -> &Catalog {
        self.memory.catalog()
    }

    fn hourly_series(&self, name: &Name, month: Month) -> Result<Option<Arc<HourlySeries>>, Stop> {
        self.memory.hourly_series(name, month)
    }

    fn site_versions(&self, site: Eic, month: Month) -> Result<(Version, Version), Stop> {
        self.memory.site_versions(site, month)
    }

    fn readings(&self, site: Eic, month: Month) -> Result<Option<Readings>, Stop> {
        self.memory.readings(site, month)
    }

    fn contracts_at(&self, site: Eic) -> Result<Vec<Contract>, Stop> {
        self.memory.contracts_at(site)
    }

    fn may_be_shared(&self, site: Eic) -> Result<bool, Stop> {
        self.memory.may_be_shared(site)
    }

    fn numbers_like(&self, id: &ContractId) -> Result<Vec<ContractId>, Stop> {
        self.memory.numbers_like(id)
    }

    fn site_listing(&self, point: &str) -> Result<Option<Eic>, Stop> {
        self.memory.site_listing(point)
    }

    fn contracts_of(&self, consumer: &TaxCode) -> Result<Vec<Contract>, Stop> {
        self.memory.contracts_of(consumer)
    }

    fn tell(&self, _: Text) {}

    fn is_supposed(&self) -> bool {
        false
    }
}
