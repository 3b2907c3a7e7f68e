//! Reading an offer's file, and what publishing it would come to.

use dohovir_domain::offer::{Change, Offer};
use dohovir_domain::{Catalog, Day, Published, Text, say};
use dohovir_files::Input;
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::magnitude;

/// Reads an offer's file. It can extend the latest version of any offer in the catalog.
pub fn read_offer(input: &Input, catalog: &Catalog) -> Result<Offer, Failure> {
    Offer::parse(&dohovir_files::text(input)?, catalog).map_err(|mistakes| input.place().mistakes(mistakes).into())
}

/// What publishing an offer on a day would come to.
#[derive(Serialize, JsonSchema)]
pub struct Review {
    #[serde(rename = "offer_version")]
    pub version: u32,
    /// None for a new offer.
    pub latest_version: Option<u32>,
    /// Set for a new version of an offer.
    pub binds_from: Option<Day>,
    pub changes: Vec<Change>,
    /// Likely slips.
    pub notes: Vec<Text>,
}

impl Review {
    pub fn of(offer: &Offer, catalog: &Catalog, day: Day) -> Review {
        let latest = catalog.latest_offer(&offer.id);
        let (held, differs) =
            (latest.map(|latest| latest.version), latest.is_none_or(|latest| !latest.offer.repeats(offer)));
        Review {
            version: held.unwrap_or(0) + u32::from(differs),
            latest_version: held,
            binds_from: (differs && held.is_some()).then(|| Published::binding_day(day)),
            changes: latest.map(|latest| offer.changes_from(&latest.offer)).unwrap_or_default(),
            notes: magnitude::of_offer(offer).chain(offer.doubts(catalog)).collect(),
        }
    }

    /// How a new version differs from the latest one, as lines.
    pub fn differences(&self) -> Vec<Text> {
        let Some(old) = self.latest_version.filter(|latest| *latest < self.version) else { return Vec::new() };
        if self.changes.is_empty() {
            return vec![say!(
                "No provision differs from version {old}; only titles, clause numbers, the order of lines or keys with no effect do.",
                "Положення ті самі, що й у редакції {old}; відрізняються лише назви, номери пунктів, порядок рядків або ключі, що ні на що не впливають."
            )];
        }
        let heading = say!("It differs from version {old} in:", "Відмінності від редакції {old}:");
        let line = |change: &Change| say!("- {summary}", "— {summary:#}", summary = change.summary());
        [heading].into_iter().chain(self.changes.iter().map(line)).collect()
    }
}
