//! What a table says outside its rows of data: in its titles, and in captions between its blocks.

use std::fmt::Display;

use dohovir_domain::{Day, Month, say};

use super::date;
use super::grid::Table;
use super::record::Record;
use super::unit::Units;
use crate::FileError;
use crate::options::Unit;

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
        let fresh = || captions.after(seen);
        let named =
            || fresh().flat_map(|caption| (self.find)(&caption.text).into_iter().map(move |one| (caption, one)));
        let Some((caption, other)) = named().find(|(_, named)| *named != self.value) else { return Ok(self.value) };
        if !(self.may_change && caption.heads_block && named().all(|(_, named)| named == other)) {
            return Err(caption.refusal(table.input));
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
