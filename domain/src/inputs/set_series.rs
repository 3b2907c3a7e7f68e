//! An operator gives values of a series.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use super::catalog::CatalogEvent;
use super::facts::Facts;
use super::hourly_series::HourlySeries;
use super::series::{SeriesKind, SeriesValues, names};
use crate::ids::Name;
use crate::stop::Stop;
use crate::time::{Day, Month};

/// How many values of an import were new, changed and already there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Tally {
    pub new: usize,
    pub changed: usize,
    pub unchanged: usize,
}

impl Tally {
    /// Counts one value, and says whether it has to be recorded.
    pub fn count<T: PartialEq>(&mut self, before: Option<T>, now: T) -> bool {
        let same = before.as_ref() == Some(&now);
        *match before {
            None => &mut self.new,
            Some(_) if same => &mut self.unchanged,
            Some(_) => &mut self.changed,
        } += 1;
        !same
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        (self.new, self.changed, self.unchanged) =
            (self.new + other.new, self.changed + other.changed, self.unchanged + other.unchanged);
    }
}

/// The events that bring a series to these values; none if it has them all.
pub fn set_series(facts: &dyn Facts, name: &Name, values: &SeriesValues) -> Result<(Vec<CatalogEvent>, Tally), Stop> {
    let (kind, by_day) = match values {
        SeriesValues::Hourly(_) => (SeriesKind::Hourly, Vec::new()),
        SeriesValues::Monthly(values) => {
            (SeriesKind::Monthly, values.iter().map(|(month, value)| (month.first_day(), *value)).collect())
        }
        SeriesValues::Dated(values) => (SeriesKind::Dated, values.iter().map(|(day, value)| (*day, *value)).collect()),
    };
    if *name == names::CALENDAR {
        refuse!(
            "series-kind",
            "the calendar is not a series: use `calendar set` or `calendar import`",
            "календар не є рядом: скористайтеся «calendar set» або «calendar import»"
        );
    }
    if let Some(held) = facts.catalog().series_kind(name).filter(|held| *held != kind) {
        refuse!(
            "series-kind",
            "the series {name} is {held}, but these values are {kind}",
            "ряд {name} — {held:#}, а ці значення мають вид «{kind:#}»"
        );
    }
    if let SeriesValues::Hourly(hours) = values {
        return set_hours(facts, name, hours);
    }

    let held = facts.catalog().series.get(name);
    let mut tally = Tally::default();
    let mut values = BTreeMap::new();
    for (day, value) in &by_day {
        check_range(name, *value)?;
        if tally.count(held.and_then(|series| series.entries.get(day)?.value), *value) {
            values.insert(*day, Some(*value));
        }
    }
    let mut events = Vec::new();
    if !values.is_empty() {
        events.push(CatalogEvent::SeriesSet { name: name.clone(), kind, values, built_in: false });
    }
    let last = by_day.last().map(|(day, _)| if kind == SeriesKind::Monthly { day.month().last_day() } else { *day });
    if let Some(through) = last.filter(|last| facts.catalog().known_through(name).is_some_and(|known| known < *last)) {
        events.push(CatalogEvent::KnownThrough { name: name.clone(), through });
    }
    Ok((events, tally))
}

/// Catches a rate given as a fraction, or an index given as a change.
pub(crate) fn check_range(name: &Name, value: Decimal) -> Result<(), Stop> {
    let fraction = value > Decimal::ZERO && value < Decimal::ONE;
    let percent = !fraction && (Decimal::ZERO..=Decimal::from(300)).contains(&value);
    if (*name == names::VAT || *name == names::NBU_RATE) && !percent {
        refuse!(
            "out-of-range",
            "{name} is in percent, such as 20; {value} cannot be",
            "{name} задають у відсотках, як-от 20; значення {value} неможливе"
        );
    }
    if *name == names::CPI && !(Decimal::from(50)..=Decimal::from(300)).contains(&value) {
        refuse!(
            "out-of-range",
            "cpi is a percentage of the month before, such as 101.3; {value} cannot be",
            "cpi — це відсоток до попереднього місяця, як-от 101,3; значення {value} неможливе"
        );
    }
    Ok(())
}

fn set_hours(
    facts: &dyn Facts,
    name: &Name,
    hours: &BTreeMap<(Day, usize), (Decimal, Option<Decimal>)>,
) -> Result<(Vec<CatalogEvent>, Tally), Stop> {
    let mut tally = Tally::default();
    let mut events = Vec::new();
    let mut months: Vec<Month> = hours.keys().map(|(day, _)| day.month()).collect();
    months.dedup();
    for month in months {
        let held = facts.hourly_series(name, month)?;
        let mut block = held.as_deref().cloned().unwrap_or_else(|| HourlySeries::empty(month));
        let places: Vec<_> = month.days().iter().map(|day| month.hour_range(day.into())).collect();
        for (&(day, hour), &(value, volume)) in hours.range((month.first_day(), 0)..((month + 1).first_day(), 0)) {
            let day_hours = places.get(day.day_of_month() as usize - 1).cloned().unwrap_or_default();
            let Some(index) = hour.checked_sub(1).and_then(|hour| day_hours.clone().nth(hour)) else {
                refuse!(
                    "no-such-hour",
                    "{day} has hours 1 to {count}, and no hour {hour}",
                    "доба {day:#} має години з 1 по {count}; години {hour} немає",
                    count = day_hours.len()
                );
            };
            let before = block.value(index).map(|value| (value, volume.and(block.volume(index))));
            if tally.count(before, (value, volume)) {
                block.set(index, value, volume);
            }
        }
        if held.as_deref() != Some(&block) {
            events.push(CatalogEvent::HourlySeriesSet { name: name.clone(), month, hours: Arc::new(block) });
        }
    }
    Ok((events, tally))
}
