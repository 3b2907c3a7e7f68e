//! Prices, tariffs and statutory rates.

use std::collections::{BTreeMap, BTreeSet};

use dohovir_domain::{
    CatalogEvent, Day, Facts, Month, Name, SeriesKind, SeriesValues, Tally, Text, names, refuse, say, set_series,
};
use dohovir_files::{Input, ReadOptions};
use dohovir_store::Books;
use rust_decimal::Decimal;
use serde::Serialize;

use super::catalog::append;
use super::{Inquiry, Office, Outcome, Progress, Request, magnitude};
use crate::failure::Failure;

#[derive(Clone, Debug, Serialize)]
pub struct SeriesSummary {
    pub series: Name,
    pub kind: SeriesKind,
    pub first: Option<DayOrMonth>,
    pub last: Option<DayOrMonth>,
    pub known_through: Option<Day>,
}

/// A monthly or hourly series reaches to a month, and a dated one to a day.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
pub enum DayOrMonth {
    Day(Day),
    Month(Month),
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct SeriesPoint {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub month: Option<Month>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<Day>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<Day>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hour: Option<usize>,
    pub value: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<Decimal>,
    pub source: &'static str,
}

impl Office {
    pub fn import_series(
        &self,
        request: &Request,
        name: &Name,
        inputs: &[Input],
        options: &ReadOptions,
        progress: Progress<'_>,
    ) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let (mut tally, mut notes, mut days) = (Tally::default(), Vec::new(), BTreeSet::new());
            let (mut done, all) = (0, inputs.iter().map(Input::size).sum());
            for input in inputs {
                let kind = books.catalog().series_kind(name);
                let read = dohovir_files::series(input, name, kind, options, &|bytes| progress(done + bytes, all))?;
                notes.extend(read.notes);
                tally +=
                    record(books, request.day, name, &read.value).map_err(|failure| failure.in_file(&input.place()))?;
                if let SeriesValues::Hourly(hours) = read.value {
                    days.extend(hours.into_keys().map(|(day, _)| day));
                }
                done += input.size();
                progress(done, all);
            }
            Ok(summary(name, tally).noting(notes).noting(gaps(books, name, days)?))
        })
    }

    pub fn set_series(&self, request: &Request, name: &Name, values: &SeriesValues) -> Result<Outcome, Failure> {
        self.write(request, |books| Ok(summary(name, record(books, request.day, name, values)?)))
    }

    /// Withdraws the value of a month, given as its first day, or the one that holds from a day.
    pub fn unset_series(&self, request: &Request, name: &Name, day: Day) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let series = books.catalog().series.get(name);
            let Some((kind, value)) = series.and_then(|series| Some((series.kind, series.entries.get(&day)?.value?)))
            else {
                refuse!(
                    "no-value",
                    "The series {name} has no value of its own at {day}. `series show {name}` lists those that it has.",
                    "Ряд {name} не має власного значення на {day:#}."
                );
            };
            let values = BTreeMap::from([(day, None)]);
            append(
                books,
                request.day,
                [CatalogEvent::SeriesSet { name: name.clone(), kind, values, built_in: false }],
            )?;
            Ok(Outcome::saying(say!(
                "The value {value} of {name} is withdrawn.",
                "Значення {value} ряду {name} вилучено."
            ))
            .then("tick"))
        })
    }

    /// The operator vouches that a statutory series, or the calendar, lacks nothing through a day.
    pub fn confirm_known(&self, request: &Request, name: &Name, through: Day) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let Some(known) = books.catalog().known_through(name) else {
                refuse!(
                    "not-statutory",
                    "Only the built-in series and the calendar are known through a date, and {name} is not one of them.",
                    "Дату актуальності мають лише вбудовані ряди й календар, а {name} до них не належить."
                );
            };
            append(books, request.day, (known != through).then(|| CatalogEvent::KnownThrough { name: name.clone(), through }))?;
            let said = say!("{name} is known through {through}.", "Дані {name} відомі по {through:#}.");
            Ok(Outcome::saying(said).with("known_through", through))
        })
    }
}

fn record(books: &mut Books, day: Day, name: &Name, values: &SeriesValues) -> Result<Tally, Failure> {
    let (events, tally) = set_series(books, name, values)?;
    if books.catalog().series_kind(name).is_none() {
        books.tell(say!(
            "No offer reads a series named {name}. It is kept, but check its spelling against `offer show`.",
            "Жодна пропозиція не використовує ряд {name}. Його збережено, але перевірте написання назви."
        ));
    }
    magnitude::of_prices(books.catalog(), name, values).into_iter().for_each(|note| books.tell(note));
    append(books, day, events)?;
    Ok(tally)
}

/// Names the first hour of those days that is in neither the files nor the store.
fn gaps(books: &Books, name: &Name, days: BTreeSet<Day>) -> Result<Option<Text>, Failure> {
    let mut missing = Vec::new();
    for day in days {
        let Some(held) = books.hourly_series(name, day.month())? else { continue };
        let hours = day.month().hour_range(day.into()).zip(1_usize..);
        missing.extend(hours.filter(|(index, _)| held.value(*index).is_none()).map(|(_, hour)| (day, hour)));
    }
    let count = missing.len();
    Ok(missing.first().map(|(day, hour)| {
        say!(
            "{name} lacks hour {hour} of {day} (hours missing from the imported days: {count})",
            "у ряді {name} бракує години {hour} за {day:#} (усього пропущених годин в імпортованих днях: {count})"
        )
    }))
}

fn summary(name: &Name, tally: Tally) -> Outcome {
    let outcome = Outcome::of_import(say!("Values of {name}", "Значення ряду {name}"), tally).with("series", name);
    if tally.changed > 0 { outcome.then("tick") } else { outcome }
}

impl Inquiry {
    pub fn series_list(&self) -> Vec<SeriesSummary> {
        let summary = |(name, series): (&Name, &dohovir_domain::Series)| {
            let when = |day: &Day| match series.kind {
                SeriesKind::Dated => DayOrMonth::Day(*day),
                _ => DayOrMonth::Month(day.month()),
            };
            SeriesSummary {
                series: name.clone(),
                kind: series.kind,
                first: series.entries.keys().next().map(when),
                last: series.entries.keys().next_back().map(when),
                known_through: series.known_through,
            }
        };
        self.books.catalog().series.iter().map(summary).collect()
    }

    /// An hourly series gives one month: the one asked for, or its latest.
    pub fn series_values(&self, name: &Name, month: Option<Month>) -> Result<Vec<SeriesPoint>, Failure> {
        let catalog = self.books.catalog();
        let mut points = if *name == names::DAM_AVERAGE { self.worked_out_averages()? } else { BTreeMap::new() };
        let series = catalog.series.get(name);
        if series.is_none() && catalog.series_kind(name).is_none() {
            refuse!(
                "unknown-series",
                "There is no series {name}. The series are: {known}.",
                "Ряду {name} немає. Є такі: {known}.",
                known = Text::list(catalog.series.keys())
            );
        }
        for (series, (day, entry)) in
            series.iter().flat_map(|series| series.entries.iter().map(move |entry| (series, entry)))
        {
            if series.kind == SeriesKind::Hourly {
                let latest = series.entries.keys().next_back().unwrap_or(day).month();
                return self.hours(name, month.unwrap_or(latest));
            }
            let (source, monthly) =
                (if entry.built_in { "built-in" } else { "operator" }, series.kind == SeriesKind::Monthly);
            let (month, from) = (monthly.then(|| day.month()), (!monthly).then_some(*day));
            points.extend(
                entry.value.map(|value| (*day, SeriesPoint { month, from, value, source, ..SeriesPoint::default() })),
            );
        }
        if let Some(month) = month {
            let in_force = points.range(..=month.first_day()).next_back().filter(|(_, point)| point.from.is_some());
            let from = in_force.map_or(month.first_day(), |(day, _)| *day);
            points.retain(|day, _| (from..=month.last_day()).contains(day));
        }
        Ok(points.into_values().collect())
    }

    fn worked_out_averages(&self) -> Result<BTreeMap<Day, SeriesPoint>, Failure> {
        let mut points = BTreeMap::new();
        for day in self.books.catalog().series.get(&names::DAM).iter().flat_map(|dam| dam.entries.keys()) {
            let average = self.books.hourly_series(&names::DAM, day.month())?.and_then(|dam| dam.weighted_average());
            let point = |value| {
                (*day, SeriesPoint { month: Some(day.month()), value, source: "from dam", ..SeriesPoint::default() })
            };
            points.extend(average.map(point));
        }
        Ok(points)
    }

    fn hours(&self, name: &Name, month: Month) -> Result<Vec<SeriesPoint>, Failure> {
        let Some(hours) = self.books.hourly_series(name, month)? else { return Ok(Vec::new()) };
        let point = |(index, (date, hour))| {
            let (value, volume) = (hours.value(index)?, hours.volume(index));
            Some(SeriesPoint {
                month: None,
                from: None,
                date: Some(date),
                hour: Some(hour),
                value,
                volume,
                source: "operator",
            })
        };
        Ok(month.each_hour().enumerate().filter_map(point).collect())
    }
}

#[cfg(test)]
mod tests {
    use parking_lot::Mutex;

    use super::*;

    #[test]
    fn an_import_tells_the_bytes_done_of_all_its_files() {
        let (office, told) = (Office::built_in().unwrap(), Mutex::new(Vec::new()));
        let inputs = ["2024-01", "2024-02"]
            .map(|month| Input::from_bytes("file", format!("month,value\n{month},4000\n").into()));
        let (request, options) = (Request::new(office.today(), "test"), ReadOptions::default());
        let progress = |done, all| told.lock().push((done, all));
        office.import_series(&request, &names::DAM_AVERAGE, &inputs, &options, &progress).unwrap();
        told.lock().dedup();
        assert_eq!(*told.lock(), [(25, 50), (50, 50)]);
    }
}
