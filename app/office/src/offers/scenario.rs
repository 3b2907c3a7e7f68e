//! Inputs that are supposed for one calculation, over those of the store. Nothing of them is recorded.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use dohovir_domain::offer::Offer;
use dohovir_domain::{
    Application, Candidate, CatalogEvent, Contract, ContractEvent, Day, Eic, Energy, Facts, Grid, Group, Happened,
    MemoryFacts, Month, Name, Price, Published, Readings, SeriesKind, SeriesValues, Site, SiteEvent, Text, names,
    refuse, say,
};
use dohovir_files::{Input, ReadOptions, SiteLookup, Volumes};
use rust_decimal::Decimal;

use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::magnitude;

/// An advance is priced by months so far back at most, in any offer met so far.
const MONTHS_BEFORE: i32 = 12;

#[derive(Default)]
pub struct Scenario {
    /// For the offers' blanks.
    pub terms: BTreeMap<Name, Price>,
    /// For an indexed price.
    pub signed: Option<Month>,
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

/// An offer, with the month in which it is taken to have been signed.
pub(crate) type Signed<'a> = (&'a Candidate, Month);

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
        let read = dohovir_files::volumes(inputs, &self.options, &NoPoints, &|_, _| ())?;
        read.notes.into_iter().for_each(|note| inquiry.books.tell(note));
        Ok(read.value)
    }

    /// The consumer that the readings describe, with the first and last month that they hold.
    pub(crate) fn consumer(&self, inquiry: &Inquiry) -> Result<(Contract, Volumes, (Month, Month)), Failure> {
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

    pub(crate) fn require_signed_by(&self, month: Month) -> Result<(), Failure> {
        if let Some(signed) = self.signed.filter(|signed| *signed > month) {
            refuse!(
                "signed-later",
                "A contract that was signed in {signed} cannot bill {month}.",
                "За договором, місяць підписання якого — {signed:#}, не може бути рахунку за {month:#}."
            );
        }
        Ok(())
    }

    fn given_series(&self) -> impl Iterator<Item = &Name> {
        self.series.iter().map(|(name, _)| name).chain(self.values.iter().map(|(name, _)| name))
    }

    /// For an offer under which some of the months were really billed.
    pub(crate) fn note_on_billed(&self, offer: &Offer, contract: &Contract) -> Option<Text> {
        let read = series_read([offer].into_iter(), contract);
        let terms = self.terms.keys().filter(|term| offer.blank_terms().any(|blank| blank == *term));
        let series = self.given_series().filter(|name| read.contains(*name));
        let names: Vec<Text> = series
            .map(|name| offer.series_title(name))
            .chain(terms.map(|term| say!("{term}", "«{title:#}»", title = offer.term_title(term))))
            .collect();
        (!names.is_empty()).then(|| {
            say!(
                "The months that were billed under {id} stay as billed, whatever is given for {names}. To price them anew, give the offer as a file.",
                "Місяці, за які виставлено рахунки за пропозицією {id}, показано за цими рахунками; не враховано: {names:#}.",
                id = offer.id,
                names = Text::list(names)
            )
        })
    }

    /// Refuses a supposition that is a slip, and tells of one that is odd or can change nothing.
    fn review(&self, inquiry: &Inquiry, contract: &Contract, offers: &[Signed<'_>]) -> Result<(), Failure> {
        let offers = || offers.iter().map(|(candidate, _)| &candidate.offer);
        let blanks: BTreeSet<&Name> = offers().flat_map(|offer| offer.blank_terms()).collect();
        if let Some(unknown) = self.terms.keys().find(|term| !blanks.contains(term)) {
            refuse!(
                "unknown-term",
                "There is no term {unknown} to fill in here. The terms are: {known}.",
                "Умови {unknown} тут немає. Є такі: {known:#}.",
                known = if blanks.is_empty() { say!("none", "жодної") } else { Text::list(&blanks) }
            );
        }
        let sites = || contract.sites.iter().map(|listed| &listed.site);
        let read = series_read(offers(), contract);
        let mut idle: Vec<Text> = self
            .given_series()
            .filter(|name| !read.contains(*name))
            .map(|name| say!("the series {name}", "ряд {name}"))
            .collect();
        let has_plans = self.exact_plan || !self.plans.is_empty();
        if has_plans && !offers().any(|offer| sites().any(|site| offer.needs_plan(site))) {
            idle.push(say!("the hourly plan", "погодинний план"));
        }
        if self.signed.is_some() && offers().all(|offer| offer.indexes().next().is_none()) {
            idle.push(say!("the month of signing", "місяць підписання"));
        }
        let unread = idle.iter().map(|what| {
            say!(
                "No price here rests on {what}, so it changes nothing.",
                "Жодна ціна тут не спирається на {what:#}, тож це нічого не змінює."
            )
        });
        unread.chain(magnitude::of_supposed_terms(&self.terms)).for_each(|note| inquiry.books.tell(note));
        Ok(())
    }

    /// The store's facts for the period, with the scenario's over them. `readings` replace the store's.
    pub(crate) fn facts(
        &self,
        inquiry: &Inquiry,
        (contract, readings): (&Contract, Option<Volumes>),
        offers: &[Signed<'_>],
        (from, until): (Month, Month),
    ) -> Result<MemoryFacts, Failure> {
        let sites: Vec<Eic> = contract.sites.iter().map(|listed| listed.site.eic).collect();
        let stored: &[Eic] = if readings.is_some() { &[] } else { &sites };
        let bases: Vec<(&Name, Month)> =
            offers.iter().flat_map(|(one, signed)| one.offer.indexes().map(|series| (series, *signed))).collect();
        let earliest = bases.iter().map(|(_, signed)| *signed).fold(from - MONTHS_BEFORE, Month::min);
        let mut facts = MemoryFacts::copy_of(&inquiry.books, stored, earliest, until)?;
        // The catalog has yet to learn of the series that a file reads.
        for (file, _) in offers.iter().filter(|(one, _)| one.version.is_none()) {
            let offer = Arc::new(file.offer.clone());
            facts.apply(&CatalogEvent::OfferPublished(Published { version: 0, day: None, offer }));
        }
        for (name, input) in &self.series {
            let kind = series_kind(&facts, name)?;
            let read = dohovir_files::series(input, name, Some(kind), &self.options, &|_| ())?;
            read.notes.into_iter().for_each(|note| inquiry.books.tell(note));
            suppose(inquiry, &mut facts, name, &read.value).map_err(|failure| failure.in_file(&input.place()))?;
        }
        for (name, value) in &self.values {
            // An index that stood still since an earlier signing is not what was meant.
            let months = (from - MONTHS_BEFORE)
                .through(until)
                .filter(|month| *month >= from || !bases.contains(&(name, *month)));
            let values = constant(&facts, name, *value, months.collect())?;
            suppose(inquiry, &mut facts, name, &values)?;
        }
        self.review(inquiry, contract, offers)?;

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

fn series_read<'a>(offers: impl Iterator<Item = &'a Offer>, contract: &Contract) -> BTreeSet<Name> {
    let mut read: BTreeSet<Name> = offers.flat_map(Offer::series).collect();
    read.extend(read.contains(&names::DAM_AVERAGE).then_some(names::DAM).into_iter().chain([names::VAT]));
    let tariffs = contract.sites.iter().filter_map(|listed| listed.site.distribution.as_ref());
    read.extend(tariffs.filter_map(|tariff| format!("distribution/{tariff}").parse().ok()));
    read
}

fn series_kind(facts: &MemoryFacts, name: &Name) -> Result<SeriesKind, Failure> {
    match facts.catalog().series_kind(name) {
        Some(kind) => Ok(kind),
        None => refuse!(
            "unknown-series",
            "No offer reads a series named {name}.",
            "Жодна пропозиція не використовує ряд {name}."
        ),
    }
}

/// Whoever gives a statutory series answers for its being up to date.
fn suppose(inquiry: &Inquiry, facts: &mut MemoryFacts, name: &Name, values: &SeriesValues) -> Result<(), Failure> {
    magnitude::of_prices(facts.catalog(), name, values).into_iter().for_each(|note| inquiry.books.tell(note));
    facts.set_series(name, values)?;
    if facts.catalog().known_through(name).is_some() {
        facts.apply(&CatalogEvent::KnownThrough { name: name.clone(), through: Day::LAST });
    }
    Ok(())
}

fn constant(facts: &MemoryFacts, name: &Name, value: Decimal, months: Vec<Month>) -> Result<SeriesValues, Failure> {
    let (first_day, months) = (months.first().map_or(Day::FIRST, |first| first.first_day()), months.into_iter());
    Ok(match series_kind(facts, name)? {
        SeriesKind::Monthly => SeriesValues::Monthly(months.map(|month| (month, value)).collect()),
        SeriesKind::Hourly => {
            SeriesValues::Hourly(months.flat_map(Month::each_hour).map(|hour| (hour, (value, None))).collect())
        }
        SeriesKind::Dated => {
            let changes =
                facts.catalog().series.get(name).into_iter().flat_map(|series| series.entries.range(first_day..));
            SeriesValues::Dated(changes.map(|(day, _)| *day).chain([first_day]).map(|day| (day, value)).collect())
        }
    })
}
