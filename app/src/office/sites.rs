//! What the imports of readings, plans and declared volumes share: reading the files, and finding whose a site is.

use dohovir_domain::{ContractId, Days, Eic, Group, Month, Standing, Text, refuse, say};
use dohovir_files::{Input, Place, Read, ReadOptions, SiteLookup, Volumes};
use dohovir_store::{Books, Ordinal, SiteRow, StoreError};

use super::{Office, Progress};
use crate::failure::Failure;

pub struct VolumeFiles<'a> {
    pub inputs: &'a [Input],
    pub options: &'a ReadOptions,
    /// Passes over sites that are not the supplier's, instead of refusing the file.
    pub skip_unknown: bool,
    /// Any other contract's site counts as unknown.
    pub only: Option<&'a ContractId>,
    pub progress: Progress<'a>,
}

/// Keeps the first fault of the store, which the readers would take for an unknown point.
struct Points<'a> {
    books: &'a Books,
    /// Any other contract's point is unknown, so that a message does not tell whose site it is.
    only: Option<Ordinal>,
    fault: std::sync::OnceLock<Failure>,
}

impl Points<'_> {
    fn found<T>(&self, found: Result<Option<T>, StoreError>) -> Option<T> {
        found.map_err(|fault| self.fault.set(fault.into())).ok()?
    }
}

impl SiteLookup for Points<'_> {
    fn site_of_point(&self, point: &str) -> Option<Eic> {
        let site = self.found(self.books.views().points.get(&point.into()))?;
        let counts = |row: &SiteRow| {
            let is_own = self.only.is_none_or(|only| row.contracts.iter().any(|(contract, _)| *contract == only));
            is_own && row.present_points().iter().any(|present| present == point)
        };
        self.found(self.books.views().sites.look(&site, counts))?.then_some(site)
    }

    fn points_of(&self, site: Eic) -> Vec<String> {
        self.found(self.books.views().sites.look(&site, |row| row.present_points().to_vec())).unwrap_or_default()
    }
}

impl Office {
    /// Parses before the write lock is taken, so that a long file holds nobody up.
    pub(super) fn read_volumes(&self, files: &VolumeFiles<'_>) -> Result<Read<Volumes>, Failure> {
        let books = &self.store.read()?;
        let points =
            Points { books, only: files.only.map(|id| books.ordinal(id)).transpose()?, fault: Default::default() };
        let read = dohovir_files::volumes(files.inputs, files.options, &points, files.progress);
        points.fault.into_inner().map_or(Ok(read?), Err)
    }
}

impl VolumeFiles<'_> {
    /// Leaves only the supplier's own sites, in the order of their contracts, and counts the others.
    pub(super) fn keep_known(&self, books: &Books, volumes: &mut Volumes) -> Result<usize, Failure> {
        let sites = &books.views().sites;
        sites
            .load(volumes.hourly.iter().map(|block| &block.site).chain(volumes.monthly.iter().map(|row| &row.site)))?;
        let only = self.only.map(|id| books.ordinal(id)).transpose()?;
        let owner = |site: &Eic| {
            let ordinals = |row: &SiteRow| {
                row.contracts.iter().map(|(ordinal, _)| *ordinal).rfind(|one| only.is_none_or(|only| only == *one))
            };
            sites.look(site, ordinals).map(Option::flatten)
        };
        let mut unknown: Vec<(Text, Place)> = Vec::new();
        let listed = volumes.hourly.iter().map(|block| (block.site, &block.place));
        for (site, place) in listed.chain(volumes.monthly.iter().map(|row| (row.site, &row.place))) {
            if owner(&site)?.is_none() {
                unknown.push((say!("the site {site}", "об’єкта {site}"), place.clone()));
            }
        }
        unknown.extend(
            volumes
                .unknown_points
                .drain(..)
                .map(|(point, place)| (say!("the point {point}", "точки обліку {point}"), place)),
        );
        unknown.dedup_by(|a, b| a.0 == b.0);
        if let Some((what, place)) = unknown.first().filter(|_| !self.skip_unknown) {
            let cause = say!(
                "no contract has {what}. To pass over sites that are not yours ({count} here), add --skip-unknown",
                "у договорах немає {what:#}. Щоб пропустити чужі об’єкти (тут їх {count}), додайте --skip-unknown",
                count = unknown.len()
            );
            return Err(place.clone().error(cause).into());
        }
        let known = |site: &Eic| owner(site).ok().flatten();
        volumes.monthly.retain(|row| known(&row.site).is_some());
        volumes.hourly.retain(|block| known(&block.site).is_some());
        // A tick reads contracts in this order, and so finds their blocks side by side in the log.
        volumes.hourly.sort_by_cached_key(|block| known(&block.site));
        Ok(unknown.len())
    }

    /// The contracts that hold a site in a month. With several, each comes with its own days.
    pub(super) fn holders(&self, books: &Books, site: Eic, month: Month) -> Result<Vec<Holder>, Failure> {
        let mut listed = books.views().sites.look(&site, |row| row.contracts.clone())?.unwrap_or_default();
        let holder = |(contract, group): (Ordinal, Group), days: Option<Days>| Holder { contract, group, days };
        if listed.len() > 1 {
            let mut holders = Vec::new();
            for &(ordinal, group) in &listed {
                let (_, contract) = books.contract(ordinal)?;
                let day = contract.latest_day;
                let standing = Standing::new(contract, books, day)?;
                let within = standing.timeline.reserved().and_then(|days| days.overlap(month.days()));
                let mut own = standing.contract.sites.iter().filter(|one| one.site.eic == site);
                let days = own.find_map(|one| standing.site_days(one, within?));
                holders.extend(days.map(|days| holder((ordinal, group), Some(days))));
            }
            match holders.as_slice() {
                [] => listed = listed.split_off(listed.len() - 1),
                [only] => listed = vec![(only.contract, only.group)],
                _ => return self.own(books, site, month, holders),
            }
        }
        self.own(books, site, month, listed.into_iter().map(|one| holder(one, None)).collect())
    }

    fn own(&self, books: &Books, site: Eic, month: Month, holders: Vec<Holder>) -> Result<Vec<Holder>, Failure> {
        let only = self.only.map(|id| books.ordinal(id)).transpose()?;
        if only.is_some_and(|only| holders.iter().any(|holder| holder.contract != only)) {
            refuse!(
                "unknown-site",
                "The site {site} is not this contract's alone in {month}.",
                "За {month:#} об’єкт {site} належить не лише цьому договору."
            );
        }
        Ok(holders)
    }

    /// The one contract that a monthly figure is for.
    pub(super) fn holder(&self, books: &Books, row: &dohovir_files::MonthlyVolume) -> Result<Holder, Failure> {
        let (site, month) = (row.site, row.month);
        let named = row
            .contract
            .as_ref()
            .map(|id| books.ordinal(id))
            .transpose()
            .map_err(|error| Failure::from(error).in_file(&row.place))?;
        let mut holders = self.holders(books, site, month)?;
        holders.retain(|holder| named.is_none_or(|named| named == holder.contract));
        let cause = match holders.as_slice() {
            [only] => return Ok(*only),
            [] => say!(
                "that contract does not hold the site {site} in {month}",
                "за {month:#} об’єкт {site} не належить цьому договору"
            ),
            _ => say!(
                "the site {site} changes contract within {month}. Give a row for each, with a `contract` column",
                "за {month:#} об’єкт {site} належить кільком договорам. Дайте рядок для кожного, зі стовпцем «contract»"
            ),
        };
        Err(row.place.clone().error(cause).into())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub contract: Ordinal,
    pub group: Group,
    /// Set only when the site changes contract within the month.
    pub days: Option<Days>,
}

pub(super) fn skipped_note(skipped: usize) -> Option<Text> {
    (skipped > 0).then(|| {
        say!(
            "Passed over {skipped} site(s) that no contract has.",
            "Пропущено об’єктів, яких немає в договорах: {skipped}."
        )
    })
}
