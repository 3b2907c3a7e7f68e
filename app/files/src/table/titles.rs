//! What a table says outside its rows of data: in its titles, and in captions between its blocks.

use std::fmt::Display;

use dohovir_domain::{Day, Month, say};

use super::grid::Table;
use super::record::Record;
use crate::{FileError, date};

/// A site or a period that a flag or a title gives for all rows.
pub struct Titled<T> {
    value: T,
    find: fn(&str) -> Vec<T>,
    /// A block with a caption and a header of its own may be for another.
    may_change: bool,
    /// The last row that has been read.
    row: u64,
}

impl<T: Clone + PartialEq + Display> Titled<T> {
    pub fn read(&mut self, record: Record) -> Result<T, FileError> {
        let (table, seen) = (record.table, std::mem::replace(&mut self.row, record.row.number));
        let captions = table.captions.borrow();
        let fresh = || captions.after(seen);
        let named =
            || fresh().flat_map(|caption| (self.find)(&caption.text).into_iter().map(move |one| (caption, one)));
        let Some((caption, other)) = named().find(|(_, named)| *named != self.value) else {
            return Ok(self.value.clone());
        };
        if !(self.may_change && caption.heads_block && named().all(|(_, named)| named == other)) {
            return Err(caption.refusal(&table.input));
        }
        table.note_once("block", || {
            table.input.place().at_row(caption.row).note(say!(
                "the block below is read for {other}, and each later one by its own caption",
                "блок нижче прочитано як дані щодо {other:#}, а кожен наступний — за його власним заголовком"
            ))
        });
        self.value = other.clone();
        Ok(other)
    }
}

impl Table<'_> {
    /// The flag, or else what the titles and the names of the sheet and the file say, if they say one thing.
    pub fn titled<T: Clone + PartialEq + Display>(
        &self,
        flag: Option<T>,
        find: fn(&str) -> Vec<T>,
    ) -> Option<Titled<T>> {
        let all_in = |texts: &mut dyn Iterator<Item = &str>| {
            let mut found: Vec<T> = Vec::new();
            texts.flat_map(find).for_each(|one| found.extend((!found.contains(&one)).then_some(one)));
            found
        };
        let (titles, mut names) =
            (|| self.header.above.iter().map(String::as_str), self.input.names().iter().map(String::as_str));
        let (in_titles, in_sheet) = (all_in(&mut titles()), all_in(&mut self.sheet().into_iter()));
        // The name of a workbook or an archive speaks of all its parts, so a part's own word comes first.
        let mut found = match (self.is_one_of_many, in_sheet.len(), in_titles.len()) {
            (true, 1, 0 | 2..) => in_sheet,
            (true, _, 1..) => all_in(&mut titles().chain(self.sheet())),
            _ => all_in(&mut titles().chain(self.sheet()).chain(names.next())),
        };
        if found.is_empty() {
            found = all_in(&mut names);
        }
        let named = found.pop().filter(|_| found.is_empty());
        let note = named.as_ref().and_then(|named| match &flag {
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
        Some(Titled { may_change: flag.is_none(), value: flag.or(named)?, find, row: 0 })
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
        let find = |text: &str| date::named_in(text).0;
        let day = self.day_of_sheet().filter(|_| self.options.date.is_none()).map(|value| Titled {
            value,
            find,
            may_change: false,
            row: 0,
        });
        day.or_else(|| self.titled(self.options.date, find)).map(|day| Titled { may_change: false, ..day })
    }

    /// Among a month's sheets, one may be called `15` or `15.03`.
    fn day_of_sheet(&self) -> Option<Day> {
        let name = self.sheet().filter(|_| self.is_one_of_many)?;
        let (day, number) = name.split_once('.').map_or((name, None), |(day, month)| (day, Some(month)));
        let (day, number) = (day.parse().ok()?, number.map(str::parse::<u32>).transpose().ok()?);
        let in_titles = self.header.above.iter().flat_map(|title| date::named_in(title).0);
        let month = self.month().map(|month| month.value).filter(|month| number.is_none_or(|it| it == month.number()));
        let month = month.or_else(|| Month::new(self.year()?.value, number?))?;
        // `1`, `2` and `3` may be mere numbers of sheets, which a title's own date would show.
        Day::new(month.year(), month.number(), day).filter(|_| in_titles.count() != 1)
    }
}
