//! Inputs that are supposed for one calculation, over those of the store. Nothing of them is recorded.

use std::collections::BTreeMap;

use dohovir_domain::{
    Application, Contract, ContractEvent, Eic, Energy, Facts, Grid, Group, Happened, MemoryFacts, Month, Name, Price,
    Readings, SeriesKind, SeriesValues, Site, SiteEvent, refuse,
};
use rust_decimal::Decimal;

use super::Inquiry;
use crate::failure::Failure;
use crate::import::{self, Input, ReadOptions, SiteLookup, Volumes};

/// An advance is priced by months so far back at most, in any offer met so far.
const MONTHS_BEFORE: i32 = 12;

#[derive(Default)]
pub struct Scenario {
    /// For the offers' blanks.
    pub terms: BTreeMap<Name, Price>,
    pub readings: Vec<Input>,
    pub plans: Vec<Input>,
    /// Each hour is taken to have been planned exactly.
    pub exact_plan: bool,
    pub series: Vec<(Name, Input)>,
    /// Each holds for the whole period.
    pub values: Vec<(Name, Decimal)>,
    /// For sites that come from the readings.
    pub distribution: Option<Name>,
    pub grid: Option<Grid>,
    pub options: ReadOptions,
}

/// Without a contract there are no point codes to look up.
struct NoPoints;

impl SiteLookup for NoPoints {
    fn site_of_point(&self, _: &str) -> Option<Eic> {
        None
    }

    fn points_of(&self, _: Eic) -> Vec<String> {
        Vec::new()
    }
}

impl Scenario {
    fn volumes(&self, inquiry: &Inquiry, inputs: &[Input]) -> Result<Volumes, Failure> {
        let read = import::volumes(inputs, &self.options, &NoPoints, &|_, _| ())?;
        read.notes.into_iter().for_each(|note| inquiry.books.tell(note));
        Ok(read.value)
    }

    /// The consumer that the readings describe, with the first and last month that they hold.
    pub(super) fn consumer(&self, inquiry: &Inquiry) -> Result<(Contract, Volumes, (Month, Month)), Failure> {
        let volumes = self.volumes(inquiry, &self.readings)?;
        let hourly = volumes
            .hourly
            .iter()
            .map(|block| (block.site, Group::A, block.month, block.hours.total(0..block.month.hours())));
        let blocks: Vec<_> =
            hourly.chain(volumes.monthly.iter().map(|row| (row.site, Group::B, row.month, row.volume))).collect();
        let Some((from, until)) =
            blocks.iter().map(|block| block.2).min().zip(blocks.iter().map(|block| block.2).max())
        else {
            refuse!(
                "no-readings",
                "The files hold no readings of any site.",
                "У файлах немає показів жодного об’єкта."
            );
        };
        let site = |(eic, group)| Site {
            distribution: self.distribution.clone(),
            grid: self.grid.unwrap_or(Grid::Dso),
            ..Site::new(eic, group)
        };
        let groups: BTreeMap<Eic, Group> = blocks.iter().map(|block| (block.0, block.1)).collect();
        let mut application = Application { sites: groups.into_iter().map(site).collect(), ..Application::default() };
        let used: Energy = blocks.iter().map(|block| block.3).sum();
        application.consumer.annual_kwh = Some(Energy::from_wh(used.wh() / from.through(until).count() as i64 * 12));
        let mut contract = Contract::default();
        let happened = Happened::Accepted { application: Box::new(application), version: 1 };
        contract.evolve(ContractEvent { day: from.first_day(), happened });
        Ok((contract, volumes, (from, until)))
    }

    /// The store's facts for the period, with the scenario's over them. `readings` replace the store's.
    pub(super) fn facts(
        &self,
        inquiry: &Inquiry,
        contract: &Contract,
        readings: Option<Volumes>,
        (from, until): (Month, Month),
    ) -> Result<MemoryFacts, Failure> {
        let sites: Vec<Eic> = contract.sites.iter().map(|listed| listed.site.eic).collect();
        let stored: &[Eic] = if readings.is_some() { &[] } else { &sites };
        let mut facts = MemoryFacts::copy_of(&inquiry.books, stored, from - MONTHS_BEFORE, until)?;
        for (name, input) in &self.series {
            let read = import::series(input, name, facts.catalog().series_kind(name), &self.options, &|_| ())?;
            read.notes.into_iter().for_each(|note| inquiry.books.tell(note));
            facts.set_series(name, &read.value).map_err(|stop| Failure::from(stop).in_file(&input.place()))?;
        }
        for (name, value) in &self.values {
            facts.set_series(name, &constant(&facts, name, *value, (from - MONTHS_BEFORE, until))?)?;
        }

        let Volumes { hourly, monthly, .. } = readings.unwrap_or_default();
        for block in hourly {
            facts.apply_to_site(
                block.site,
                SiteEvent::ReadingsRecorded { month: block.month, readings: Readings::Hourly(block.hours) },
            );
        }
        for row in monthly {
            let readings = Readings::Monthly(vec![(contract.id.clone(), row.volume)]);
            facts.apply_to_site(row.site, SiteEvent::ReadingsRecorded { month: row.month, readings });
        }
        for block in self.volumes(inquiry, &self.plans)?.hourly {
            facts.apply_to_site(block.site, SiteEvent::PlanRecorded { month: block.month, plan: block.hours });
        }
        for (site, month) in sites
            .iter()
            .flat_map(|site| from.through(until).map(move |month| (*site, month)))
            .filter(|_| self.exact_plan)
        {
            if let Some(Readings::Hourly(plan)) = facts.readings(site, month)? {
                facts.apply_to_site(site, SiteEvent::PlanRecorded { month, plan });
            }
        }
        Ok(facts)
    }
}

fn constant(
    facts: &MemoryFacts,
    name: &Name,
    value: Decimal,
    (from, until): (Month, Month),
) -> Result<SeriesValues, Failure> {
    let months = from.through(until);
    Ok(match facts.catalog().series_kind(name) {
        Some(SeriesKind::Monthly) => SeriesValues::Monthly(months.map(|month| (month, value)).collect()),
        Some(SeriesKind::Hourly) => {
            SeriesValues::Hourly(months.flat_map(Month::each_hour).map(|hour| (hour, (value, None))).collect())
        }
        Some(SeriesKind::Dated) => {
            let changes = facts
                .catalog()
                .series
                .get(name)
                .into_iter()
                .flat_map(|series| series.entries.range(from.first_day()..));
            SeriesValues::Dated(
                changes.map(|(day, _)| *day).chain([from.first_day()]).map(|day| (day, value)).collect(),
            )
        }
        None => refuse!(
            "unknown-series",
            "No offer reads a series named {name}.",
            "Жодна пропозиція не використовує ряд {name}."
        ),
    })
}
