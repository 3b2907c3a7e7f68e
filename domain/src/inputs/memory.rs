//! Facts held in memory, for calculations that need no store.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use super::catalog::{Catalog, CatalogEvent};
use super::facts::Facts;
use super::hourly_energy::HourlyEnergy;
use super::hourly_series::HourlySeries;
use super::pins::Version;
use super::series::{SeriesKind, SeriesValues};
use super::set_series::set_series;
use super::site::{Readings, SiteEvent};
use crate::contract::state::Contract;
use crate::ids::{ContractId, Eic, Name, TaxCode};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Month;

#[derive(Debug, Default)]
pub struct MemoryFacts {
    catalog: Catalog,
    hourly: BTreeMap<(Name, Month), Arc<HourlySeries>>,
    readings: BTreeMap<(Eic, Month), (Version, Readings)>,
    plans: BTreeMap<(Eic, Month), (Version, HourlyEnergy)>,
    estimated: BTreeSet<(Eic, Month)>,
    /// The contracts that listed a site when its plan was given, as they stood.
    givers: BTreeMap<(Eic, Month), Vec<Contract>>,
    contracts: Vec<Contract>,
    version: Version,
    notes: Mutex<Vec<Text>>,
    is_copy: bool,
}

impl MemoryFacts {
    /// With the built-in rates, calendar and offers.
    pub fn new() -> Result<MemoryFacts, Stop> {
        let catalog = Catalog::built_in()?;
        Ok(MemoryFacts { version: catalog.revision, catalog, ..MemoryFacts::default() })
    }

    /// The catalog of other facts, with their hourly series and these sites' blocks for these months.
    pub fn copy_of(facts: &dyn Facts, sites: &[Eic], from: Month, until: Month) -> Result<MemoryFacts, Stop> {
        let catalog = facts.catalog();
        let mut copy = MemoryFacts {
            version: catalog.revision,
            catalog: catalog.clone(),
            is_copy: true,
            ..MemoryFacts::default()
        };
        for month in from.through(until) {
            for (name, _) in catalog.series.iter().filter(|(_, series)| series.kind == SeriesKind::Hourly) {
                copy.hourly.extend(facts.hourly_series(name, month)?.map(|hours| ((name.clone(), month), hours)));
            }
            for &site in sites {
                copy.readings.extend(facts.readings(site, month)?.map(|readings| ((site, month), (1, readings))));
                copy.plans.extend(facts.plan(site, month)?.map(|plan| ((site, month), (1, plan))));
            }
        }
        Ok(copy)
    }

    pub fn apply(&mut self, event: &CatalogEvent) {
        self.version += 1;
        self.catalog.apply(event, self.version);
        if let CatalogEvent::HourlySeriesSet { name, month, hours } = event {
            self.hourly.insert((name.clone(), *month), hours.clone());
        }
    }

    pub fn set_series(&mut self, name: &Name, values: &SeriesValues) -> Result<(), Stop> {
        set_series(self, name, values)?.0.iter().for_each(|event| self.apply(event));
        Ok(())
    }

    pub fn apply_to_site(&mut self, site: Eic, event: SiteEvent) {
        self.version += 1;
        match event {
            SiteEvent::ReadingsRecorded { month, readings } => {
                self.estimated.remove(&(site, month));
                self.readings.insert((site, month), (self.version, readings));
            }
            SiteEvent::ReadingsEstimated { month, readings, .. } => {
                self.estimated.insert((site, month));
                self.readings.insert((site, month), (self.version, readings));
            }
            SiteEvent::PlanRecorded { month, plan } => {
                self.givers.insert((site, month), self.listing(site).cloned().collect());
                self.plans.insert((site, month), (self.version, plan));
            }
        }
    }

    fn listing(&self, site: Eic) -> impl Iterator<Item = &Contract> {
        self.contracts.iter().filter(move |one| one.sites.iter().any(|listed| listed.site.eic == site))
    }

    /// Adds a contract for others to take into account, or replaces it.
    pub fn keep(&mut self, contract: Contract) {
        self.contracts.retain(|other| other.id != contract.id);
        self.contracts.push(contract);
    }

    /// What the calculations have had to tell since the last call, each thing once.
    pub fn take_notes(&self) -> Vec<Text> {
        self.notes.lock().map(|mut notes| std::mem::take(&mut *notes)).unwrap_or_default()
    }
}

impl Facts for MemoryFacts {
    fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    fn hourly_series(&self, name: &Name, month: Month) -> Result<Option<Arc<HourlySeries>>, Stop> {
        Ok(self.hourly.get(&(name.clone(), month)).cloned())
    }

    fn site_versions(&self, site: Eic, month: Month) -> Result<(Version, Version), Stop> {
        let key = (site, month);
        Ok((self.readings.get(&key).map_or(0, |held| held.0), self.plans.get(&key).map_or(0, |held| held.0)))
    }

    fn readings(&self, site: Eic, month: Month) -> Result<Option<Readings>, Stop> {
        Ok(self.readings.get(&(site, month)).map(|held| held.1.clone()))
    }

    fn plan_as_given(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        Ok(self.plans.get(&(site, month)).map(|held| held.1.clone()))
    }

    fn plan(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        let Some(plan) = self.plan_as_given(site, month)? else { return Ok(None) };
        match self.givers.get(&(site, month)) {
            Some(givers) if self.may_be_shared(site)? => plan.kept_by(givers.clone(), self, site, month),
            _ => Ok(Some(plan)),
        }
    }

    fn estimated_months(&self, site: Eic) -> Result<Vec<Month>, Stop> {
        Ok(self.estimated.iter().filter(|(of, _)| *of == site).map(|(_, month)| *month).collect())
    }

    fn contracts_at(&self, site: Eic) -> Result<Vec<Contract>, Stop> {
        Ok(self.listing(site).cloned().collect())
    }

    fn may_be_shared(&self, site: Eic) -> Result<bool, Stop> {
        Ok(self.listing(site).nth(1).is_some())
    }

    fn numbers_like(&self, id: &ContractId) -> Result<Vec<ContractId>, Stop> {
        Ok(self.contracts.iter().map(|one| &one.id).filter(|other| other.reads_as(id)).cloned().collect())
    }

    fn site_listing(&self, point: &str) -> Result<Option<Eic>, Stop> {
        Ok(self.contracts.iter().filter(|one| one.rejected.is_none()).find_map(|one| one.site_listing(point)))
    }

    fn contracts_of(&self, consumer: &TaxCode) -> Result<Vec<Contract>, Stop> {
        Ok(self.contracts.iter().filter(|one| one.consumer.code == *consumer).cloned().collect())
    }

    fn is_supposed(&self) -> bool {
        self.is_copy
    }

    fn tell(&self, note: Text) {
        if let Ok(mut notes) = self.notes.lock()
            && !notes.contains(&note)
        {
            notes.push(note);
        }
    }
}
