//! Within one import a consumer's debts are looked into once. Each later application would read all the earlier ones.

use std::collections::HashSet;
use std::sync::Arc;

use dohovir_domain::{
    Catalog, Contract, ContractId, Eic, Facts, HourlyEnergy, HourlySeries, Month, Name, Readings, Stop, TaxCode, Text,
    Version,
};
use parking_lot::Mutex;

/// The facts, but a consumer's contracts are given only the first time. That is safe because overdue debt refuses the
/// whole import then, and contracts that the import adds have none.
pub(crate) struct CheckedOnce<'a> {
    pub facts: &'a dyn Facts,
    pub checked: &'a Mutex<HashSet<TaxCode>>,
}

impl Facts for CheckedOnce<'_> {
    fn contracts_of(&self, consumer: &TaxCode) -> Result<Vec<Contract>, Stop> {
        if self.checked.lock().insert(consumer.clone()) { self.facts.contracts_of(consumer) } else { Ok(Vec::new()) }
    }

    fn catalog(&self) -> &Catalog {
        self.facts.catalog()
    }

    fn hourly_series(&self, name: &Name, month: Month) -> Result<Option<Arc<HourlySeries>>, Stop> {
        self.facts.hourly_series(name, month)
    }

    fn site_versions(&self, site: Eic, month: Month) -> Result<(Version, Version), Stop> {
        self.facts.site_versions(site, month)
    }

    fn readings(&self, site: Eic, month: Month) -> Result<Option<Readings>, Stop> {
        self.facts.readings(site, month)
    }

    fn plan_as_given(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        self.facts.plan_as_given(site, month)
    }

    fn plan(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        self.facts.plan(site, month)
    }

    fn contracts_at(&self, site: Eic) -> Result<Vec<Contract>, Stop> {
        self.facts.contracts_at(site)
    }

    fn may_be_shared(&self, site: Eic) -> Result<bool, Stop> {
        self.facts.may_be_shared(site)
    }

    fn numbers_like(&self, id: &ContractId) -> Result<Vec<ContractId>, Stop> {
        self.facts.numbers_like(id)
    }

    fn site_listing(&self, point: &str) -> Result<Option<Eic>, Stop> {
        self.facts.site_listing(point)
    }

    fn tell(&self, note: Text) {
        self.facts.tell(note);
    }
}
