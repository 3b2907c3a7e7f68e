//! A contract's story, with who recorded each event and when.

use chrono::{DateTime, Utc};
use dohovir_domain::{ContractEvent, ContractId, Day, SiteEvent};
use dohovir_projections::{Told, Topic};
use dohovir_store::{Event, Record};
use serde::Serialize;

use super::Inquiry;
use crate::failure::Failure;

#[derive(Clone, Debug, Serialize)]
pub struct HistoryEntry {
    pub position: u64,
    pub recorded: DateTime<Utc>,
    pub actor: String,
    #[serde(flatten)]
    pub told: Told,
}

#[derive(Clone, Debug, Default, clap::Args)]
pub struct HistoryFilter {
    /// Only these kinds: contract, volume, reading, invoice, payment, warning
    #[arg(long, value_delimiter = ',')]
    pub kind: Vec<Topic>,
    /// Only events of this business day or later
    #[arg(long, value_name = "DATE")]
    pub from: Option<Day>,
    /// Only events of this business day or earlier
    #[arg(long, value_name = "DATE")]
    pub until: Option<Day>,
    /// Only what this actor recorded
    #[arg(long, value_name = "NAME")]
    pub recorded_by: Option<String>,
}

impl HistoryFilter {
    fn passes(&self, HistoryEntry { actor, told, .. }: &HistoryEntry) -> bool {
        (self.kind.is_empty() || self.kind.contains(&told.kind))
            && (self.from.unwrap_or(Day::FIRST)..=self.until.unwrap_or(Day::LAST)).contains(&told.day)
            && self.recorded_by.as_ref().is_none_or(|by| by == actor)
    }
}

impl Inquiry {
    /// By business day, and within a day as recorded.
    pub fn history(&self, id: &ContractId, filter: &HistoryFilter) -> Result<Vec<HistoryEntry>, Failure> {
        let ordinal = self.books.ordinal(id)?;
        let standing = self.standing_of(ordinal)?;
        let mut positions = self.books.positions(ordinal)?;
        for listed in &standing.contract.sites {
            // The site's readings of other months may be another consumer's.
            let own = |month| standing.supplied_in(month).iter().any(|(site, _)| site.eic == listed.site.eic);
            let readings =
                self.books.views().sites.look(&listed.site.eic, |row| row.readings.clone())?.unwrap_or_default();
            positions.extend(
                readings
                    .into_iter()
                    .filter(|(month, at)| *at <= self.books.position() && own(*month))
                    .map(|(_, at)| at),
            );
        }
        positions.sort_unstable();
        positions.dedup();

        let entry = |Record { position, day, recorded, actor, event, .. }: Record| {
            let told = match event {
                Event::Contract(_, happened) => Told::of(&standing.contract, &ContractEvent { day, happened }),
                Event::Site(site, SiteEvent::ReadingsRecorded { month, readings }) => {
                    Told::of_readings(&standing.contract, day, site, month, &readings)?
                }
                _ => return None,
            };
            Some(HistoryEntry { position, recorded, actor, told })
                .filter(|entry| day <= self.day && filter.passes(entry))
        };
        let mut entries: Vec<HistoryEntry> = self.books.records(&positions)?.into_iter().filter_map(entry).collect();
        entries.sort_by_key(|entry| entry.told.day);
        Ok(entries)
    }
}
