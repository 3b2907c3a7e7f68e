//! Recording a series' values, from a file or from the command line.

use std::str::FromStr;

use dohovir_domain::set_series;
use dohovir_domain::{Day, Facts, Invalid, Name, Number, SeriesValues, Tally, say};
use dohovir_store::Books;
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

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

pub fn summary(name: &Name, tally: Tally) -> Outcome<SeriesTally> {
    let outcome = Outcome::of_import(say!("Values of {name}", "Значення ряду {name}"), tally);
    outcome.map(|tally| SeriesTally { tally, series: name.clone() }).then_if(tally.changed > 0, "tick")
}
