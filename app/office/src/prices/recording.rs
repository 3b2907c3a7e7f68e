//! Recording a series' values, from a file or from the command line.

use std::str::FromStr;

use dohovir_domain::set_series;
use dohovir_domain::{Day, Facts, Invalid, Name, Number, SeriesKind, SeriesValues, Tally, say};
use dohovir_store::Books;
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use crate::effects::{Effects, InputChange};
use crate::failure::Failure;
use crate::outcome::Outcome;
use crate::{catalog, magnitude};

/// A price, a rate or a traded volume.
#[derive(Clone, Copy)]
pub struct SeriesValue(pub Decimal);

impl FromStr for SeriesValue {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<SeriesValue, Invalid> {
        SeriesValues::check(Number::parse_unambiguous(text)?).map(SeriesValue)
    }
}

#[derive(Serialize, JsonSchema)]
pub struct SeriesTally {
    #[serde(flatten)]
    pub tally: Tally,
    pub series: Name,
    #[serde(flatten)]
    pub effects: Effects,
}

pub fn record(books: &mut Books, day: Day, name: &Name, values: &SeriesValues) -> Result<Tally, Failure> {
    let (events, tally) = set_series(books, name, values)?;
    if books.catalog().series_kind(name).is_none() {
        books.tell(say!(
            "No offer reads a series named {name}. It is kept, but check its spelling against `offer show`.",
            "Жодна пропозиція не використовує ряд {name}. Його збережено, але перевірте написання назви."
        ));
    }
    magnitude::of_prices(books.catalog(), name, values).into_iter().for_each(|note| books.tell(note));
    catalog::append(books, day, events)?;
    Ok(tally)
}

/// `before` is the books from before the command's first value.
pub fn summary(
    before: &Books,
    books: &Books,
    day: Day,
    name: &Name,
    tally: Tally,
) -> Result<Outcome<SeriesTally>, Failure> {
    let effects = effects(before, books, day, name)?;
    let is_news = tally.changed > 0 || effects.corrections > 0;
    let outcome = Outcome::of_import(say!("Values of {name}", "Значення ряду {name}"), tally).saying(effects.words());
    Ok(outcome.map(|tally| SeriesTally { tally, series: name.clone(), effects }).then_if(is_news, "tick"))
}

fn effects(before: &Books, books: &Books, day: Day, name: &Name) -> Result<Effects, Failure> {
    let mut changes = Vec::new();
    let entries = books.catalog().series.get(name).into_iter().flat_map(|series| &series.entries);
    let earlier = |from: &Day| before.catalog().series.get(name)?.entries.get(from);
    for (from, _) in entries.filter(|(from, entry)| earlier(from) != Some(entry)) {
        let (was, now) = (value(before, name, *from)?, value(books, name, *from)?);
        changes.push(InputChange { site: None, series: Some(name.clone()), month: from.month(), was, now });
    }
    Effects::of(books, day, before.position(), changes)
}

/// For an hourly series, the plain mean of the month's hours.
fn value(books: &Books, name: &Name, from: Day) -> Result<Option<Decimal>, Failure> {
    let Some(series) = books.catalog().series.get(name) else { return Ok(None) };
    Ok(match series.kind {
        SeriesKind::Monthly => series.entries.get(&from).and_then(|entry| entry.value),
        SeriesKind::Dated => series.entries.range(..=from).rev().find_map(|(_, entry)| entry.value),
        SeriesKind::Hourly => books.hourly_series(name, from.month())?.and_then(|hours| {
            let values = || (0..from.month().hours()).filter_map(|hour| hours.value(hour));
            Some(values().sum::<Decimal>().checked_div(values().count().into())?.round_dp(2))
        }),
    })
}
