//! Volumes from a table: by the hour or by the month.

use std::cell::RefCell;

use dohovir_domain::{Day, Eic, Energy, Invalid, Text, say};

use super::blocks::Blocks;
use super::{Gathered, Planned, monthly};
use crate::contracts::{CONTRACT, EIC_HEADERS};
use crate::format::Format;
use crate::hourly::{self, DATE, DAY_TOTAL, HOUR, Hours, MINUTE, MONTH};
use crate::options::Unit;
use crate::table::unit::{Units, is_other_energy, names_consumption};
use crate::table::{Across, Column, Form, Kind, Record, Table, Titled};
use crate::words::{is, words};
use crate::{FileError, Input, Place, ReadOptions};

const SITE: Column = Column::new(Kind::Code, EIC_HEADERS);
const VOLUME: Column = Column::new(
    Kind::Number,
    "kwh|volume*|обсяг*|обʼєм*|объем*|consumption*|споживання*|спожито*|заявлен*|прогноз*|план*|plan*|факт*|energy|активна*|використано*|договірний обсяг*|договірні обсяги*|очікуваний обсяг*|очікуване споживання*|замовлений обсяг*|загальний обсяг*|кількість|quantity|value|значення|a",
);
pub const YEAR: Column = Column::new(Kind::Text, "year|рік");
const UNIT: Column = Column::new(Kind::Text, "unit|units|одиниц*|од. вим*");

const FORM: Form = Form {
    columns: &[&SITE, &DATE, &HOUR, &MONTH, &YEAR, &MINUTE, &VOLUME, &UNIT, &CONTRACT, &DAY_TOTAL],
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
    let other_energy = |column: &usize| table.header.units.get(*column).is_some_and(|units| units.is_other_energy);
    let is_not_consumed = |column: usize| not_consumption(table.at_header(column));
    let columns = hourly::value_columns(&table, &VOLUME)
        .map_err(|lack| (0..table.header.titles.len()).find(other_energy).map_or(lack, is_not_consumed))?;
    if let Some(column) = columns.iter().copied().find(other_energy) {
        return Err(is_not_consumed(column));
    }
    check_one_volume(&table, &columns)?;
    gathered.planned = gathered.planned.take().filter(|known| known.in_header).or_else(|| planned(&table, &columns));
    let unit = table.units(&columns, false)?.energy;
    let is_sure = columns.iter().any(|column| names_consumption(&table.header.title(*column)));
    let is_unread = |column: &usize| !is_sure && !table.header.is_known(*column) && !columns.contains(column);
    let unread = (0..table.header.titles.len()).filter(is_unread).map(|column| (column, RefCell::default())).collect();
    let cells = Cells { sites: Sites::of(&table, &columns)?, unit, units: table.find(&UNIT), unread };
    match hourly::is_hourly(&table) {
        true => hourly::read(&table, &columns, &mut Sink { input, cells, blocks: &mut gathered.hourly })?,
        false => monthly::read(&table, cells, &columns, gathered)?,
    }
    table.note_unread(|column| columns.contains(&column));
    Ok(table.finish(()).notes)
}

fn not_consumption(place: Place) -> FileError {
    place.error(say!(
        "this is A−, which a site gives to the grid, or reactive energy; the table needs A+ alone",
        "це А−, тобто віддана в мережу енергія, або реактивна енергія; у таблиці потрібна лише А+"
    ))
}

/// Beside a plan may stand the fact, and a title may say that all is generation.
fn check_one_volume(table: &Table, columns: &[usize]) -> Result<(), FileError> {
    let mut texts = table.header.above.iter().chain(&table.header.titles);
    if !texts.any(|text| names_consumption(text)) && table.header.above.iter().any(|title| is_other_energy(title)) {
        return Err(not_consumption(table.input.place()));
    }
    let ([chosen], Some(other)) = (columns, table.header.rival(&VOLUME)) else { return Ok(()) };
    let chosen = table.header.title(*chosen);
    Err(table.at_header(other).error(say!(
        "both this column and `{chosen}` hold volumes; remove or rename the one that is not needed",
        "обсяги є і в цьому стовпці, і в «{chosen}»; вилучіть або перейменуйте зайвий"
    )))
}

/// Where the table calls its volumes a plan.
fn planned(table: &Table, columns: &[usize]) -> Option<Planned> {
    let says = |text: &str, choices: &str| words(text).any(|word| is(&word, choices));
    let is_plan = |text: &str| {
        says(text, "план*|plan|planned|прогноз*|forecast|заявлен*|очікуван*|замовлен*|договірн*")
            && !says(text, "факт*|actual")
    };
    let column = columns.iter().find(|column| is_plan(&table.header.title(**column)));
    let in_title = || table.header.above.iter().any(|title| is_plan(title)).then(|| table.input.place());
    let place = column.map(|column| table.at_header(*column)).or_else(in_title)?;
    Some(Planned { place, in_header: column.is_some() })
}

pub struct Cells {
    /// None if each column of volumes names its own.
    sites: Option<Sites>,
    unit: Option<Unit>,
    /// The column that gives each row's unit.
    units: Option<usize>,
    /// One of these may say which energy a row holds. Each has the text that it was last seen with, as texts repeat.
    unread: Vec<(usize, RefCell<String>)>,
}

impl Cells {
    pub fn site(&mut self, record: Record, column: usize) -> Result<Eic, FileError> {
        match (record.table.header.across(column), &mut self.sites) {
            (Some(Across::Site(site)), _) => Ok(site),
            (_, Some(sites)) => sites.read(record),
            (_, None) => Err(record.table.lacks(&SITE, Some("--site"))),
        }
    }

    pub fn volume(&self, record: Record, column: usize) -> Result<Energy, FileError> {
        for (column, passed) in &self.unread {
            let cell = record.text(*column);
            if *passed.borrow() != cell && cell.contains(char::is_alphabetic) {
                if is_other_energy(cell) {
                    return Err(not_consumption(record.at(*column)));
                }
                passed.replace(cell.into());
            }
        }
        let Some(units) = record.filled(self.units) else { return record.energy(column, self.unit) };
        let unit = record.read(units, |text| match Units::of(text) {
            Units { energy: own @ Some(_), currency: None, .. } => Unit::agreed([self.unit, own]),
            _ => Err(Invalid(say!("`{text}` is neither kWh nor MWh", "«{text}» не є ні кВт·год, ні МВт·год"))),
        })?;
        record.energy(column, unit)
    }
}

enum Sites {
    One(Titled<Eic>),
    /// With the site of the row before.
    Column(usize, Option<Eic>),
}

impl Sites {
    fn of(table: &Table, columns: &[usize]) -> Result<Option<Sites>, FileError> {
        if columns.iter().all(|column| matches!(table.header.across(*column), Some(Across::Site(_)))) {
            return Ok(None);
        }
        if let Some(column) = table.find(&SITE) {
            return Ok(Some(Sites::Column(column, None)));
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
        let site = table.titled(table.options.site, codes).ok_or_else(|| table.lacks(&SITE, Some("--site")))?;
        Ok(Some(Sites::One(site)))
    }

    fn read(&mut self, record: Record) -> Result<Eic, FileError> {
        match self {
            Sites::One(site) => site.read(record),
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

    fn key(&mut self, record: Record, column: usize) -> Result<Eic, FileError> {
        self.cells.site(record, column)
    }

    fn value(&self, record: Record, column: usize) -> Result<Energy, FileError> {
        self.cells.volume(record, column)
    }

    fn put(&mut self, site: Eic, day: Day, hour: usize, volume: Energy, row: u64) -> Result<(), Invalid> {
        self.blocks.put(&site, day, hour, volume, || self.input.place().at_row(row))
    }
}
