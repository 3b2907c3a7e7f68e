//! The facts as they were before an event.

use std::collections::{BTreeMap, HashSet};
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use dohovir_domain::{
    Catalog, Circumstances, Contract, ContractId, Day, Eic, Facts, Happened, HourlyEnergy, HourlySeries, Money, Month,
    Name, Readings, Stop, TaxCode, Text, Theme, Version,
};
use dohovir_store::{Books, Event, Record, StoreError};

use crate::failure::Failure;

/// What the views do not keep of the past. It is noted as the log is read.
#[derive(Default)]
pub(super) struct Trail {
    /// After each change to it.
    pub catalogs: Vec<Arc<Catalog>>,
    /// The position of each commit's first event.
    commits: Vec<u64>,
    /// The site that a metering point belonged to just before an event named it.
    points: BTreeMap<(String, u64), Eic>,
    /// The applications since the last event that could make anybody a debtor.
    applied: HashSet<(TaxCode, Name, Day)>,
    /// Acceptances that repeat one of those. Each would read all of its consumer's contracts again, to the same end.
    repeats: HashSet<u64>,
}

impl Trail {
    /// `books` stand just before the record.
    pub fn note(&mut self, books: &Books, record: &Record) -> Result<(), StoreError> {
        if books.root().recorded_micros != record.recorded.timestamp_micros() {
            self.commits.push(record.position);
        }
        let Event::Contract(_, happened) = &record.event else {
            self.forget_applications();
            return Ok(());
        };
        let named = happened.particulars();
        for point in named.new_sites.iter().chain(named.changed_sites).flat_map(|site| &site.points) {
            self.points.extend(books.views().points.get(point)?.map(|site| ((point.clone(), record.position), site)));
        }
        // A contract that runs already is not checked for debts, so it vouches for no later one.
        if let Happened::Accepted { application, .. }
        | Happened::AcceptedWith {
            application, circumstances: Circumstances { running_since: None, .. }, ..
        } = happened
        {
            if !self.applied.insert((application.consumer.code.clone(), application.offer.clone(), record.day)) {
                self.repeats.insert(record.position);
            }
        } else if happened.theme() != Theme::Contract {
            self.forget_applications();
        }
        Ok(())
    }

    fn forget_applications(&mut self) {
        if !self.applied.is_empty() {
            self.applied = HashSet::new();
        }
    }

    pub fn starts_commit(&self, position: u64) -> bool {
        self.commits.binary_search(&position).is_ok()
    }

    /// What a decision knew, that gave the events at these positions.
    pub fn before<'a>(&'a self, books: &Books, positions: RangeInclusive<u64>) -> Past<'a> {
        let last_known = positions.start() - 1;
        let changes = self.catalogs.partition_point(|catalog| catalog.revision <= last_known);
        let catalog = changes.checked_sub(1).and_then(|at| self.catalogs.get(at)).cloned().unwrap_or_default();
        Past { books: books.with_catalog(last_known, catalog), trail: self, positions, fault: OnceLock::new() }
    }
}

pub(super) struct Past<'a> {
    books: Books,
    trail: &'a Trail,
    positions: RangeInclusive<u64>,
    fault: OnceLock<String>,
}

impl Past<'_> {
    /// A store that cannot be read must not be taken for a forged one.
    pub fn require_all_read(&self) -> Result<(), Failure> {
        self.fault.get().map_or(Ok(()), |fault| Err(Failure::Fault(fault.clone())))
    }

    fn watched<T>(&self, read: Result<T, Stop>) -> Result<T, Stop> {
        read.inspect_err(|stop| _ = self.fault.set(stop.to_string()))
    }
}

// A method that kept its default would show the audit other facts than a decision had.
#[deny(clippy::missing_trait_methods)]
impl Facts for Past<'_> {
    fn site_listing(&self, point: &str) -> Result<Option<Eic>, Stop> {
        let [first, last] = [self.positions.start(), self.positions.end()].map(|at| (point.to_owned(), *at));
        Ok(self.trail.points.range(first..=last).next().map(|(_, site)| *site))
    }

    fn contracts_of(&self, consumer: &TaxCode) -> Result<Vec<Contract>, Stop> {
        if self.trail.repeats.contains(self.positions.start()) {
            return Ok(Vec::new());
        }
        self.watched(self.books.contracts_of(consumer))
    }

    fn catalog(&self) -> &Catalog {
        self.books.catalog()
    }

    fn hourly_series(&self, name: &Name, month: Month) -> Result<Option<Arc<HourlySeries>>, Stop> {
        self.watched(self.books.hourly_series(name, month))
    }

    fn site_versions(&self, site: Eic, month: Month) -> Result<(Version, Version), Stop> {
        self.watched(self.books.site_versions(site, month))
    }

    fn readings(&self, site: Eic, month: Month) -> Result<Option<Readings>, Stop> {
        self.watched(self.books.readings(site, month))
    }

    fn plan_as_given(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        self.watched(self.books.plan_as_given(site, month))
    }

    fn plan(&self, site: Eic, month: Month) -> Result<Option<HourlyEnergy>, Stop> {
        self.watched(self.books.plan(site, month))
    }

    fn estimated_months(&self, site: Eic) -> Result<Vec<Month>, Stop> {
        self.watched(self.books.estimated_months(site))
    }

    fn contracts_at(&self, site: Eic) -> Result<Vec<Contract>, Stop> {
        self.watched(self.books.contracts_at(site))
    }

    fn may_be_shared(&self, site: Eic) -> Result<bool, Stop> {
        self.watched(self.books.may_be_shared(site))
    }

    fn numbers_like(&self, id: &ContractId) -> Result<Vec<ContractId>, Stop> {
        self.watched(self.books.numbers_like(id))
    }

    fn warning_recorded_on(&self, contract: &ContractId, issued: Day) -> Result<Option<Day>, Stop> {
        self.watched(self.books.warning_recorded_on(contract, issued))
    }

    fn held_payment_from(&self, payer: &TaxCode) -> Result<Option<(u64, Money)>, Stop> {
        self.watched(self.books.held_payment_from(payer))
    }

    fn tell(&self, _: Text) {}

    fn is_supposed(&self) -> bool {
        self.books.is_supposed()
    }
}
