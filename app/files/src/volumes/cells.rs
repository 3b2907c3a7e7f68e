//! A volume's cell, and the site that it is of.

use std::cell::RefCell;

use dohovir_domain::{Eic, Energy, Invalid, say};

use crate::contracts::EIC_HEADERS;
use crate::options::Unit;
use crate::table::unit::{Units, is_other_energy, names_consumption};
use crate::table::{Across, Column, Kind, Record, Table, Titled};
use crate::{FileError, Place};

pub const SITE: Column = Column::new(Kind::Code, EIC_HEADERS);
pub const UNIT: Column = Column::new(Kind::Text, "unit|units|одиниц*|од. вим*");

pub fn not_consumption(place: Place) -> FileError {
    place.error(say!(
        "this is A−, which a site gives to the grid, or reactive energy; the table needs A+ alone",
        "це А−, тобто віддана в мережу енергія, або реактивна енергія; у таблиці потрібна лише А+"
    ))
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
    /// `columns` hold the volumes.
    pub fn of(table: &Table, columns: &[usize]) -> Result<Cells, FileError> {
        let unit = table.units(columns, false)?.energy;
        let is_sure = columns.iter().any(|column| names_consumption(&table.header.title(*column)));
        let is_unread = |column: &usize| !is_sure && !table.header.is_known(*column) && !columns.contains(column);
        let unread =
            (0..table.header.titles.len()).filter(is_unread).map(|column| (column, RefCell::default())).collect();
        Ok(Cells { sites: Sites::of(table, columns)?, unit, units: table.find(&UNIT), unread })
    }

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
