//! What the imports of readings, plans and declared volumes share: reading the files, and keeping the known sites.

use std::path::PathBuf;
use std::sync::OnceLock;

use clap::Args;
use dohovir_domain::{ContractId, Day, Eic, Tally, Text, say};
use dohovir_files::{FileFlags, Place, Read, ReadOptions, SiteLookup, Volumes, Wanted};
use dohovir_projections::Told;
use dohovir_store::{Books, Ordinal, SiteRow};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::deciding::story::Story;
use crate::effects::Effects;
use crate::failure::Failure;
use crate::operation::Call;
use crate::outcome::Outcome;

#[derive(Args, Deserialize)]
pub struct VolumeFiles<Flags: FileFlags> {
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    /// Pass over sites that no contract has, instead of refusing the file
    #[arg(long)]
    pub skip_unknown: bool,
    /// Take only this contract's sites
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
    #[command(flatten)]
    #[serde(flatten)]
    pub flags: Flags,
}

impl<Flags: FileFlags> VolumeFiles<Flags> {
    /// Parses before the write lock is taken, so that a long file holds nobody up.
    pub(super) fn read(&self, call: &Call<'_>, wanted: Wanted) -> Result<Read<Volumes>, Failure> {
        let inputs = call.inputs(&self.files)?;
        let books = &call.office()?.store.read()?;
        let options = ReadOptions { wanted, ..call.options(&self.flags)? };
        let points = Points { books, only: self.only(books)?, fault: OnceLock::new() };
        let read = dohovir_files::volumes(&inputs, &options, &points, &call.progress());
        points.fault.into_inner().map_or(Ok(read?), Err)
    }

    /// If it is set, any other contract's site counts as unknown.
    pub(super) fn only(&self, books: &Books) -> Result<Option<Ordinal>, Failure> {
        Ok(self.contract.as_ref().map(|id| books.ordinal(id)).transpose()?)
    }

    /// Leaves only the supplier's own sites, in the order of their contracts, and counts the others.
    pub(super) fn keep_known(&self, books: &Books, volumes: &mut Volumes) -> Result<usize, Failure> {
        let sites = &books.views().sites;
        sites
            .load(volumes.hourly.iter().map(|block| &block.site).chain(volumes.monthly.iter().map(|row| &row.site)))?;
        let only = self.only(books)?;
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
}

/// Keeps the first fault of the store, which the readers would take for an unknown point.
struct Points<'a> {
    books: &'a Books,
    /// Any other contract's point is unknown, so that a message does not tell whose site it is.
    only: Option<Ordinal>,
    fault: OnceLock<Failure>,
}

impl Points<'_> {
    fn found<T>(&self, found: Result<T, impl Into<Failure>>) -> Option<T> {
        found.map_err(|fault| self.fault.set(fault.into())).ok()
    }
}

impl SiteLookup for Points<'_> {
    fn site_of_point(&self, point: &str) -> Option<Eic> {
        self.site_of_point_on(point, Day::LAST)
    }

    fn points_of(&self, site: Eic) -> Vec<String> {
        self.points_on(site, Day::LAST)
    }

    fn site_of_point_on(&self, point: &str, day: Day) -> Option<Eic> {
        let site = self.found(self.books.site_of_point_on(point, day))??;
        let is_own =
            |row: &SiteRow| self.only.is_none_or(|only| row.contracts.iter().any(|(contract, _)| *contract == only));
        self.found(self.books.views().sites.look(&site, is_own))??.then_some(site)
    }

    fn points_on(&self, site: Eic, day: Day) -> Vec<String> {
        self.found(self.books.points_on(site, day)).unwrap_or_default()
    }
}

#[derive(Serialize, JsonSchema)]
pub struct SitesTally {
    #[serde(flatten)]
    pub tally: Tally,
    /// The sites that were passed over as unknown.
    pub skipped: usize,
    #[serde(flatten)]
    pub effects: Effects,
}

#[derive(Serialize, JsonSchema)]
pub struct DeclaredTally {
    #[serde(flatten)]
    pub sites: SitesTally,
    pub happened: Vec<Told>,
}

/// `notes` are those of the files.
pub(super) fn summary(
    what: Text,
    tally: Tally,
    effects: Effects,
    skipped: usize,
    notes: Vec<Text>,
) -> Outcome<SitesTally> {
    let passed_over = (skipped > 0).then(|| {
        say!(
            "Passed over {skipped} site(s) that no contract has.",
            "Пропущено об’єктів, яких немає в договорах: {skipped}."
        )
    });
    Outcome::of_import(what, tally)
        .saying(effects.words())
        .map(|tally| SitesTally { tally, skipped, effects })
        .noting(notes)
        .noting(passed_over)
}

/// Adds what the contracts made of the volumes.
pub(super) fn telling(outcome: Outcome<SitesTally>, story: Story) -> Outcome<DeclaredTally> {
    outcome.saying(story.lines_naming_contracts()).map(|sites| DeclaredTally { sites, happened: story.told })
}
