use chrono::{DateTime, Utc};
use clap::Args;
use dohovir_domain::{ContractEvent, ContractId, Day, SiteEvent, say};
use dohovir_projections::{Told, Topic};
use dohovir_store::{Event, Record};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Operation, Page, Parsed, Route, text};

/// A contract's story in plain words
#[derive(Args, Deserialize)]
#[command(after_help = example!("history K-17", "history K-17 --kind payment,warning --from 2024-05-01"))]
pub struct ShowHistory {
    pub id: ContractId,
    #[command(flatten)]
    #[serde(flatten)]
    pub filter: HistoryFilter,
}

impl Operation for ShowHistory {
    const NAME: &str = "history";
    const ROUTES: &[Route] = &[Route::get("/contracts/{contract}/history", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Vec<HistoryEntry>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        history(&call.inquiry()?, &self.id, &self.filter)
    }
}

#[derive(Clone, Debug, Default, Args, Deserialize)]
pub struct HistoryFilter {
    /// Only these kinds: contract, volume, reading, invoice, payment, warning
    #[arg(long, value_delimiter = ',')]
    pub kind: Vec<Parsed<Topic>>,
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
        (self.kind.is_empty() || self.kind.iter().any(|Parsed(kind)| *kind == told.kind))
            && (self.from.unwrap_or(Day::FIRST)..=self.until.unwrap_or(Day::LAST)).contains(&told.day)
            && self.recorded_by.as_ref().is_none_or(|by| by == actor)
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct HistoryEntry {
    pub position: u64,
    pub recorded: DateTime<Utc>,
    pub actor: String,
    #[serde(flatten)]
    pub told: Told,
}

impl Answer for Vec<HistoryEntry> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|one| row![one.told.day, one.recorded, &one.actor, text(&one.told.text)]);
        page.table(["Date", "Recorded (Kyiv)", "Actor", "What happened"], rows).or_say("No such events.");
    }
}

/// By business day, and within a day as recorded.
pub fn history(inquiry: &Inquiry, id: &ContractId, filter: &HistoryFilter) -> Result<Vec<HistoryEntry>, Failure> {
    let ordinal = inquiry.books.ordinal(id)?;
    let standing = inquiry.standing_of(ordinal)?;
    let mut positions = inquiry.books.positions(ordinal)?;
    for listed in &standing.contract.sites {
        // The site's readings of other months may be another consumer's.
        let own = |month| standing.supplied_in(month).iter().any(|(site, _)| site.eic == listed.site.eic);
        let readings =
            inquiry.books.views().sites.look(&listed.site.eic, |row| row.readings.clone())?.unwrap_or_default();
        positions.extend(
            readings.into_iter().filter(|(month, at)| *at <= inquiry.books.position() && own(*month)).map(|(_, at)| at),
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
            Event::Site(site, SiteEvent::ReadingsEstimated { month, readings, .. }) => {
                let mut told = Told::of_readings(&standing.contract, day, site, month, &readings)?;
                told.text =
                    say!("{text} They include estimates.", "{text:#} Серед них є розрахункові.", text = told.text);
                told
            }
            _ => return None,
        };
        Some(HistoryEntry { position, recorded, actor, told })
            .filter(|entry| day <= inquiry.day && filter.passes(entry))
    };
    let mut entries: Vec<HistoryEntry> = inquiry.books.records(&positions)?.into_iter().filter_map(entry).collect();
    entries.sort_by_key(|entry| entry.told.day);
    Ok(entries)
}
