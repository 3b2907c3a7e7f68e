//! Volumes by the month: a month a row, or a site a row with the months across.

use std::collections::btree_map::Entry;

use dohovir_domain::{Month, say};

use super::gathered::{Gathered, MonthlyVolume};
use super::sites::{Merged, Sites};
use crate::hourly::check_total;
use crate::series::two_values;
use crate::table::{Across, Record, Table, Titled};
use crate::vocabulary::columns::{CONTRACT, DATE, HOUR, MONTH, YEAR};
use crate::words::{fold, month_number};
use crate::{FileError, limits, units};

pub fn read(table: &Table, mut sites: Sites, columns: &[usize], gathered: &mut Gathered) -> Result<(), FileError> {
    let is_across = columns.iter().any(|column| table.header.across(*column).is_some());
    if table.find(&MONTH).is_none() && table.find(&DATE).is_some() && !is_across {
        return Err(table.lacks(&HOUR, None));
    }
    let (mut months, mut merged) = (Months { of_file: None, year: None }, Merged::new());
    table.each(|record| {
        let contract = record.filled(table.find(&CONTRACT)).map(|column| record.parse(column)).transpose()?;
        let given = || columns.iter().copied().filter(|column| !is_across || !record.is_blank(*column));
        if is_across {
            check_total(record, given())?;
        }
        for column in given() {
            let (site, month) = (sites.read(record, column)?, match table.find(&MONTH).filter(|_| !is_across) {
                Some(own) => merged.read(record, own, || months.read(record, column))?,
                None => months.read(record, column)?,
            });
            let volume = record.checked(column, units::to_energy(record.kwh(column)?, table.options.round))?;
            let shown = || vec![("site", site.to_string()), ("month", month.to_string()), ("kwh", volume.to_string())];
            table.reading.borrow_mut().show(record.row.number, shown);
            if gathered.monthly.len() >= limits::LIST_ROWS {
                return Err(record.place().error(limits::too_many_rows()));
            }
            let whose = || say!("{site} in {month}", "{site} за {month:#}");
            // A site that changes hands in a month has a volume under each contract.
            match gathered.monthly.entry((site, month, contract.clone())) {
                Entry::Vacant(entry) => {
                    entry.insert(MonthlyVolume { site, month, volume, contract: contract.clone(), place: record.place() });
                }
                Entry::Occupied(earlier) if earlier.get().volume != volume => {
                    return Err(record.at(column).error(two_values(whose(), earlier.get().volume, volume)));
                }
                Entry::Occupied(_) => table.note_once("repeat", || {
                    record.place().note(say!(
                        "{whose} comes twice with {volume} kWh, and counts once; if these are two meters, give their sum",
                        "{whose:#} двічі має {volume:#} кВт·год і враховано один раз; якщо це два лічильники, вкажіть їхню суму",
                        whose = whose()
                    ))
                }),
            }
        }
        Ok(())
    })
}

/// What the titles give is looked for when a row first needs it.
struct Months {
    of_file: Option<Titled<Month>>,
    year: Option<Titled<i32>>,
}

impl Months {
    fn read(&mut self, record: Record, volumes: usize) -> Result<Month, FileError> {
        let table = record.table;
        match (table.header.across(volumes), table.find(&MONTH)) {
            (Some(Across::Month(month)), _) => Ok(month),
            (Some(Across::MonthNumber(number)), _) => self.of_year(record, number),
            (_, Some(column)) => {
                let text = record.text(column);
                let number = text.parse().ok().filter(|number| (1..=12).contains(number));
                match number.or_else(|| month_number(&fold(text))) {
                    Some(number) => self.of_year(record, number),
                    None => record.month(column),
                }
            }
            (_, None) => {
                self.of_file = self.of_file.take().or_else(|| table.month());
                self.of_file.as_mut().ok_or_else(|| table.lacks(&MONTH, Some("--month")))?.read(record)
            }
        }
    }

    fn of_year(&mut self, record: Record, number: u32) -> Result<Month, FileError> {
        let table = record.table;
        let year = match table.find(&YEAR) {
            Some(column) => record.required(column)?.parse().ok(),
            None => {
                self.year = self.year.take().or_else(|| table.year());
                self.year.as_mut().map(|year| year.read(record)).transpose()?
            }
        };
        year.and_then(|year| Month::new(year, number)).ok_or_else(|| {
            record.place().error(say!(
                "the month has no year from 2000 to 2099; give it in a column `year`, or with --year",
                "місяць не має року з 2000 до 2099; вкажіть його у стовпці «Рік» або через --year"
            ))
        })
    }
}
