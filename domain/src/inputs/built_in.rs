//! The rates, calendar and offers that come with the program.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;
use serde::Deserialize;

use super::catalog::{Catalog, CatalogEvent, Published};
use super::series::{SeriesKind, names};
use crate::ids::Name;
use crate::offer::Offer;
use crate::stop::Stop;
use crate::time::{Day, Month};

const RATES: &str = include_str!("../../data/rates.toml");
const CALENDAR: &str = include_str!("../../data/calendar.toml");
const OFFERS: [&str; 5] = [
    include_str!("../../offers/khmelnytskyi-1c2.toml"),
    include_str!("../../offers/volyn-loyalna-2.toml"),
    include_str!("../../offers/mykolaiv-7ab.toml"),
    include_str!("../../offers/dniprostal-vv1.toml"),
    include_str!("../../offers/platforma4-a1.toml"),
];

#[derive(Deserialize)]
struct Rates {
    known_through: Day,
    #[serde(default)]
    from: BTreeMap<Day, Decimal>,
    #[serde(default)]
    year: BTreeMap<i32, Vec<Decimal>>,
}

#[derive(Deserialize)]
struct ListedDays {
    known_through: Day,
    days_off: Vec<Day>,
    working: Vec<Day>,
}

fn unreadable(error: impl std::fmt::Debug) -> Stop {
    Stop::Unreadable(format!("the built-in data cannot be read: {error:?}"))
}

impl Catalog {
    /// A catalog of the built-in data alone, for work that needs no store.
    pub fn built_in() -> Result<Catalog, Stop> {
        let mut catalog = Catalog::default();
        for (event, version) in catalog.built_in_news()?.iter().zip(1..) {
            catalog.apply(event, version);
        }
        Ok(catalog)
    }

    /// The built-in data that this catalog lacks. What an operator has set or withdrawn stays.
    pub fn built_in_news(&self) -> Result<Vec<CatalogEvent>, Stop> {
        let mut events = Vec::new();
        let mut known = Vec::new();
        for (name, rates) in toml::from_str::<BTreeMap<Name, Rates>>(RATES).map_err(unreadable)? {
            let kind = if rates.year.is_empty() { SeriesKind::Dated } else { SeriesKind::Monthly };
            let months = rates.year.iter().flat_map(|(year, values)| {
                values
                    .iter()
                    .zip(1..)
                    .filter_map(|(value, month)| Some((Month::new(*year, month)?.first_day(), *value)))
            });
            let held = |day: &Day| self.series.get(&name).and_then(|series| series.entries.get(day));
            let values: BTreeMap<_, _> = (rates.from.clone().into_iter().chain(months))
                .map(|(day, value)| (day, Some(value.normalize())))
                .filter(|(day, value)| held(day).is_none_or(|held| held.built_in && held.value != *value))
                .collect();
            if !values.is_empty() {
                events.push(CatalogEvent::SeriesSet { name: name.clone(), kind, values, built_in: true });
            }
            known.push((name, rates.known_through));
        }

        let listed: ListedDays = toml::from_str(CALENDAR).map_err(unreadable)?;
        let days = listed.days_off.iter().map(|day| (*day, false)).chain(listed.working.iter().map(|day| (*day, true)));
        let days: BTreeMap<_, _> = days.filter(|(day, _)| !self.calendar.listed.contains_key(day)).collect();
        if !days.is_empty() {
            events.push(CatalogEvent::CalendarAmended { days });
        }
        known.push((names::CALENDAR, listed.known_through));
        known.retain(|(name, through)| self.known_through(name) < Some(*through));
        events.extend(known.into_iter().map(|(name, through)| CatalogEvent::KnownThrough { name, through }));

        for text in OFFERS {
            let offer = Offer::parse(text, &Catalog::default()).map_err(unreadable)?;
            if !self.offers.contains_key(&offer.id) {
                events.push(CatalogEvent::OfferPublished(Published { version: 1, day: None, offer: Arc::new(offer) }));
            }
        }
        Ok(events)
    }
}
