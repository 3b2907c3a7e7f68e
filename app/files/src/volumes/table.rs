//! Volumes from a table: by the hour or by the month.

use dohovir_domain::{Day, Eic, Energy, Invalid, Text, say};

use super::blocks::Blocks;
use super::cells::{Cells, SITE, UNIT, not_consumption};
use super::gathered::{Gathered, Planned};
use super::monthly::{self, YEAR};
use crate::contracts::CONTRACT;
use crate::format::Format;
use crate::hourly::{self, DATE, DAY_TOTAL, HOUR, HourSink, MINUTE, MONTH};
use crate::table::unit::{is_other_energy, names_consumption};
use crate::table::{Column, Form, Kind, Record, Table};
use crate::words::{is, words};
use crate::{FileError, Input, ReadOptions};

const VOLUME: Column = Column::new(
    Kind::Number,
    "kwh|volume*|обсяг*|обʼєм*|объем*|consumption*|споживання*|спожито*|заявлен*|прогноз*|план*|plan*|факт*|energy|активна*|використано*|договірний обсяг*|договірні обсяги*|очікуваний обсяг*|очікуване споживання*|замовлений обсяг*|загальний обсяг*|кількість|quantity|value|значення|a",
);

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
    let cells = Cells::of(&table, &columns)?;
    match hourly::is_hourly(&table) {
        true => hourly::read(&table, &columns, &mut VolumeSink { input, cells, blocks: &mut gathered.hourly })?,
        false => monthly::read(&table, cells, &columns, gathered)?,
    }
    table.note_unread(|column| columns.contains(&column));
    Ok(table.finish(()).notes)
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

struct VolumeSink<'a> {
    input: &'a Input,
    cells: Cells,
    blocks: &'a mut Blocks<Eic>,
}

impl HourSink for VolumeSink<'_> {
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
