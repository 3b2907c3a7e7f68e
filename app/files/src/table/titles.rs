//! What a table says outside its rows of data: in its titles, and in captions between its blocks.

use std::collections::VecDeque;
use std::fmt::Display;

use dohovir_domain::{Day, Month, say};

use super::row::Row;
use super::unit::{Currency, Units};
use super::{Record, Table, date};
use crate::options::Unit;
use crate::{FileError, limits};

/// A row below the header that has no values.
struct Caption {
    row: u64,
    text: String,
    /// The header comes again after it.
    heads_block: bool,
}

/// The latest captions.
#[derive(Default)]
pub(super) struct Captions {
    rows: VecDeque<Caption>,
    last_data: u64,
    /// The units that the values are read in, and whether they are prices.
    units: Option<(Units, bool)>,
}

impl Captions {
    pub fn add(&mut self, row: &Row) {
        self.rows.truncate(limits::TITLE_ROWS);
        let text = row.filled().collect::<Vec<_>>().join(" ");
        self.rows.push_front(Caption { row: row.number, text, heads_block: false });
    }

    pub fn meet_header(&mut self) {
        let last_data = self.last_data;
        self.rows.iter_mut().take_while(|one| one.row > last_data).for_each(|one| one.heads_block = true);
    }

    /// Refuses values that follow a caption with another unit.
    pub fn meet_data(&mut self, record: Record) -> Result<(), FileError> {
        let last_data = std::mem::replace(&mut self.last_data, record.row.number);
        let Some((read, is_price)) = &self.units else { return Ok(()) };
        let differs = |caption: &&Caption| {
            let named = Units::of_title(&caption.text, *is_price);
            let energy = read.energy.or(is_price.then_some(Unit::Mwh));
            named.energy.zip(energy).is_some_and(|(named, read)| named != read)
                || named.currency.is_some_and(|named| named != read.currency.unwrap_or(Currency::Hryvnia))
                || named.with_vat
        };
        let other = self.rows.iter().take_while(|one| one.row > last_data).find(differs);
        other.map_or(Ok(()), |caption| Err(caption.refusal(record.table)))
    }
}

impl Caption {
    fn refusal(&self, table: &Table) -> FileError {
        table.input.place().at_row(self.row).error(say!(
            "`{text}` names another site, period or unit than the table is read with; give the rows below it a file or a sheet of their own",
            "«{text}» називає інший об’єкт, період чи одиницю, ніж решта таблиці; перенесіть рядки під ним в окремий файл або на окремий аркуш",
            text = self.text
        ))
    }
}

/// A site or a period that a flag or a title gives for all rows.
pub struct Titled<T> {
    value: T,
    find: fn(&str) -> Vec<T>,
    /// A block with a caption and a header of its own may be for another.
    may_change: bool,
    /// The last row that has been read.
    row: u64,
}

impl<T: Copy + PartialEq + Display> Titled<T> {
    pub fn read(&mut self, record: Record) -> Result<T, FileError> {
        let (table, seen) = (record.table, std::mem::replace(&mut self.row, record.row.number));
        let captions = table.captions.borrow();
        let fresh = || captions.rows.iter().take_while(|caption| caption.row > seen);
        let named =
            || fresh().flat_map(|caption| (self.find)(&caption.text).into_iter().map(move |one| (caption, one)));
        let Some((caption, other)) = named().find(|(_, named)| *named != self.value) else { return Ok(self.value) };
        if !(self.may_change && caption.heads_block && named().all(|(_, named)| named == other)) {
            return Err(caption.refusal(table));
        }
        table.note_once("block", || {
            table.input.place().at_row(caption.row).note(say!(
                "the block below is read for {other}, and each later one by its own caption",
                "блок нижче прочитано як дані щодо {other:#}, а кожен наступний — за його власним заголовком"
            ))
        });
        self.value = other;
        Ok(other)
    }
}

impl Table<'_> {
    /// The units of a column's values: those in its header, else those in the titles, checked against `--unit`.
    pub fn units(&self, columns: &[usize], is_price: bool) -> Result<Units, FileError> {
        let own: Vec<Units> = columns.iter().filter_map(|column| self.header.units.get(*column).cloned()).collect();
        let is_across = !self.header.hours.is_empty() || !self.header.across.is_empty();
        let titles = self.header.above.iter().chain(self.header.titles.iter().filter(|_| is_across));
        let around: Vec<(&String, Units)> = titles.map(|text| (text, Units::of_title(text, is_price))).collect();
        let all = || own.iter().chain(around.iter().map(|(_, units)| units));
        // Titles may speak of other things too, so the header and the flag overrule them.
        let mut energy = Unit::agreed(own.iter().map(|units| units.energy).chain([self.options.unit]));
        if energy == Ok(None) {
            energy = Unit::agreed(all().map(|units| units.energy));
            let source = around.iter().find(|(text, units)| units.energy.is_some() && self.header.above.contains(text));
            if let Some((text, _)) = source {
                self.note(self.input.place().note(say!(
                    "the unit is taken from the title `{text}`; --unit says otherwise",
                    "одиницю взято з напису «{text}»; змінити її можна через --unit"
                )));
            }
        }
        let units = Units {
            energy: energy.map_err(|invalid| self.at_header(columns.first().copied().unwrap_or(0)).invalid(invalid))?,
            currency: all().find_map(|units| units.currency),
            with_vat: all().any(|units| units.with_vat) && !own.iter().any(|units| units.without_vat),
            ..Units::default()
        };
        self.captions.borrow_mut().units = Some((units.clone(), is_price));
        Ok(units)
    }

    /// The flag, or else what the titles, the sheet's name and the file's name say, if they say one thing.
    pub fn titled<T: Copy + PartialEq + Display>(
        &self,
        flag: Option<T>,
        find: fn(&str) -> Vec<T>,
    ) -> Option<Titled<T>> {
        let texts = self.header.above.iter().map(String::as_str).chain(self.sheet()).chain([self.input.base_name()]);
        let mut found = texts.flat_map(find);
        let named = found.next().filter(|first| found.all(|other| other == *first));
        let note = named.and_then(|named| match flag {
            None => Some(say!(
                "read as a file for {named}, which its name or its title gives",
                "прочитано як файл щодо {named:#}: так указано в його назві або заголовку"
            )),
            Some(flag) => (flag != named).then(|| {
                say!(
                    "read as a file for {flag}, as the flag says, though its name or its title gives {named}",
                    "прочитано як файл щодо {flag:#}, як задано параметром, хоча в його назві або заголовку вказано {named:#}"
                )
            }),
        });
        note.into_iter().for_each(|note| self.note_once(std::any::type_name::<T>(), || self.input.place().note(note)));
        Some(Titled { value: flag.or(named)?, find, may_change: flag.is_none(), row: 0 })
    }

    /// The year of a table whose months have none.
    pub fn year(&self) -> Option<Titled<i32>> {
        self.titled(self.options.year, date::years_in)
    }

    /// The month of a table that does not have it in its rows.
    pub fn month(&self) -> Option<Titled<Month>> {
        self.titled(self.options.month, |text| {
            // A lone day is as likely the day of printing.
            let (days, mut months) = date::named_in(text);
            months.extend(days.iter().filter(|_| days.len() > 1).map(|day| day.month()));
            months
        })
    }

    /// The day of a table that does not have it in its rows. A later caption's may be the day of printing.
    pub fn day(&self) -> Option<Titled<Day>> {
        self.titled(self.options.date, |text| date::named_in(text).0).map(|day| Titled { may_change: false, ..day })
    }
}
