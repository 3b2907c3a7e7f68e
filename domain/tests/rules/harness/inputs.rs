//! Prices, readings, plans, settings and offers.

use std::sync::LazyLock;

use dohovir_domain::offer::Offer;
use rust_decimal::Decimal;

use super::*;

/// The hourly series are the slow part of a world, so all tests share them.
static FLAT_HOURS: LazyLock<Vec<CatalogEvent>> = LazyLock::new(|| {
    let facts = MemoryFacts::new().unwrap();
    let hours: Vec<_> = priced_months().flat_map(Month::each_hour).collect();
    let flat = SeriesValues::Hourly(hours.into_iter().map(|hour| (hour, (4000.into(), None))).collect());
    let (dam, _) = set_series(&facts, &names::DAM, &flat).unwrap();
    let renamed = |event: &CatalogEvent, name: &str| match event.clone() {
        CatalogEvent::HourlySeriesSet { month, hours, .. } => {
            CatalogEvent::HourlySeriesSet { name: the(name), month, hours }
        }
        other => other,
    };
    dam.iter().flat_map(|event| ["dam", "purchase", "profile"].map(|name| renamed(event, name))).collect()
});

fn priced_months() -> impl Iterator<Item = Month> {
    the::<Month>("2021-06").through(the("2028-06"))
}

/// Watt-hours for each hour of the month, as even as they can be.
fn spread(month: Month, kwh: &str) -> HourlyEnergy {
    let (wh, hours) = (the::<Energy>(kwh).wh(), month.hours() as i64);
    HourlyEnergy::from_wh((0..hours).map(|hour| (wh / hours + i64::from(hour < wh % hours)) as i32).collect())
}

/// `kwh` gives each hour's volume by its day of the month and its number; a negative one is missing.
fn by_hour(month: Month, kwh: impl Fn(u32, usize) -> i32) -> HourlyEnergy {
    HourlyEnergy::from_wh(month.each_hour().map(|(day, hour)| kwh(day.day_of_month(), hour) * 1000).collect())
}

impl World {
    pub(super) fn add_prices(&mut self) {
        FLAT_HOURS.iter().for_each(|event| self.facts.apply(event));
        let averages = [("dam-average", 4000), ("purchase-average", 4000), ("dam-purchase-average", 4000)];
        for (name, value) in averages.into_iter().chain([("supplier-costs", 20), ("cpi", 100)]) {
            self.set(name, SeriesValues::Monthly(priced_months().map(|month| (month, value.into())).collect()));
        }
        for (name, value) in [("transmission", "500"), ("distribution/north", "1000"), ("nbu-rate", "18.25")] {
            let built_in = self.facts.catalog().series.get(&the(name)).into_iter().flat_map(|one| one.entries.keys());
            let days = built_in.copied().chain([Day::FIRST]);
            self.set(name, SeriesValues::Dated(days.map(|day| (day, the(value))).collect()));
        }
    }

    pub fn set(&mut self, name: &str, values: SeriesValues) {
        self.facts.set_series(&the(name), &values).unwrap();
    }

    pub fn set_month(&mut self, name: &str, month: &str, value: &str) {
        self.set(name, SeriesValues::Monthly([(the(month), the(value))].into()));
    }

    pub fn set_from(&mut self, name: &str, day: &str, value: &str) {
        self.set(name, SeriesValues::Dated([(the(day), the(value))].into()));
    }

    /// `value` is by the day of the month and the hour's number.
    pub fn set_hours<T: Into<Decimal>>(&mut self, name: &str, month: &str, value: impl Fn(u32, usize) -> T) {
        let cell = |(day, hour): (Day, usize)| ((day, hour), (value(day.day_of_month(), hour).into(), None));
        self.set(name, SeriesValues::Hourly(the::<Month>(month).each_hour().map(cell).collect()));
    }

    pub fn withdraw_month(&mut self, name: &str, month: &str) {
        let values = [(the::<Month>(month).first_day(), None)].into();
        self.facts.apply(&CatalogEvent::SeriesSet {
            name: the(name),
            kind: SeriesKind::Monthly,
            values,
            built_in: false,
        });
    }

    pub fn settle(&mut self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.facts.catalog().settings.clone();
        change(&mut settings);
        self.facts.apply(&CatalogEvent::SettingsChanged(settings));
    }

    pub fn parse_offer(&self, text: &str) -> Result<Offer, Vec<offer::Mistake>> {
        Offer::parse(text, self.facts.catalog())
    }

    #[track_caller]
    pub fn publish(&mut self, day: &str, text: &str) {
        let published = self.facts.catalog().publish(self.parse_offer(text).unwrap(), the(day)).unwrap();
        self.facts.apply(&CatalogEvent::OfferPublished(published.unwrap()));
    }

    /// The first site's volume for a month.
    pub fn meter(&mut self, month: &str, kwh: &str) {
        self.meter_at(1, month, kwh);
    }

    pub fn meter_at(&mut self, site: u32, month: &str, kwh: &str) {
        let monthly = self.contract.sites.iter().any(|one| one.site.eic == eic(site) && one.site.group == Group::B);
        let readings = match monthly {
            false => Readings::Hourly(spread(the(month), kwh)),
            true => Readings::Monthly(vec![(self.contract.id.clone(), the(kwh))]),
        };
        self.facts.apply_to_site(eic(site), SiteEvent::ReadingsRecorded { month: the(month), readings });
    }

    pub fn meter_hours(&mut self, month: &str, kwh: impl Fn(u32, usize) -> i32) {
        let readings = Readings::Hourly(by_hour(the(month), kwh));
        self.facts.apply_to_site(eic(1), SiteEvent::ReadingsRecorded { month: the(month), readings });
    }

    /// The first site's plan, spread as [`World::meter`] spreads readings.
    #[track_caller]
    pub fn plan(&mut self, day: &str, month: &str, kwh: &str) {
        self.plan_at(1, day, month, kwh).unwrap();
    }

    pub fn plan_at(&mut self, site: u32, day: &str, month: &str, kwh: &str) -> Result<(), Stop> {
        self.import_plan(eic(site), the(day), the(month), spread(the(month), kwh))
    }

    pub fn plan_hours(&mut self, day: &str, month: &str, kwh: impl Fn(u32, usize) -> i32) -> Result<(), Stop> {
        self.import_plan(eic(1), the(day), the(month), by_hour(the(month), kwh))
    }

    fn import_plan(&mut self, site: Eic, day: Day, month: Month, plan: HourlyEnergy) -> Result<(), Stop> {
        let earlier = self.facts.plan(site, month)?;
        let changed = earlier.as_ref().and_then(|earlier| plan.first_change_from(earlier));
        let first_changed = changed.and_then(|hour| month.each_hour().nth(hour)).map(|(day, _)| day);
        let (kwh, whole_month) = (plan.total(0..month.hours()), plan.missing(0..month.hours()).is_empty());
        // As an import does it: the plan comes first, and goes again if it is refused.
        self.facts.apply_to_site(site, SiteEvent::PlanRecorded { month, plan });
        let decided = self.decide(day, &Action::Plan { month, site, kwh, whole_month, first_changed });
        if decided.is_err() {
            let plan = earlier.unwrap_or_else(|| by_hour(month, |_, _| -1));
            self.facts.apply_to_site(site, SiteEvent::PlanRecorded { month, plan });
        }
        decided.map(drop)
    }
}
