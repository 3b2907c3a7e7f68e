//! The prices, offers, consumers and sites that every life starts with.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use dohovir_domain::*;

pub const KHMELNYTSKYI: &str = "khmelnytskyi-1c2";
pub const MYKOLAIV: &str = "mykolaiv-7ab";
pub const DNIPROSTAL: &str = "dniprostal-vv1";
pub const PLATFORMA: &str = "platforma4-a1";
pub const OFFERS: [&str; 5] = [KHMELNYTSKYI, "volyn-loyalna-2", MYKOLAIV, DNIPROSTAL, PLATFORMA];
pub const CONSUMERS: [&str; 3] = ["99000028", "99000034", "99000011"];
pub const AVERAGES: [&str; 3] = ["dam-average", "purchase-average", "dam-purchase-average"];
pub const SITES: u64 = 6;

#[track_caller]
pub fn the<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

/// Lives start in the second half of this year, so that most meet the end of a term.
pub const FIRST_YEAR: i32 = 2024;

static CATALOG: LazyLock<Vec<CatalogEvent>> = LazyLock::new(|| {
    let (mut facts, mut events) = (MemoryFacts::new().unwrap(), Catalog::default().built_in_news().unwrap());
    let months = || the::<Month>("2024-01").through(the("2026-12"));
    let monthly = |value: &dyn Fn(Month) -> &'static str| {
        SeriesValues::Monthly(months().map(|month| (month, the(value(month)))).collect())
    };
    let hourly = |hour: (Day, usize)| (hour, ((3500 + 40 * hour.1).into(), None));
    let mut series = vec![
        ("supplier-costs", monthly(&|_| "20")),
        ("cpi", monthly(&|month| ["101.3", "99.6", "100.8"][month.number() as usize % 3])),
        ("distribution/north", SeriesValues::Dated([(Day::FIRST, 1000.into())].into())),
        ("distribution/south", SeriesValues::Dated([(Day::FIRST, 1300.into())].into())),
    ];
    series.extend(AVERAGES.map(|name| (name, monthly(&|_| "4000"))));
    let hours = SeriesValues::Hourly(months().flat_map(Month::each_hour).map(hourly).collect());
    series.extend(["dam", "purchase", "profile"].map(|name| (name, hours.clone())));
    for (name, values) in series {
        let (new, _) = set_series(&facts, &the(name), &values).unwrap();
        new.iter().for_each(|event| facts.apply(event));
        events.extend(new);
    }
    // The five were open in different years. Here all are open at once, and their own terms end with the first year.
    for event in &mut events {
        if let CatalogEvent::OfferPublished(published) = event {
            let id = &published.offer.id;
            let ends =
                if id.as_str() == KHMELNYTSKYI { String::new() } else { format!("term.ends = {FIRST_YEAR}-12-31") };
            let text =
                format!("id = '{id}'\nextends = '{id}'\njoining = {{ from = 2024-01-01, until = 2026-12-31 }}\n{ends}");
            published.offer = Arc::new(offer::Offer::parse(&text, facts.catalog()).unwrap());
        }
    }
    events
});

pub fn first_facts() -> MemoryFacts {
    let mut facts = MemoryFacts::default();
    CATALOG.iter().for_each(|event| facts.apply(event));
    facts
}

pub fn eic(number: u64) -> Eic {
    (0..2).find_map(|spare| Eic::complete(&format!("62Z{number:011}{spare}"))).unwrap()
}

/// Every third one is in group B.
pub fn site(number: u64) -> Site {
    let group = if number.is_multiple_of(3) { Group::B } else { Group::A };
    Site { distribution: Some(the("north")), ..Site::new(eic(number), group) }
}

/// A price for each of the offer's blanks.
pub fn terms(offer: &str, uah_per_mwh: u64) -> BTreeMap<Name, Price> {
    let blanks: &[&str] = match offer {
        MYKOLAIV => &["margin_a", "margin_b"],
        DNIPROSTAL => &["margin"],
        _ => &[],
    };
    blanks.iter().map(|name| (the(name), the(&format!("{uah_per_mwh} UAH/MWh")))).collect()
}

pub fn application(id: &str, offer: &str, start: Day, consumer: &str, sites: Vec<Site>) -> Application {
    let (name, code, annual_kwh) = ("ТОВ «Вигаданий млин»".into(), the(consumer), Some(the("960000")));
    Application {
        contract: the(id),
        offer: the(offer),
        start,
        distribution_until: None,
        consumer: Consumer { name, code, annual_kwh, ..Consumer::default() },
        terms: terms(offer, 100),
        sites,
    }
}

/// A month's volume, as even as it can be, on those of its days.
pub fn spread(kwh: Energy, days: Days) -> HourlyEnergy {
    let month = days.from.month();
    let (wh, hours, given) = (kwh.wh(), month.hours() as i64, month.hour_range(days));
    let at = |hour: i64| if given.contains(&(hour as usize)) { wh / hours + i64::from(hour < wh % hours) } else { -1 };
    HourlyEnergy::from_wh((0..hours).map(|hour| at(hour) as i32).collect())
}
