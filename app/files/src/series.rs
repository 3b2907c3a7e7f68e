//! Prices, tariffs and rates.

use std::collections::BTreeMap;
use std::fmt::Display;

use dohovir_domain::{Day, Invalid, Name, SeriesKind, SeriesValues, Text, say};
use rust_decimal::Decimal;

use super::archive::each_file;
use super::format::Format;
use super::hourly::{self, HourSink};
use super::options::Unit;
use super::table::{Column, Form, Record, Table, no_values};
use super::units::{Measure, scaled};
use super::vocabulary::columns::{
    DATE, DAY_AHEAD_PRICE, DAY_AHEAD_TRADED, FROM, HOUR, MONTH, PART_OF_HOUR, PRICE, RATE, ROW_TOTAL, TRADED,
};
use super::vocabulary::senses::Sense;
use super::wording::Wording;
use super::{FileError, Input, Read, ReadOptions, limits};

const RATES: Form = Form {
    columns: &[&FROM, &DATE, &HOUR, &MONTH, &PART_OF_HOUR, &RATE, &TRADED, &ROW_TOTAL],
    plain: "`date,hour,value`, `month,value`, `from,value`",
    across_from: Some(&DATE),
    sheet: None,
    adds_up: false,
};
const PRICES: Form =
    Form { columns: &[&FROM, &DATE, &HOUR, &MONTH, &PART_OF_HOUR, &PRICE, &TRADED, &ROW_TOTAL], ..RATES };
const DAY_AHEAD: Form = Form {
    columns: &[&FROM, &DATE, &HOUR, &MONTH, &PART_OF_HOUR, &DAY_AHEAD_PRICE, &DAY_AHEAD_TRADED, &ROW_TOTAL],
    sheet: Some("РДН"),
    ..RATES
};

/// Values of the series `name`, whose `kind` is given if it is already known. Prices come out in UAH/MWh.
/// `progress` is told the bytes done.
pub fn series(
    input: &Input,
    name: &Name,
    kind: Option<SeriesKind>,
    options: &ReadOptions,
    progress: &dyn Fn(u64),
) -> Result<Read<SeriesValues>, FileError> {
    input.at_most(limits::LIST_BYTES)?;
    let form = match Meaning::of(name) {
        Meaning::Price if name.as_str() == "dam" => DAY_AHEAD,
        Meaning::Price => PRICES,
        Meaning::Percent(_) | Meaning::Factor => RATES,
    };
    let (mut values, mut notes, mut has_values) = (None, Vec::new(), false);
    let progress = |bytes: u64| progress(bytes.min(input.size()));
    let left_out = each_file(input, |file| {
        for mut table in Table::all(file, Format::of(file, options)?, options, form)? {
            table.progress = &progress;
            let kind = kind_of(&table, name, values.as_ref().map(kind_of_values).or(kind))?;
            has_values |= read(&table, name, values.get_or_insert_with(|| empty(kind)))?;
            notes.extend(table.finish(()).notes);
        }
        Ok(())
    })?;
    let value = values.filter(|_| has_values).ok_or_else(|| input.place().error(no_values()))?;
    Ok(Read { value, notes: [notes, left_out].concat() })
}

fn empty(kind: SeriesKind) -> SeriesValues {
    match kind {
        SeriesKind::Hourly => SeriesValues::Hourly(BTreeMap::new()),
        SeriesKind::Monthly => SeriesValues::Monthly(BTreeMap::new()),
        SeriesKind::Dated => SeriesValues::Dated(BTreeMap::new()),
    }
}

pub fn kind_of_values(values: &SeriesValues) -> SeriesKind {
    match values {
        SeriesValues::Hourly(_) => SeriesKind::Hourly,
        SeriesValues::Monthly(_) => SeriesKind::Monthly,
        SeriesValues::Dated(_) => SeriesKind::Dated,
    }
}

/// Adds a table's values to those of the tables before it. Tells whether it had any.
fn read(table: &Table, name: &Name, values: &mut SeriesValues) -> Result<bool, FileError> {
    let (meaning, kind) = (Meaning::of(name), kind_of_values(values));
    let is_shape = name.as_str() == "profile" && table.find(&RATE).is_none();
    let columns = hourly::value_columns(table, if is_shape { &TRADED } else { &RATE })?;
    let measure = if meaning == Meaning::Price { Measure::Price } else { Measure::Ratio };
    columns.iter().try_for_each(|column| table.check_described(*column, measure))?;
    let is_day_ahead = name.as_str() == "dam";
    if is_day_ahead {
        check_market(table, &columns)?;
    }
    let value = |record: Record| match record.filled(columns.first().copied()) {
        Some(column) => meaning.value(record, column).map(|value| Some((column, value))),
        // Without this row, the value before it would stay in force.
        None if kind == SeriesKind::Dated => {
            Err(record.place().error(say!("the row has no value", "у рядку немає значення")))
        }
        None => {
            table.note_once("blank", || {
                record.place().note(say!("a row with no value is passed over", "рядок без значення пропущено"))
            });
            Ok(None)
        }
    };
    let either = |usual: &Column| table.find(usual).or(table.find(&DATE)).map_or_else(|| table.need(usual), Ok);
    let has_values = match values {
        SeriesValues::Hourly(hours) => {
            let is_other =
                |column: &usize| is_day_ahead && says(table, *column).states(&[Sense::OtherMarket]).is_some();
            let volumes = table.find(&TRADED).filter(|column| !is_shape && columns.len() == 1 && !is_other(column));
            hourly::read(table, &columns, &mut Prices { meaning, volumes, hours })?
        }
        SeriesValues::Monthly(values) => {
            let months = either(&MONTH)?;
            keyed(table, ("month", |record: Record| record.month(months)), value, values)?
        }
        SeriesValues::Dated(values) => {
            let days = either(&FROM)?;
            keyed(table, ("from", |record: Record| record.day(days)), value, values)?
        }
    };
    table.note_unread(|column| columns.contains(&column));
    Ok(has_values)
}

fn says(table: &Table, column: usize) -> Wording {
    table.header.headings.get(column).map(|heading| heading.wording(table.options)).unwrap_or_default()
}

/// An hour of the day-ahead market has one price. Only the intraday one has a lowest, a highest and a last.
fn check_market(table: &Table, columns: &[usize]) -> Result<(), FileError> {
    let [prices] = columns[..] else { return Ok(()) };
    let titled = table.header.above.iter().map(String::as_str).chain(table.sheet()).map(Wording::of_title);
    let is_sure = |wording: Wording| wording.has(Sense::DayAhead) && !wording.has(Sense::OtherMarket);
    if table.header.named.contains(&prices) || titled.chain([says(table, prices)]).any(is_sure) {
        return Ok(());
    }
    let is_extreme = |column: &usize| {
        let wording = says(table, *column);
        wording.has(Sense::Extreme) && (wording.has(Sense::Money) || !wording.has(Sense::Quantity))
    };
    let Some(column) = (0..table.header.titles.len()).find(is_extreme) else { return Ok(()) };
    Err(table.at_header(column).error(say!(
        "only the intraday market has such a price, and `dam` holds day-ahead ones; if `{title}` is the day-ahead price, add --column \"value={title}\"",
        "така ціна є лише на внутрішньодобовому ринку, а «dam» містить ціни РДН; якщо «{title}» — це ціна РДН, додайте --column \"value={title}\"",
        title = table.header.title(prices)
    )))
}

fn kind_of(table: &Table, name: &Name, known: Option<SeriesKind>) -> Result<SeriesKind, FileError> {
    let shown = match (table.find(&FROM), table.find(&MONTH)) {
        _ if hourly::is_hourly(table) => Some(SeriesKind::Hourly),
        (Some(_), _) => Some(SeriesKind::Dated),
        (None, Some(_)) => Some(SeriesKind::Monthly),
        (None, None) => None,
    };
    let header = |kind: SeriesKind| match kind {
        SeriesKind::Hourly => "date,hour,value",
        SeriesKind::Monthly => "month,value",
        SeriesKind::Dated => "from,value",
    };
    match (shown, known) {
        (Some(shown), Some(known)) if shown != known => {
            Err(table.input.place().at_row(table.header.row.number).error(say!(
                "the series `{name}` takes a table like `{wanted}`, and this one is like `{given}`",
                "для ряду «{name}» потрібна таблиця на зразок «{wanted}», а ця подібна до «{given}»",
                wanted = header(known),
                given = header(shown)
            )))
        }
        _ => shown.or(known).ok_or_else(|| table.lacks(&FROM, None)),
    }
}

/// How a cell becomes a value of the series.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Price,
    /// With the value below which a workbook's number must be a fraction shown as a percentage.
    Percent(Decimal),
    Factor,
}

/// Whether a series is in UAH/MWh.
pub fn is_price(name: &Name) -> bool {
    Meaning::of(name) == Meaning::Price
}

impl Meaning {
    fn of(name: &Name) -> Meaning {
        match name.as_str() {
            "vat" | "nbu-rate" => Meaning::Percent(Decimal::ONE),
            "cpi" => Meaning::Percent(Decimal::TWO),
            "profile" | "incentive" => Meaning::Factor,
            _ => Meaning::Price,
        }
    }

    fn value(&self, record: Record, column: usize) -> Result<Decimal, FileError> {
        let (number, beside) =
            if *self == Meaning::Price { (record.price(column)?, "") } else { record.ratio(column)? };
        let value = match (self, beside) {
            // No tax or discount rate is below 1%. An index of 1.3, though, may be a rise of 1.3%.
            (Meaning::Percent(least), "")
                if record.row.is_number(column) && number < *least && *least == Decimal::ONE =>
            {
                scaled(number, Decimal::ONE_HUNDRED)
            }
            (Meaning::Percent(least), "") if record.row.is_number(column) && !number.is_zero() && number < *least => {
                Err(Invalid(say!(
                    "the cell holds {number}, as Excel keeps a percentage; format it as a number and write 101.3 for 101.3%",
                    "у клітинці {number}, бо так Excel зберігає відсотки; задайте їй числовий формат і запишіть 101,3 замість 101,3%"
                )))
            }
            (Meaning::Percent(_), "" | "%") | (Meaning::Factor | Meaning::Price, "") => Ok(number),
            _ => return Err(record.not_a_number(column)),
        };
        record.checked(column, value.and_then(SeriesValues::check))
    }
}

type Hourly = BTreeMap<(Day, usize), (Decimal, Option<Decimal>)>;

struct Prices<'a> {
    meaning: Meaning,
    volumes: Option<usize>,
    hours: &'a mut Hourly,
}

impl HourSink for Prices<'_> {
    type Key = ();
    type Value = (Decimal, Option<Decimal>);
    const ADDS_UP: bool = false;

    fn key(&mut self, _: Record, _: usize) -> Result<(), FileError> {
        Ok(())
    }

    fn value(&self, record: Record, column: usize) -> Result<Self::Value, FileError> {
        let traded = |column: usize| {
            let unit = record.table.header.units.get(column).and_then(|units| units.energy).unwrap_or(Unit::Mwh);
            let mwh = record.energy(column, Some(unit))?.kwh() / Decimal::ONE_THOUSAND;
            record.checked(column, SeriesValues::check(mwh))
        };
        Ok((self.meaning.value(record, column)?, record.filled(self.volumes).map(traded).transpose()?))
    }

    fn put(&mut self, (): (), day: Day, hour: usize, value: Self::Value, _: u64) -> Result<(), Invalid> {
        match self.hours.insert((day, hour), value) {
            Some(earlier) if earlier != value => {
                Err(hourly::two_values(day, hour, Self::words(earlier), Self::words(value)))
            }
            _ => Ok(()),
        }
    }

    fn add(_: Self::Value, _: Self::Value) -> Option<Self::Value> {
        None
    }

    fn is_nothing((price, _): Self::Value) -> bool {
        price.is_zero()
    }

    fn words((price, volume): Self::Value) -> String {
        volume.map_or(price.to_string(), |mwh| format!("{price} ({mwh})"))
    }

    fn shown(
        &self,
        (): (),
        [date, hour]: [(&'static str, String); 2],
        (price, volume): Self::Value,
    ) -> Vec<(&'static str, String)> {
        [date, hour, ("value", price.to_string())]
            .into_iter()
            .chain(volume.map(|mwh| ("volume", mwh.to_string())))
            .collect()
    }
}

/// `name` is what the plain file calls the key. Tells whether there was any value.
fn keyed<K: Ord + Copy + Display>(
    table: &Table,
    (name, key): (&'static str, impl Fn(Record) -> Result<K, FileError>),
    value: impl Fn(Record) -> Result<Option<(usize, Decimal)>, FileError>,
    values: &mut BTreeMap<K, Decimal>,
) -> Result<bool, FileError> {
    let mut has_values = false;
    table.each(|record| {
        let key = key(record)?;
        let Some((column, value)) = value(record)? else { return Ok(()) };
        has_values = true;
        table
            .reading
            .borrow_mut()
            .show(record.row.number, || vec![(name, key.to_string()), ("value", value.to_string())]);
        match values.insert(key, value) {
            Some(earlier) if earlier != value => Err(record.at(column).error(two_values(key, earlier, value))),
            _ => Ok(()),
        }
    })?;
    Ok(has_values)
}

pub(super) fn two_values(key: impl Display, earlier: impl Display, later: impl Display) -> Text {
    say!(
        "{key} has two different values, {earlier} and {later}; keep one",
        "{key:#} має два різні значення: {earlier:#} і {later:#}; залиште одне"
    )
}
