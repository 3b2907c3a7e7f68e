//! What all of a supplier's contracts share: its details, settings, calendar, series and offers.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::hourly_series::HourlySeries;
use super::ibans::Ibans;
use super::numbering::Numbering;
use super::pins::Version;
use super::series::{Entry, Series, SeriesKind, names};
use super::settings::Settings;
use crate::ids::{Iban, InvoiceNumber, Name};
use crate::offer::Offer;
use crate::parties::{Account, Supplier};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Calendar, Day, Month};
use crate::versioned::{Upcast, Versioned};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Catalog {
    pub supplier: Supplier,
    #[serde(default)]
    pub ibans: Ibans,
    #[serde(default)]
    pub numbering: Numbering,
    pub settings: Settings,
    pub calendar: Calendar,
    pub series: BTreeMap<Name, Series>,
    /// Each offer's versions, from version 1.
    pub offers: BTreeMap<Name, Vec<Published>>,
    /// The version of the latest change.
    pub revision: Version,
    /// The revision of the rules that holds from here on; 0 where a release that marked none has recorded it all.
    #[serde(default)]
    pub rules: u16,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Published {
    pub version: u32,
    /// None for an offer that comes with the program.
    pub day: Option<Day>,
    pub offer: Arc<Offer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema, strum::IntoStaticStr)]
#[serde(tag = "type", content = "data")]
#[non_exhaustive]
pub enum CatalogEvent {
    SupplierDescribed(Supplier),
    SettingsChanged(Settings),
    /// Whether each of these days is worked.
    CalendarAmended {
        days: BTreeMap<Day, bool>,
    },
    /// A month stands under its first day, and null withdraws a value.
    SeriesSet {
        name: Name,
        kind: SeriesKind,
        values: BTreeMap<Day, Option<Decimal>>,
        built_in: bool,
    },
    /// The whole month, as it stands after the change.
    HourlySeriesSet {
        name: Name,
        month: Month,
        hours: Arc<HourlySeries>,
    },
    /// A statutory series, or the calendar, is complete through this day.
    KnownThrough {
        name: Name,
        through: Day,
    },
    OfferPublished(Published),
    /// Every later event was decided under this revision of the rules.
    RulesBegan {
        revision: u16,
    },
    /// It takes money for that account too, though papers do not show it.
    IbanAdded {
        iban: Iban,
        account: Account,
    },
    /// The numbers between the last one issued here and `through` are another system's. Both are of one year.
    NumbersSkipped {
        after: InvoiceNumber,
        through: InvoiceNumber,
    },
    /// Papers print it before each number that follows `after`.
    NumbersPrefixed {
        after: InvoiceNumber,
        prefix: String,
    },
}

impl Versioned for CatalogEvent {
    const UPCASTS: &'static [Upcast] = &[];

    fn type_name(&self) -> &'static str {
        self.into()
    }
}

impl Catalog {
    pub fn apply(&mut self, event: &CatalogEvent, version: Version) {
        self.revision = version;
        match event {
            CatalogEvent::SupplierDescribed(supplier) => {
                self.ibans.add_those_of(supplier);
                self.supplier = supplier.clone();
            }
            CatalogEvent::IbanAdded { iban, account } => self.ibans.add(iban, *account),
            CatalogEvent::NumbersSkipped { after, .. } => self.numbering.skip_after(*after),
            CatalogEvent::NumbersPrefixed { after, prefix } => self.numbering.prefix_after(*after, prefix),
            CatalogEvent::SettingsChanged(settings) => self.settings = settings.clone(),
            CatalogEvent::CalendarAmended { days } => self.calendar.listed.extend(days),
            CatalogEvent::SeriesSet { name, kind, values, built_in } => {
                let entries = values.iter().map(|(day, &value)| (*day, Entry { value, version, built_in: *built_in }));
                self.entries(name, *kind).extend(entries);
            }
            CatalogEvent::HourlySeriesSet { name, month, .. } => {
                let entry = Entry { value: None, version, built_in: false };
                self.entries(name, SeriesKind::Hourly).insert(month.first_day(), entry);
            }
            CatalogEvent::KnownThrough { name, through } => match self.series.get_mut(name) {
                Some(series) => series.known_through = Some(*through),
                None => self.calendar.known_through = *through,
            },
            CatalogEvent::OfferPublished(published) => {
                self.offers.entry(published.offer.id.clone()).or_default().push(published.clone());
            }
            CatalogEvent::RulesBegan { revision } => self.rules = *revision,
        }
    }

    fn entries(&mut self, name: &Name, kind: SeriesKind) -> &mut BTreeMap<Day, Entry> {
        let new = || Series { kind, entries: BTreeMap::new(), known_through: None };
        &mut self.series.entry(name.clone()).or_insert_with(new).entries
    }

    pub fn series_version(&self, name: &Name, month: Month) -> Version {
        self.series.get(name).map_or(0, |series| series.version_in(month))
    }

    /// The day through which a statutory series or the calendar is known.
    pub fn known_through(&self, name: &Name) -> Option<Day> {
        if *name == names::CALENDAR { Some(self.calendar.known_through) } else { self.series.get(name)?.known_through }
    }

    /// The kind that a series has, or must have for the offers that read it.
    pub fn series_kind(&self, name: &Name) -> Option<SeriesKind> {
        let tariff = name.as_str().starts_with("distribution/").then_some(SeriesKind::Dated);
        self.series.get(name).map(|series| series.kind).or(tariff).or_else(|| self.kind_read_by_offers(name))
    }

    pub(crate) fn kind_read_by_offers(&self, name: &Name) -> Option<SeriesKind> {
        let mut read = self.offers.values().flatten().flat_map(|published| published.offer.series_read());
        read.find(|(read, _)| read == name).map(|(_, kind)| kind)
    }

    /// The version of an offer that a consumer would sign on the day.
    pub fn offer_on(&self, id: &Name, day: Day) -> Result<&Published, Stop> {
        let Some(versions) = self.offers.get(id) else {
            refuse!(
                "unknown-offer",
                "there is no offer {id}. The offers are: {known}.",
                "пропозиції {id} немає. Є такі: {known}.",
                known = Text::list(self.offers.keys())
            );
        };
        match versions.iter().rfind(|published| published.day <= Some(day)) {
            Some(published) => Ok(published),
            None => refuse!(
                "offer-not-open",
                "the offer {id} is not yet published on {day}. The first day allowed is {first}.",
                "на {day:#} пропозицію {id} ще не опубліковано. Перший можливий день — {first:#}.",
                first = versions.iter().find_map(|published| published.day).unwrap_or(day)
            ),
        }
    }

    pub fn latest_offer(&self, id: &Name) -> Option<&Published> {
        self.offers.get(id)?.last()
    }

    pub fn offer_version(&self, id: &Name, version: u32) -> Result<&Offer, Stop> {
        let found = self.offers.get(id).and_then(|versions| versions.iter().find(|one| one.version == version));
        found
            .map(|published| &*published.offer)
            .ok_or_else(|| Stop::Unreadable(format!("version {version} of the offer {id} is not in the store")))
    }

    /// Records a new version of an offer, unless it is the latest one again.
    pub fn publish(&self, offer: Offer, day: Day) -> Result<Option<Published>, Stop> {
        let latest = self.latest_offer(&offer.id);
        if latest.is_some_and(|latest| latest.offer.repeats(&offer)) {
            return Ok(None);
        }
        if let Some(last) = latest.and_then(|latest| latest.day).filter(|last| *last > day) {
            refuse!(
                "later-act",
                "a version of {id} was published on {last}. The first day allowed is {last}.",
                "редакцію {id} опубліковано {last:#}. Перший можливий день — {last:#}.",
                id = offer.id
            );
        }
        let version = latest.map_or(1, |latest| latest.version + 1);
        Ok(Some(Published { version, day: Some(day), offer: Arc::new(offer) }))
    }
}
