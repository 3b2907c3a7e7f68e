//! The books as the domain's facts.

use std::sync::Arc;

use dohovir_domain::{
    Catalog, CatalogEvent, Contract, ContractId, Day, Eic, Facts, Happened, Holding, HourlyEnergy, HourlySeries, Money,
    Month, Name, Readings, SiteEvent, Stop, TaxCode, Text, Version,
};

use super::{Books, Ordinal, envelope};
use crate::error::StoreError;
use crate::event::{Event, Record};
use crate::views::SiteRow;

impl Books {
    /// The event that holds a site's readings for a month.
    pub fn readings_event(&self, site: Eic, month: Month) -> Result<Option<SiteEvent>, Stop> {
        Ok(self.site_event(self.site_versions(site, month)?.0)?)
    }

    fn site_event(&self, version: Version) -> Result<Option<SiteEvent>, StoreError> {
        if version == 0 { Ok(None) } else { Ok(Some(envelope::dated(&self.line(version)?)?.2)) }
    }

    /// The metering points whose sum is the site's volume on a day.
    pub fn points_on(&self, site: Eic, day: Day) -> Result<Vec<String>, Stop> {
        let row = self.views().sites.look(&site, |row| (row.has_changed, row.present_points().to_vec()))?;
        let (has_changed, present) = row.unwrap_or_default();
        if !has_changed {
            return Ok(present);
        }
        let contracts = self.contracts_at(site)?;
        let holder = Holding::all(self, site, day)?.into_iter().find(|held| held.days.contains(day));
        let is_holder = |contract: &&Contract| holder.as_ref().is_none_or(|held| held.contract == contract.id);
        let listed = contracts.iter().filter(is_holder).rev().find_map(|contract| contract.listing_on(site, day));
        Ok(listed.map_or(present, |listed| listed.on(day).points.clone()))
    }

    /// The site that has a metering point on a day.
    pub fn site_of_point_on(&self, point: &str, day: Day) -> Result<Option<Eic>, Stop> {
        let (views, point) = (self.views(), point.to_owned());
        for site in views.dated_points.get(&point)?.into_iter().flatten().chain(views.points.get(&point)?) {
            if self.points_on(site, day)?.contains(&point) {
                return Ok(Some(site));
            }
        }
        Ok(None)
    }

    fn states(&self, ordinals: Option<Vec<Ordinal>>) -> Result<Vec<Contract>, Stop> {
        Ok(self.contracts(&ordinals.unwrap_or_default())?.into_iter().map(|(_, contract)| contract).collect())
    }
}

fn misplaced(version: Version) -> Stop {
    Stop::Unreadable(format!("event {version} is not what the views take it for. Run `dohovir audit verify`"))
}

impl Facts for Books {
    fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    fn hourly_series(&self, name: &Name, month: Month) -> Result<Option<Arc<HourlySeries>>, Stop> {
        let version = self.catalog.series_version(name, month);
        if version == 0 {
            return Ok(None);
        }
        if let Some(hours) = self.shared.hourly.read().get(&version) {
            return Ok(Some(hours.clone()));
        }
        let CatalogEvent::HourlySeriesSet { hours, .. } = envelope::body(&self.line(version)?)?.1 else {
            return Err(misplaced(version));
        };
        Ok(Some(self.shared.hourly.write().entry(version).or_insert(hours).clone()))
    }

    fn site_versions(&self, site: Eic, month: Month) -> Result<(Version, Version), Stop> {
        let latest = |blocks: &[(Month, u64)]| {
            blocks.iter().rfind(|(of, at)| *of == month && *at <= self.limit).map_or(0, |(_, at)| *at)
        };
        Ok(self.views().sites.look(&site, |row| (latest(&row.readings), latest(&row.plans)))?.unwrap_or_default())
    }

    fn readings(&self, site: Eic, month: Month) -> Result<Option<Readings>, Stop> {
        let version = self.site_versions(site, month)?.0;
        match self.site_event(version)? {
            Some(SiteEvent::ReadingsRecorded { readings, .. } | SiteEvent::ReadingsEstimated { readings, .. }) => {
                Ok(Some(readings))
            }
            other => other.map_or(Ok(None), |_| Err(misplaced(version))),
        }
    }

    fn plan_as_given(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        let version = self.site_versions(site, month)?.1;
        match self.site_event(version)? {
            Some(SiteEvent::PlanRecorded { plan, .. }) => Ok(Some(plan)),
            other => other.map_or(Ok(None), |_| Err(misplaced(version))),
        }
    }

    fn plan(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        match self.plan_as_given(site, month)? {
            // The first revision of the rules took any plan of the site, and its invoices are proved so.
            Some(plan) if self.catalog.rules > 1 && self.may_be_shared(site)? => {
                let version = self.site_versions(site, month)?.1;
                plan.kept_by(self.with_catalog(version, self.shared_catalog()).contracts_at(site)?, self, site, month)
            }
            plan => Ok(plan),
        }
    }

    fn estimated_months(&self, site: Eic) -> Result<Vec<Month>, Stop> {
        let standing = |row: &SiteRow| {
            let latest = |month: Month| row.readings.iter().rfind(|(of, at)| *of == month && *at <= self.limit);
            let estimates = row.readings.iter().filter(|(_, at)| row.estimates.contains(at));
            estimates.filter(|block| latest(block.0) == Some(block)).map(|(month, _)| *month).collect()
        };
        Ok(self.views().sites.look(&site, standing)?.unwrap_or_default())
    }

    fn contracts_at(&self, site: Eic) -> Result<Vec<Contract>, Stop> {
        self.states(self.views().sites.look(&site, |row| row.contracts.iter().map(|(ordinal, _)| *ordinal).collect())?)
    }

    fn may_be_shared(&self, site: Eic) -> Result<bool, Stop> {
        Ok(self.views().shared_sites.get(&site)?.is_some())
    }

    fn numbers_like(&self, id: &ContractId) -> Result<Vec<ContractId>, Stop> {
        let mut numbers = Vec::new();
        for (number, ordinal) in self.views().numbered_like(id)? {
            numbers.extend(self.sees(ordinal)?.then_some(number));
        }
        Ok(numbers)
    }

    fn site_listing(&self, point: &str) -> Result<Option<Eic>, Stop> {
        Ok(self.views().points.get(&point.into())?)
    }

    fn contracts_of(&self, consumer: &TaxCode) -> Result<Vec<Contract>, Stop> {
        let mut ordinals = self.views().consumers.get(consumer)?.unwrap_or_default();
        for (_, ordinal) in self.root().mended_codes.iter().filter(|(wrong, _)| wrong == consumer) {
            ordinals.extend((!ordinals.contains(ordinal)).then_some(*ordinal));
        }
        let mut contracts = self.states(Some(ordinals))?;
        // The view holds the present, and a code may have been mended past the limit.
        contracts.retain(|contract| contract.consumer.code == *consumer);
        Ok(contracts)
    }

    fn warning_recorded_on(&self, contract: &ContractId, issued: Day) -> Result<Option<Day>, Stop> {
        let positions = self.find(contract)?.map(|ordinal| self.positions(ordinal)).transpose()?.unwrap_or_default();
        let is_it = |record: &&Record| {
            record.day == issued && matches!(record.event, Event::Contract(_, Happened::WarningIssued { .. }))
        };
        // An open warning is among the last events, so the rest is seldom read.
        for stretch in positions.rchunks(16) {
            if let Some(record) = self.records(stretch)?.iter().rfind(is_it) {
                return Ok(Some(Day::at(record.recorded)));
            }
        }
        Ok(None)
    }

    fn held_payment_from(&self, payer: &TaxCode) -> Result<Option<(u64, Money)>, Stop> {
        Ok(self.views().bank.held_from(payer.as_str(), self.position())?)
    }

    fn tell(&self, note: Text) {
        self.shared.notes.lock().add(note);
    }
}
