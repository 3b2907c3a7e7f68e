//! Generated prices and load. They have a market's daily shape, and are no market's figures.

use chrono::Datelike;
use dohovir_domain::{Day, Energy, Month};
use rust_decimal::Decimal;

use super::cast::Site;

/// UAH/MWh in each three hours of a day.
const PRICE_SHAPE: [u64; 8] = [3900, 3600, 5600, 4300, 3100, 5400, 8600, 6500];
/// Percent, from January on.
const SEASONS: [u64; 12] = [112, 110, 102, 92, 86, 90, 98, 100, 94, 100, 108, 114];

/// A percentage within `spread` of 100, the same on every run.
fn around(spread: u64, seed: impl std::fmt::Debug) -> u64 {
    100 - spread + xxhash_rust::xxh3::xxh3_64(format!("{seed:?}").as_bytes()) % (2 * spread + 1)
}

/// Runs straight between the values of a shape.
fn at_hour(shape: &[u64; 8], hour: usize) -> u64 {
    let (part, into) = ((hour - 1) / 3, (hour as u64 - 1) % 3);
    (shape[part % 8] * (3 - into) + shape[(part + 1) % 8] * into) / 3
}

fn season(month: Month) -> u64 {
    SEASONS[month.number() as usize - 1]
}

pub fn price(day: Day, hour: usize) -> Decimal {
    let kopecks = at_hour(&PRICE_SHAPE, hour) * season(day.month()) * around(15, day) * around(8, (day, hour)) / 10_000;
    Decimal::new(kopecks as i64, 2)
}

/// A month's mean price, and so many percent on top.
pub fn monthly_price(month: Month, markup: u64) -> Decimal {
    Decimal::new((PRICE_SHAPE.iter().sum::<u64>() * season(month) * (100 + markup) / 800) as i64, 2)
}

/// The MWh traded, which serve as the load shape of group B too.
pub fn traded(hour: usize) -> Decimal {
    (2000 + at_hour(&PRICE_SHAPE, hour) / 4).into()
}

impl Site {
    pub fn planned(&self, day: Day, hour: usize) -> Energy {
        let workday = if day.date().weekday().number_from_monday() <= 5 { 100 } else { 70 };
        let kwh = self.peak_kw * at_hour(&self.shape, hour) * season(day.month()) * workday / 1_000_000;
        Energy::from_wh(kwh as i64 * 1000)
    }

    pub fn used(&self, day: Day, hour: usize) -> Energy {
        let share = around(9, (self.eic, day)) * around(12, (self.eic, day, hour));
        Energy::from_wh(self.planned(day, hour).wh() * share as i64 / 10_000)
    }
}
