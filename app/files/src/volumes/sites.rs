//! The site that a volume is of.

use dohovir_domain::{Eic, say};

use crate::FileError;
use crate::table::{Across, Record, Table, Titled};
use crate::vocabulary::columns::SITE;

pub enum Sites {
    /// Each column of volumes names its own.
    Across,
    One(Titled<Eic>),
    Column(usize, Merged<Eic>),
}

/// A value that may stand once for the rows below it, as it does in merged cells.
pub struct Merged<T> {
    above: Option<T>,
    /// A file that repeats a value from row to row has no reason to leave one out.
    is_repeated: bool,
    /// The row that was read last, which is asked for once for each of its values.
    row: u64,
}

impl<T: Copy + PartialEq> Merged<T> {
    pub fn new() -> Merged<T> {
        Merged { above: None, is_repeated: false, row: 0 }
    }

    pub fn read(
        &mut self,
        record: Record,
        column: usize,
        read: impl FnOnce() -> Result<T, FileError>,
    ) -> Result<T, FileError> {
        let is_same_row = std::mem::replace(&mut self.row, record.row.number) == record.row.number;
        if let Some(above) = self.above.filter(|_| is_same_row || !self.is_repeated && record.text(column).is_empty()) {
            return Ok(above);
        }
        let value = read()?;
        self.is_repeated |= self.above.replace(value) == Some(value);
        Ok(value)
    }
}

impl Sites {
    /// `columns` hold the volumes.
    pub fn of(table: &Table, columns: &[usize]) -> Result<Sites, FileError> {
        if columns.iter().all(|column| matches!(table.header.across(*column), Some(Across::Site(_)))) {
            return Ok(Sites::Across);
        }
        if let Some(column) = table.find(&SITE) {
            return Ok(Sites::Column(column, Merged::new()));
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
        table.titled(table.options.site, codes).map(Sites::One).ok_or_else(|| table.lacks(&SITE, Some("--site")))
    }

    pub fn read(&mut self, record: Record, volumes: usize) -> Result<Eic, FileError> {
        let (column, merged) = match (record.table.header.across(volumes), self) {
            (Some(Across::Site(site)), _) => return Ok(site),
            (_, Sites::Across) => return Err(record.table.lacks(&SITE, Some("--site"))),
            (_, Sites::One(site)) => return site.read(record),
            (_, Sites::Column(column, merged)) => (*column, merged),
        };
        let same = merged.above.filter(|site| site.as_str() == record.text(column));
        let site = merged.read(record, column, || same.map_or_else(|| record.parse(column), Ok))?;
        match record.table.options.site.filter(|flag| *flag != site) {
            Some(flag) => Err(record.at(column).error(say!(
                "the row is for {site}, and --site says {flag}; the flag is for a file that names no site",
                "рядок стосується {site}, а в --site указано {flag}; цей параметр призначено для файлу без коду площадки"
            ))),
            None => Ok(site),
        }
    }
}
