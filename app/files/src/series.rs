//! Prices, tariffs and rates.

use std::collections::BTreeMap;
use std::fmt::Display;

use dohovir_domain::{Day, Invalid, Name, SeriesKind, SeriesValues, Text, say};
use rust_decimal::Decimal;

use super::format::Format;
use super::hourly::{self, DATE, DAY_TOTAL, HOUR, HourSink, MINUTE, MONTH};
use super::options::Unit;
use super::table::unit::{Currency, Units, scaled};
use super::table::{Column, Form, Kind, Record, Table};
use super::words::{is, words};
use super::{FileError, Input, Read, ReadOptions, limits};

const FROM: Column = Column::new(
    Kind::Date,
    "from|з|від|діє з|чинний з|з дати|дата з|дата початку*|початок*|since|start*|valid from|effective*",
);
const VALUE: Column = Column::new(
    Kind::Number,
    "value|значення|ціна рдн|price|ціна|uah|value*|значення*|price*|ціна*|цена*|середньозважена*|tariff*|тариф*|rate*|ставка*|облікова ставка*|index*|індекс*|coefficient*|коефіцієнт*",
);
/// The Market Operator's daily file has both the sales and the purchases.
const VOLUME: Column = Column::new(Kind::Number, "volume|обсяг|обсяг продажу|обсяг купівлі|kwh|volume*|обсяг*");

const FORM: Form = Form {
    columns: &[&FROM, &DATE, &HOUR, &MONTH, &MINUTE, &VALUE, &VOLUME, &DAY_TOTAL],
    plain: "`date,hour,value`, `month,value`, `from,value`",
    across_from: Some(&DATE),
    sheet: None,
    adds_up: false,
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
    let is_dam = name.as_str() == "dam";
    let form = Form { sheet: is_dam.then_some("РДН"), ..FORM };
    let mut table = Table::open(input, Format::of(input, options)?, options, form)?;
    table.progress = progress;
    if is_dam {
        check_market(&table)?;
    }
    let kind = kind_of(&table, name, kind)?;
    let is_shape = name.as_str() == "profile" && table.find(&VALUE).is_none();
    let columns = hourly::value_columns(&table, if is_shape { &VOLUME } else { &VALUE })?;
    let meaning = Meaning::of(&table, name, &columns)?;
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
    let values = match kind {
        SeriesKind::Hourly => {
            let volumes = table.find(&VOLUME).filter(|_| !is_shape && columns.len() == 1);
            let mut prices = Prices { meaning, volumes, hours: BTreeMap::new() };
            hourly::read(&table, &columns, &mut prices)?;
            SeriesValues::Hourly(prices.hours)
        }
        SeriesKind::Monthly => {
            let months =
                table.find(&DATE).map_or_else(|| table.need(&MONTH), |days| Ok(table.find(&MONTH).unwrap_or(days)))?;
            SeriesValues::Monthly(keyed(&table, |record| record.month(months), value)?)
        }
        SeriesKind::Dated => {
            let days =
                table.find(&DATE).map_or_else(|| table.need(&FROM), |days| Ok(table.find(&FROM).unwrap_or(days)))?;
            SeriesValues::Dated(keyed(&table, |record| record.day(days), value)?)
        }
    };
    if matches!(&values, SeriesValues::Monthly(months) if months.is_empty()) {
        return Err(table.has_no_values());
    }
    table.note_unread(|column| columns.contains(&column));
    Ok(table.finish(values))
}

/// The intraday market's table looks the same as the day-ahead market's.
fn check_market(table: &Table) -> Result<(), FileError> {
    let says = |text: &str, market: &str| words(text).any(|word| is(&word, market));
    let is_intraday = |text: &str| says(text, "вдр|внутрішньодобов*") && !says(text, "рдн|наперед");
    let titles = table.sheet().into_iter().chain(table.header.above.iter().map(String::as_str));
    let header = table.find(&VALUE).and_then(|column| table.header.titles.get(column)).map(String::as_str);
    match titles.filter(|_| table.options.sheet.is_none()).chain(header).find(|text| is_intraday(text)) {
        Some(text) => Err(table.input.place().error(say!(
            "`{text}` is the intraday market, and `dam` holds day-ahead prices; use the sheet Ціна_РДН",
            "«{text}» — це внутрішньодобовий ринок, а «dam» містить ціни РДН; потрібен аркуш Ціна_РДН"
        ))),
        None => Ok(()),
    }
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
#[derive(Clone)]
enum Meaning {
    /// With the units that the table names.
    Price(Units),
    /// With the value below which a workbook's number must be a fraction shown as a percentage.
    Percent(Decimal),
    Factor,
}

/// Whether a series is in UAH/MWh.
pub fn is_price(name: &Name) -> bool {
    Meaning::without_unit(name).is_none()
}

impl Meaning {
    fn without_unit(name: &Name) -> Option<Meaning> {
        match name.as_str() {
            "vat" | "nbu-rate" => Some(Meaning::Percent(Decimal::ONE)),
            "cpi" => Some(Meaning::Percent(Decimal::TWO)),
            "profile" | "incentive" => Some(Meaning::Factor),
            _ => None,
        }
    }

    fn of(table: &Table, name: &Name, columns: &[usize]) -> Result<Meaning, FileError> {
        Meaning::without_unit(name).map_or_else(|| table.units(columns, true).map(Meaning::Price), Ok)
    }

    fn value(&self, record: Record, column: usize) -> Result<Decimal, FileError> {
        let (number, beside) = record.measure(column)?;
        let value = match (self, beside) {
            (Meaning::Price(units), "") => per_mwh(number, units),
            (Meaning::Price(units), _) => {
                let own = Some(Units::of(beside)).filter(|own| own.rest.is_empty() && own.currency.is_some());
                let own = own.ok_or_else(|| record.not_a_number(column))?;
                let with_vat = own.with_vat || units.with_vat;
                Unit::agreed([units.energy, own.energy])
                    .and_then(|energy| per_mwh(number, &Units { energy, with_vat, ..own }))
            }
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
            (Meaning::Percent(_), "" | "%") | (Meaning::Factor, "") => Ok(number),
            _ => return Err(record.not_a_number(column)),
        };
        record.checked(column, value.and_then(SeriesValues::check))
    }
}

fn per_mwh(price: Decimal, units: &Units) -> Result<Decimal, Invalid> {
    let hryvnias = match (units.currency, units.energy) {
        _ if units.with_vat => None,
        (Some(Currency::Foreign), _) | (Some(Currency::Kopeck), None) => None,
        (Some(Currency::Kopeck), _) => Some(Decimal::new(1, 2)),
        _ => Some(Decimal::ONE),
    };
    let hryvnias = hryvnias.ok_or_else(|| {
        Invalid(say!(
            "prices must be in hryvnias per MWh or kWh, without VAT, and the file says otherwise",
            "ціни мають бути в гривнях за МВт·год або кВт·год без ПДВ, а у файлі вказано інше"
        ))
    })?;
    scaled(price, hryvnias / units.energy.unwrap_or(Unit::Mwh).in_mwh())
}

type Hourly = BTreeMap<(Day, usize), (Decimal, Option<Decimal>)>;

struct Prices {
    meaning: Meaning,
    volumes: Option<usize>,
    hours: Hourly,
}

impl HourSink for Prices {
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
        let show = |(price, volume): Self::Value| volume.map_or(price.to_string(), |mwh| format!("{price} ({mwh})"));
        match self.hours.insert((day, hour), value) {
            Some(earlier) if earlier != value => Err(hourly::two_values(day, hour, show(earlier), show(value))),
            _ => Ok(()),
        }
    }
}

fn keyed<K: Ord + Copy + Display>(
    table: &Table,
    key: impl Fn(Record) -> Result<K, FileError>,
    value: impl Fn(Record) -> Result<Option<(usize, Decimal)>, FileError>,
) -> Result<BTreeMap<K, Decimal>, FileError> {
    let mut values = BTreeMap::new();
    table.each(|record| {
        let key = key(record)?;
        let Some((column, value)) = value(record)? else { return Ok(()) };
        match values.insert(key, value) {
            Some(earlier) if earlier != value => Err(record.at(column).error(two_values(key, earlier, value))),
            _ => Ok(()),
        }
    })?;
    Ok(values)
}

pub(super) fn two_values(key: impl Display, earlier: impl Display, later: impl Display) -> Text {
    say!(
        "{key} has two different values, {earlier} and {later}; keep one",
        "{key:#} має два різні значення: {earlier:#} і {later:#}; залиште одне"
    )
}
