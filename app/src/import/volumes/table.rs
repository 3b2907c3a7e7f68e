//! Volumes from a table: by the hour or by the month.

use dohovir_domain::{Day, Eic, Energy, Invalid, Text, say};

use super::blocks::Blocks;
use super::{Gathered, MonthlyVolume};
use crate::import::contracts::{CONTRACT, EIC_HEADERS};
use crate::import::format::Format;
use crate::import::hourly::{self, DATE, DAY_TOTAL, HOUR, Hours, MINUTE, MONTH};
use crate::import::options::Unit;
use crate::import::series::two_values;
use crate::import::table::unit::Units;
use crate::import::table::{Column, Form, Kind, Record, Table};
use crate::import::{FileError, Input, ReadOptions, limits};

const SITE: Column = Column::new(Kind::Code, EIC_HEADERS);
const VOLUME: Column = Column::new(
    Kind::Number,
    "kwh|volume*|обсяг*|обʼєм*|объем*|consumption*|споживання*|спожито*|заявлен*|прогноз*|план*|plan*|факт*|energy|активна*|кількість|quantity|value|значення",
);
const UNIT: Column = Column::new(Kind::Text, "unit|units|одиниц*|од. вим*");

const FORM: Form = Form {
    columns: &[&SITE, &DATE, &HOUR, &MONTH, &MINUTE, &VOLUME, &UNIT, &CONTRACT, &DAY_TOTAL],
    plain: "`site,date,hour,kwh`, `site,month,kwh`",
    across_from: Some(&DATE),
    sheet: None,
    adds_up: true,
};

pub fn read(
    input: &Input,
    format: Format,
    options: &ReadOptions,
    progress: &dyn Fn(u64),
    gathered: &mut Gathered,
) -> Result<Vec<Text>, FileError> {
    let mut table = Table::open(input, format, options, FORM)?;
    table.progress = progress;
    let columns = hourly::value_columns(&table, &VOLUME)?;
    check_one_volume(&table, &columns)?;
    let cells =
        Cells { sites: Sites::of(&table)?, unit: table.units(&columns, false)?.energy, units: table.find(&UNIT) };
    match columns.as_slice() {
        [volumes] if !hourly::is_hourly(&table) => monthly(&table, cells, *volumes, gathered)?,
        _ => hourly::read(&table, &columns, &mut Sink { input, cells, blocks: &mut gathered.hourly })?,
    }
    table.note_unread(|_| false);
    Ok(table.finish(()).notes)
}

/// Beside a plan may stand the fact, and beside consumption, generation.
fn check_one_volume(table: &Table, columns: &[usize]) -> Result<(), FileError> {
    let ([chosen], Some(other)) = (columns, table.header.rival(&VOLUME)) else { return Ok(()) };
    let chosen = table.header.title(*chosen);
    Err(table.at_header(other).error(say!(
        "both this column and `{chosen}` hold volumes; remove or rename the one that is not needed",
        "обсяги є і в цьому стовпці, і в «{chosen}»; вилучіть або перейменуйте зайвий"
    )))
}

fn monthly(table: &Table, mut cells: Cells, volumes: usize, gathered: &mut Gathered) -> Result<(), FileError> {
    let months = table.find(&MONTH);
    let of_file = match months {
        Some(_) => None,
        None if table.find(&DATE).is_some() => return Err(table.lacks(&HOUR, None)),
        None => table.month(),
    };
    table.each(|record| {
        let site = cells.sites.read(record)?;
        let month = months.map(|column| record.month(column)).transpose()?.or(of_file);
        let month = month.ok_or_else(|| table.lacks(&MONTH, Some("--month")))?;
        let volume = cells.volume(record, volumes)?;
        let contract = record.filled(table.find(&CONTRACT)).map(|column| record.parse(column)).transpose()?;
        if gathered.monthly.len() >= limits::LIST_ROWS {
            return Err(record.place().error(limits::too_many_rows()));
        }
        // A site that changes hands in a month has a volume under each contract.
        let entry = gathered.monthly.entry((site, month, contract.clone()));
        match entry.or_insert_with(|| MonthlyVolume { site, month, volume, contract, place: record.place() }).volume {
            earlier if earlier == volume => Ok(()),
            earlier => Err(record.at(volumes).error(two_values(
                say!("{site} in {month}", "{site} за {month:#}"),
                earlier,
                volume,
            ))),
        }
    })
}

struct Cells {
    sites: Sites,
    unit: Option<Unit>,
    /// The column that gives each row's unit.
    units: Option<usize>,
}

impl Cells {
    fn volume(&self, record: Record, column: usize) -> Result<Energy, FileError> {
        let Some(units) = record.filled(self.units) else { return record.energy(column, self.unit) };
        let unit = record.read(units, |text| match Units::of(text) {
            Units { energy: own @ Some(_), currency: None, .. } => Unit::agreed([self.unit, own]),
            _ => Err(Invalid(say!("`{text}` is neither kWh nor MWh", "«{text}» не є ні кВт·год, ні МВт·год"))),
        })?;
        record.energy(column, unit)
    }
}

enum Sites {
    One(Eic),
    /// With the site of the row before.
    Column(usize, Option<Eic>),
}

impl Sites {
    fn of(table: &Table) -> Result<Sites, FileError> {
        if let Some(column) = table.find(&SITE) {
            return Ok(Sites::Column(column, None));
        }
        // The third character of a party's code is X, and of an area's Y. Titles name the grid operator by those.
        let codes = |text: &str| {
            let words = text.split(|sign: char| !sign.is_alphanumeric() && sign != '-');
            let words = words.flat_map(|word| word.split('-').chain([word]));
            words
                .filter_map(|word| word.parse::<Eic>().ok())
                .filter(|code| !matches!(code.as_str().get(2..3), Some("X" | "Y")))
                .collect()
        };
        let site = table.options.site.or_else(|| table.named(codes));
        site.map(Sites::One).ok_or_else(|| table.lacks(&SITE, Some("--site")))
    }

    fn read(&mut self, record: Record) -> Result<Eic, FileError> {
        match self {
            Sites::One(site) => Ok(*site),
            Sites::Column(column, Some(site)) if site.as_str() == record.text(*column) => Ok(*site),
            Sites::Column(column, before) => {
                let site = *before.insert(record.parse(*column)?);
                match record.table.options.site.filter(|flag| *flag != site) {
                    Some(flag) => Err(record.at(*column).error(say!(
                        "the row is for {site}, and --site says {flag}; the flag is for a file that names no site",
                        "рядок стосується {site}, а в --site указано {flag}; цей параметр призначено для файлу без коду площадки"
                    ))),
                    None => Ok(site),
                }
            }
        }
    }
}

struct Sink<'a> {
    input: &'a Input,
    cells: Cells,
    blocks: &'a mut Blocks<Eic>,
}

impl Hours for Sink<'_> {
    type Key = Eic;
    type Value = Energy;
    const ADDS_UP: bool = true;

    fn key(&mut self, record: Record) -> Result<Eic, FileError> {
        self.cells.sites.read(record)
    }

    fn value(&self, record: Record, column: usize) -> Result<Energy, FileError> {
        self.cells.volume(record, column)
    }

    fn put(&mut self, site: Eic, day: Day, hour: usize, volume: Energy, row: u64) -> Result<(), Invalid> {
        self.blocks.put(&site, day, hour, volume, || self.input.place().at_row(row))
    }
}
