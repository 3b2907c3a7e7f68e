//! Warns of a value that looks a thousand times off: kWh taken for MWh, or the other way round.

use dohovir_domain::{Catalog, Eic, Energy, Month, Name, SeriesKind, SeriesValues, Text, names, say};
use rust_decimal::Decimal;

/// Seasons and idle months change a load tenfold, not this much.
const SUSPECT_RATIO: i64 = 200;

/// Energy prices and grid tariffs have stayed well inside this, in UAH/MWh.
const USUAL_PRICES: std::ops::RangeInclusive<i64> = 20..=100_000;

pub(super) fn of_volume(site: Eic, month: Month, kwh: Energy, usual: Energy) -> Option<Text> {
    let (less, more) = (kwh.min(usual), kwh.max(usual));
    (less.is_positive() && more.wh() / less.wh() >= SUSPECT_RATIO).then(|| {
        say!(
            "The site {site} comes to about {kwh} kWh in {month}, against {usual} before. If the unit is wrong, import again with --unit.",
            "Об’єкт {site} за {month:#} має близько {kwh:#} кВт·год проти {usual:#} раніше. Якщо одиниця хибна, імпортуйте файл знову з --unit."
        )
    })
}

pub(super) fn of_prices(catalog: &Catalog, name: &Name, values: &SeriesValues) -> Option<Text> {
    let mut sizes: Vec<Decimal> = match values {
        SeriesValues::Hourly(values) => values.values().map(|(value, _)| value.abs()).collect(),
        SeriesValues::Monthly(values) => values.values().map(Decimal::abs).collect(),
        SeriesValues::Dated(values) => values.values().map(Decimal::abs).collect(),
    };
    sizes.retain(|size| !size.is_zero());
    sizes.sort_unstable();
    // One odd hour is the market's doing; one odd month or tariff is a typing mistake.
    let hourly = matches!(values, SeriesValues::Hourly(_));
    let judged = if hourly { sizes.get(sizes.len() / 2..=sizes.len() / 2)? } else { &sizes };

    let text = name.as_str();
    let is_price = ["dam", "purchase", "transmission", "distribution/"].iter().any(|start| text.starts_with(start));
    let held = catalog.series.get(name).filter(|series| series.kind != SeriesKind::Hourly && *name != names::VAT);
    let before =
        held.and_then(|series| series.entries.values().rev().find_map(|entry| entry.value)).map(|value| value.abs());
    let odd = |size: &&Decimal| match before.filter(|before| !before.is_zero() && !is_price) {
        Some(before) => before.max(**size) >= before.min(**size) * Decimal::from(SUSPECT_RATIO),
        None => {
            is_price && !(Decimal::from(*USUAL_PRICES.start())..=Decimal::from(*USUAL_PRICES.end())).contains(*size)
        }
    };
    judged.iter().find(odd).map(|size| {
        say!(
            "A value of {size} looks a thousand times off for {name}, which is in UAH/MWh. If the unit is wrong, give the values again.",
            "Значення {size} для ряду {name} (грн/МВт·год) схоже на помилкове в тисячу разів. Якщо одиниця хибна, задайте значення знову."
        )
    })
}
