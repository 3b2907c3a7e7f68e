//! The views, and what each event does to them.
//!
//! A row that keeps history lists the positions of events and only grows. So a reader that ignores positions past its own
//! sees the store as it was then, which gives stable reads, `--known-at` and an invoice's own inputs by one means.
//! The other rows hold the present alone, for commands.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use dohovir_domain::{
    CatalogEvent, ContractId, Day, Eic, Energy, Group, Happened, InvoiceNumber, Month, Particulars, Site, SiteEvent,
    TaxCode, Version, Versioned, VolumeSource,
};
use serde::{Deserialize, Serialize};

use super::table::{AnyTable, Table, hashed};
use super::{Event, Fate, Letter, Link, OfficeEvent, Posting};
use crate::bank::BankViews;
use crate::error::StoreError;
use crate::sales::{self, OffersTaken};

/// Raise it with any change to a row, to [`Root`], or to the domain's `Contract` or `Catalog`: views are then rebuilt.
pub const VIEWS_VERSION: u32 = 2;

/// A contract's place in the order of acceptance, from 0.
pub type Ordinal = u32;

/// What there is only one of.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Root {
    /// The last event that the views hold.
    pub position: u64,
    pub hash: String,
    pub recorded_micros: i64,
    pub contracts: u32,
    /// The position of the last acceptance, and the latest business day of any.
    pub last_accepted: u64,
    pub latest_acceptance: Day,
    /// The position of the last readings or plan of any site.
    pub last_volumes: u64,
    /// Each year's last invoice number.
    pub serials: BTreeMap<u16, u32>,
    /// The latest month for which any contract has a final invoice.
    pub latest_billed: Option<Month>,
    /// Each mistyped code, with the contract that bore it. A reader of the past must still find the contract by it.
    pub(crate) mended_codes: Vec<(TaxCode, Ordinal)>,
    pub catalog_events: Vec<u64>,
    pub office_events: u64,
    /// The position of each month's latest tick, and the contracts that it passed over.
    pub ticks: BTreeMap<Month, (u64, Vec<ContractId>)>,
    pub last_tick: Option<Day>,
    /// The day on which the first day of mail was last set, and that first day.
    pub mail_started: Option<(Day, Day)>,
    pub demo: bool,
    pub layout_events: Vec<u64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ContractRow {
    pub id: ContractId,
    pub events: Vec<u64>,
}

/// What a search looks in.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DirectoryRow {
    pub id: ContractId,
    pub code: TaxCode,
    /// Each with the business day and the position of the event that gave it.
    names: Vec<(Day, u64, String)>,
    sites: Vec<(Day, u64, Eic)>,
}

impl DirectoryRow {
    /// The number, code, name and sites that the contract had on the day, by the events through a position.
    pub fn words(&self, day: Day, position: u64) -> impl Iterator<Item = &str> {
        let name = self.names.iter().rfind(|(from, at, _)| *from <= day && *at <= position);
        let sites = self.sites.iter().filter(move |(from, at, _)| *from <= day && *at <= position);
        let own = [self.id.as_str(), self.code.as_str()].into_iter();
        own.chain(name.map(|(.., name)| name.as_str())).chain(sites.map(|(.., eic)| eic.as_str()))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SiteRow {
    /// Each contract that has listed it, with the group that it has there.
    pub contracts: Vec<(Ordinal, Group)>,
    /// The metering points of each contract that names any, those given last at the end.
    points: Vec<(Ordinal, Vec<String>)>,
    /// Its group or its points may depend on the day, so only its contracts can tell them.
    pub has_changed: bool,
    pub readings: Vec<(Month, u64)>,
    pub plans: Vec<(Month, u64)>,
    /// The positions of those of its readings that hold estimates.
    pub(crate) estimates: Vec<u64>,
    /// Its latest volume other than zero, scaled to a whole month: what a new one is held against.
    pub usual: Energy,
}

impl SiteRow {
    /// The points whose sum is its volume.
    #[inline]
    pub fn present_points(&self) -> &[String] {
        self.points.last().map_or(&[], |(_, points)| points)
    }

    /// Gives the points that no contract lists any more.
    fn list_points(&mut self, contract: Ordinal, points: &[String]) -> Vec<String> {
        let mut freed = match self.points.iter().position(|(other, _)| *other == contract) {
            // A change of an earlier contract's other details must not bring its points back.
            Some(at) if self.points[at].1 == points => return Vec::new(),
            Some(at) => self.points.remove(at).1,
            None => Vec::new(),
        };
        self.points.extend((!points.is_empty()).then(|| (contract, points.to_vec())));
        freed.retain(|point| !self.points.iter().any(|(_, listed)| listed.contains(point)));
        freed
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct InvoiceRow {
    pub contract: Ordinal,
    pub position: u64,
}

/// A tick's note that a contract has no work before `next_work`. Any event of the contract or its sites removes it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Visit {
    pub day: Day,
    pub next_work: Day,
    pub catalog: Version,
}

/// A contract's state after so many of its events.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub events: usize,
    #[serde(with = "serde_bytes")]
    pub state: Vec<u8>,
}

pub struct Views {
    pub contracts: Table<Ordinal, ContractRow>,
    pub directory: Table<Ordinal, DirectoryRow>,
    /// All spellings of one number are on one page.
    pub ordinals: Table<ContractId, Ordinal>,
    pub consumers: Table<TaxCode, Vec<Ordinal>>,
    pub sites: Table<Eic, SiteRow>,
    /// The sites that several contracts have listed. It is all one page, which every decision can afford.
    pub shared_sites: Table<Eic, ()>,
    /// The sites that have had each point for a part of their time.
    pub dated_points: Table<String, BTreeSet<Eic>>,
    /// The site under which some contract lists each metering point.
    pub points: Table<String, Eic>,
    pub invoices: Table<InvoiceNumber, InvoiceRow>,
    /// The position of each idempotency key's answer.
    pub keys: Table<String, u64>,
    pub bank: BankViews,
    pub offers_taken: OffersTaken,
    /// Each posting of a contract's letters, with its position.
    pub letters: Table<Ordinal, Vec<(Letter, Fate, u64)>>,
    /// Caches: no event implies them, and the store is right without them.
    pub agenda: Table<Ordinal, Visit>,
    pub snapshots: Table<Ordinal, Snapshot>,
    pub abridged: Table<Ordinal, Snapshot>,
}

impl Views {
    pub(crate) fn new(link: Option<&Arc<Link>>) -> Views {
        Views {
            contracts: Table::new("contracts", |ordinal| ordinal / 64, link),
            directory: Table::new("directory", |ordinal| ordinal / 256, link),
            ordinals: Table::new("ordinals", |id| hashed(id.plain_signs().collect::<String>().as_bytes()), link),
            consumers: Table::new("consumers", |code| hashed(code.as_str().as_bytes()), link),
            sites: Table::new("sites", |eic| hashed(eic.as_str().as_bytes()), link),
            shared_sites: Table::new("shared-sites", |_| 0, link),
            dated_points: Table::new("dated-points", |_| 0, link),
            points: Table::new("points", |point| hashed(point.as_bytes()), link),
            invoices: Table::new(
                "invoices",
                |number| ((u32::from(number.year()) % 128) << 24) | (number.serial() / 1024),
                link,
            ),
            keys: Table::new("keys", |key| hashed(key.as_bytes()), link),
            bank: BankViews::new(link),
            offers_taken: Table::new("offers-taken", |_| 0, link),
            letters: Table::new("letters", |ordinal| ordinal / 16, link),
            agenda: Table::new("agenda", |ordinal| ordinal / 512, link),
            snapshots: Table::new("snapshots", |ordinal| ordinal / 8, link),
            abridged: Table::new("abridged", |ordinal| ordinal / 16, link),
        }
    }

    pub(crate) fn all(&self) -> Vec<&dyn AnyTable> {
        self.derived().into_iter().chain([&self.agenda as &dyn AnyTable, &self.snapshots, &self.abridged]).collect()
    }

    /// The tables that follow from the events alone.
    pub(crate) fn derived(&self) -> Vec<&dyn AnyTable> {
        let Views {
            contracts,
            directory,
            ordinals,
            consumers,
            sites,
            shared_sites,
            dated_points,
            points,
            invoices,
            keys,
            bank,
            offers_taken,
            letters,
            agenda: _,
            snapshots: _,
            abridged: _,
        } = self;
        let mut tables: Vec<&dyn AnyTable> = vec![
            contracts,
            directory,
            ordinals,
            consumers,
            sites,
            shared_sites,
            dated_points,
            points,
            invoices,
            keys,
            offers_taken,
            letters,
        ];
        tables.extend(bank.tables());
        tables
    }

    /// Takes in the event at `root.position`, and gives its place in its stream.
    pub(crate) fn apply(&self, root: &mut Root, day: Day, event: &Event) -> Result<u64, StoreError> {
        let position = root.position;
        match event {
            Event::Catalog(event) => {
                if let CatalogEvent::NumbersSkipped { through, .. } = event {
                    root.serials.insert(through.year(), through.serial());
                }
                root.catalog_events.push(position);
                Ok(root.catalog_events.len() as u64)
            }
            Event::Contract(id, happened) => self.apply_to_contract(root, day, id, happened),
            Event::Site(eic, event) => {
                root.last_volumes = position;
                let (contracts, sequence) = self.sites.edit(*eic, |row| {
                    let blocks = match event {
                        SiteEvent::ReadingsRecorded { .. } => &mut row.readings,
                        SiteEvent::ReadingsEstimated { .. } => {
                            row.estimates.push(position);
                            &mut row.readings
                        }
                        SiteEvent::PlanRecorded { .. } => &mut row.plans,
                        // The domain's enum may grow, and an event with no place here would get a wrong sequence.
                        other => {
                            return Err(StoreError::Fault(format!(
                                "the views have no place for {}",
                                other.type_name()
                            )));
                        }
                    };
                    blocks.push((event.month(), position));
                    row.usual = Some(event.whole_month()).filter(|kwh| kwh.is_positive()).unwrap_or(row.usual);
                    Ok((row.contracts.clone(), row.readings.len() + row.plans.len()))
                })??;
                contracts.into_iter().try_for_each(|(ordinal, _)| self.agenda.remove(ordinal))?;
                Ok(sequence as u64)
            }
            Event::Office(event) => {
                self.apply_to_office(root, day, event)?;
                root.office_events += 1;
                Ok(root.office_events)
            }
        }
    }

    fn apply_to_contract(
        &self,
        root: &mut Root,
        day: Day,
        id: &ContractId,
        happened: &Happened,
    ) -> Result<u64, StoreError> {
        let position = root.position;
        if let Happened::AcceptedWith { application, version, .. } = happened {
            if application.contract != *id {
                return Err(StoreError::Fault(format!(
                    "event {position} is out of place: it is not {id}'s application"
                )));
            }
            // No view depends on the circumstances.
            let accepted = Happened::Accepted { application: application.clone(), version: *version };
            return self.apply_to_contract(root, day, id, &accepted);
        }
        let ordinal = match (self.ordinals.get(id)?, happened) {
            (None, Happened::Accepted { application, .. }) => {
                let (ordinal, consumer) = (root.contracts, &application.consumer);
                (root.contracts, root.last_accepted) = (ordinal + 1, position);
                root.latest_acceptance = root.latest_acceptance.max(day);
                self.ordinals.set(id.clone(), ordinal)?;
                self.contracts.set(ordinal, ContractRow { id: id.clone(), events: Vec::new() })?;
                self.consumers.edit(consumer.code.clone(), |contracts| contracts.push(ordinal))?;
                self.directory.set(
                    ordinal,
                    DirectoryRow { id: id.clone(), code: consumer.code.clone(), ..DirectoryRow::default() },
                )?;
                ordinal
            }
            (Some(_), Happened::Accepted { .. }) | (None, _) => {
                return Err(StoreError::Fault(format!(
                    "event {position} is out of place: {id} must be accepted first, and once"
                )));
            }
            (Some(ordinal), _) => ordinal,
        };
        let Particulars { consumer, new_sites, changed_sites, .. } = happened.particulars();
        if consumer.is_some() || !new_sites.is_empty() {
            self.directory.edit(ordinal, |row| {
                row.names.extend(consumer.map(|consumer| (day, position, consumer.name.clone())));
                row.sites.extend(new_sites.iter().map(|site| (day, position, site.eic)));
            })?;
        }
        if let Happened::ConsumerMended { consumer, .. } = happened {
            let wrong = self.directory.edit(ordinal, |row| std::mem::replace(&mut row.code, consumer.code.clone()))?;
            root.mended_codes.push((wrong.clone(), ordinal));
            self.consumers.edit(wrong, |contracts| contracts.retain(|other| *other != ordinal))?;
            self.consumers
                .edit(consumer.code.clone(), |all| all.insert(all.partition_point(|at| *at < ordinal), ordinal))?;
        }
        if let Happened::SiteChangedFrom { site, later, .. } = happened {
            self.date_site(site.eic, later.iter().map(|(_, site)| site).chain([&**site]))?;
        }
        for site in new_sites {
            if self.sites.look(&site.eic, |row| row.contracts.iter().any(|(other, _)| *other == ordinal))? == Some(true)
            {
                self.date_site(site.eic, [site].into_iter())?;
            }
        }
        new_sites.iter().chain(changed_sites).try_for_each(|site| self.list_site(ordinal, site))?;
        if let Happened::VolumeDeclared { site, kwh, source: VolumeSource::Figure, .. } = happened
            && kwh.is_positive()
        {
            self.sites.edit(*site, |row| row.usual = *kwh)?;
        }
        if let Happened::InvoiceIssued(invoice) = happened {
            let (number, last) = (invoice.number, root.serials.entry(invoice.number.year()).or_default());
            if number.serial() != *last + 1 {
                return Err(StoreError::Fault(format!(
                    "event {position} has the invoice number {number}, which is out of turn"
                )));
            }
            *last += 1;
            root.latest_billed = root.latest_billed.max(invoice.usage.as_ref().map(|_| invoice.month));
            self.invoices.set(number, InvoiceRow { contract: ordinal, position })?;
        }
        self.bank.follow_contract(ordinal, day, happened)?;
        sales::take_in(&self.offers_taken, position, happened)?;
        self.agenda.remove(ordinal)?;
        self.contracts.edit(ordinal, |row| {
            row.events.push(position);
            row.events.len() as u64
        })
    }

    /// The site is about to get these details, for a part of its time.
    fn date_site<'s>(&self, eic: Eic, details: impl Iterator<Item = &'s Site>) -> Result<(), StoreError> {
        let had = self.sites.edit(eic, |row| {
            row.has_changed = true;
            row.present_points().to_vec()
        })?;
        let mut points = had.into_iter().chain(details.flat_map(|site| site.points.clone()));
        points.try_for_each(|point| self.dated_points.edit(point, |sites| _ = sites.insert(eic)))
    }

    /// The contracts whose number reads as this one, in any spelling.
    pub(crate) fn numbered_like(&self, id: &ContractId) -> Result<Vec<(ContractId, Ordinal)>, StoreError> {
        self.ordinals.page(id, |rows| {
            rows.iter().filter(|(other, _)| other.reads_as(id)).map(|(other, at)| (other.clone(), *at)).collect()
        })
    }

    /// The contract of that exact spelling, or else the only one whose number reads as it.
    pub(crate) fn ordinal_of(&self, id: &ContractId) -> Result<Option<Ordinal>, StoreError> {
        if let Some(ordinal) = self.ordinals.get(id)? {
            return Ok(Some(ordinal));
        }
        let mut twins = self.numbered_like(id)?;
        Ok(twins.pop().filter(|_| twins.is_empty()).map(|(_, ordinal)| ordinal))
    }

    fn list_site(&self, ordinal: Ordinal, site: &Site) -> Result<(), StoreError> {
        let (freed, is_shared) = self.sites.edit(site.eic, |row| {
            row.contracts.retain(|(other, _)| *other != ordinal);
            row.contracts.push((ordinal, site.group));
            (row.list_points(ordinal, &site.points), row.contracts.len() > 1)
        })?;
        if is_shared {
            self.shared_sites.set(site.eic, ())?;
        }
        for point in freed {
            // A rejected contract's point may have gone to another site.
            if self.points.get(&point)? == Some(site.eic) {
                self.points.remove(point)?;
            }
        }
        site.points.iter().try_for_each(|point| self.points.set(point.clone(), site.eic))
    }

    fn apply_to_office(&self, root: &mut Root, day: Day, event: &OfficeEvent) -> Result<(), StoreError> {
        let position = root.position;
        let ordinal = |contract: &ContractId| {
            let unknown = || StoreError::Fault(format!("event {position} is out of place: there is no {contract}"));
            self.ordinal_of(contract)?.ok_or_else(unknown)
        };
        match event {
            OfficeEvent::TickRan { passed_over } => {
                root.ticks.insert(day.month(), (position, passed_over.clone()));
                root.last_tick = root.last_tick.max(Some(day));
            }
            OfficeEvent::CommandAnswered { key, .. } => self.keys.set(key.clone(), position)?,
            OfficeEvent::PaymentImported { .. }
            | OfficeEvent::PaymentAssigned { .. }
            | OfficeEvent::PaymentReturned { .. }
            | OfficeEvent::PaymentDismissed { .. }
            | OfficeEvent::PaymentRestored { .. } => self.bank.follow_office(position, event, ordinal)?,
            OfficeEvent::MailStarted { since } => root.mail_started = Some((day, *since)),
            OfficeEvent::LetterPosted(Posting { contract, letter, fate, .. }) => {
                self.letters.edit(ordinal(contract)?, |steps| steps.push((letter.clone(), *fate, position)))?;
            }
            OfficeEvent::LayoutSaved { .. } | OfficeEvent::LayoutRemoved { .. } => root.layout_events.push(position),
            OfficeEvent::DemoStarted {} => root.demo = true,
        }
        Ok(())
    }
}
