//! Volumes from a table: by the hour or by the month.

use dohovir_domain::{Day, Eic, Invalid, Text};
use rust_decimal::Decimal;

use super::blocks::Blocks;
use super::gathered::Gathered;
use super::registers::{Registers, check_monthly};
use super::sites::Sites;
use super::{meters, monthly};
use crate::format::Format;
use crate::hourly::{self, HourSink};
use crate::options::Wanted;
use crate::table::{Column, Form, Record, Table, no_values};
use crate::units::{self, Measure};
use crate::vocabulary::columns::{
    CONTRACT, DATE, HOUR, METERED_VOLUME, MONTH, PART_OF_HOUR, PLANNED_VOLUME, ROW_TOTAL, SITE, VOLUME, YEAR,
};
use crate::{FileError, Input, ReadOptions};

/// The column of volumes, and the table that has it.
pub fn sought(wanted: Wanted) -> (&'static Column, Form) {
    macro_rules! with {
        ($volume:ident) => {
            (&$volume, &[&SITE, &DATE, &HOUR, &MONTH, &YEAR, &PART_OF_HOUR, &$volume, &CONTRACT, &ROW_TOTAL])
        };
    }
    let (volume, columns): (_, &[&Column]) = match wanted {
        Wanted::Any => with!(VOLUME),
        Wanted::Metered => with!(METERED_VOLUME),
        Wanted::Planned => with!(PLANNED_VOLUME),
    };
    let plain = "`site,date,hour,kwh`, `site,month,kwh`";
    (volume, Form { columns, plain, across_from: Some(&DATE), sheet: None, adds_up: true })
}

pub fn read(
    input: &Input,
    format: Format,
    options: &ReadOptions,
    progress: &dyn Fn(u64),
    gathered: &mut Gathered,
) -> Result<Vec<Text>, FileError> {
    let ((volume, form), mut notes) = (sought(options.wanted), Vec::new());
    let mut has_values = false;
    for mut table in Table::all(input, format, options, form)? {
        table.progress = progress;
        let columns = hourly::value_columns(&table, volume)?;
        columns.iter().try_for_each(|column| table.check_described(*column, Measure::Energy))?;
        if let ([chosen], Some(other)) = (columns.as_slice(), table.header.rival(volume, options)) {
            return Err(table.twins(*chosen, other));
        }
        meters::check(&table, &columns)?;
        let (sites, mut registers) = (Sites::of(&table, &columns)?, Registers::default());
        has_values |= match hourly::is_hourly(&table) {
            true => hourly::read(
                &table,
                &columns,
                &mut VolumeSink { table: &table, sites, blocks: &mut gathered.hourly, registers: &mut registers },
            )?,
            false => {
                check_monthly(&table, &columns)?;
                monthly::read(&table, sites, &columns, gathered).map(|()| true)?
            }
        };
        registers.check(&table)?;
        table.note_unread(|column| columns.contains(&column));
        notes.extend(table.finish(()).notes);
    }
    if has_values { Ok(notes) } else { Err(input.place().error(no_values())) }
}

struct VolumeSink<'a> {
    table: &'a Table<'a>,
    sites: Sites,
    blocks: &'a mut Blocks<Eic>,
    registers: &'a mut Registers,
}

impl HourSink for VolumeSink<'_> {
    type Key = Eic;
    /// In kWh. It is rounded only as a whole hour.
    type Value = Decimal;
    const ADDS_UP: bool = true;

    fn key(&mut self, record: Record, column: usize) -> Result<Eic, FileError> {
        self.sites.read(record, column)
    }

    fn value(&self, record: Record, column: usize) -> Result<Decimal, FileError> {
        record.kwh(column)
    }

    fn put(&mut self, site: Eic, day: Day, hour: usize, kwh: Decimal, row: u64) -> Result<(), Invalid> {
        let volume = units::to_energy(kwh, self.table.options.round)?;
        self.registers.see(site, (day, hour), kwh);
        self.blocks.put(&site, day, hour, volume, || self.table.input.place().at_row(row))
    }

    fn add(one: Decimal, other: Decimal) -> Option<Decimal> {
        Some(one.saturating_add(other))
    }

    fn is_nothing(kwh: Decimal) -> bool {
        kwh.is_zero()
    }

    fn words(kwh: Decimal) -> String {
        kwh.normalize().to_string()
    }

    fn shown(&self, site: Eic, [date, hour]: [(&'static str, String); 2], kwh: Decimal) -> Vec<(&'static str, String)> {
        let volume = units::to_energy(kwh, self.table.options.round).map(|volume| volume.to_string());
        vec![("site", site.to_string()), date, hour, ("kwh", volume.unwrap_or_default())]
    }
}
