//! The pass over a table that picks its rows of data from among totals, remarks and repeated headers.

use std::ops::ControlFlow;

use dohovir_domain::say;

use super::column::Kind;
use super::grid::Table;
use super::record::Record;
use super::totals::{self, Role};
use crate::{FileError, Reading};

impl Table<'_> {
    /// Gives each row of data, then checks the totals. A table with no data is refused.
    pub fn each(&self, take: impl FnMut(Record) -> Result<(), FileError>) -> Result<(), FileError> {
        if self.each_if_any(take)? {
            return Ok(());
        }
        Err(self.input.place().error(say!(
            "the table has a header and no rows; a day that is not yet traded or metered looks so",
            "у таблиці є лише заголовок; такий вигляд має день, за який ще немає торгів чи обліку"
        )))
    }

    /// As [`Table::each`], but tells whether there was any data.
    pub fn each_if_any(&self, mut take: impl FnMut(Record) -> Result<(), FileError>) -> Result<bool, FileError> {
        let (mut has_data, mut has_totals, mut reported) = (false, false, 0);
        let numbers = self.header.columns_of(Kind::Number);
        let is_unheaded = |column: &usize| {
            !self.header.is_known(*column) && self.header.titles.get(*column).is_none_or(String::is_empty)
        };
        let unheaded: Vec<usize> = (0..self.header.titles.len()).filter(is_unheaded).collect();
        let mut needed: Vec<usize> = self
            .header
            .found
            .iter()
            .filter(|(wanted, _)| wanted.name() != "total")
            .map(|(_, column)| *column)
            .collect();
        needed.extend(self.header.columns_across());
        let pass_over = |reason| self.reading.borrow_mut().pass_over(reason);
        let mut shown = Vec::new();
        self.body(&mut |row, offset| {
            let record = Record { table: self, row };
            match totals::role(self, row) {
                Role::Data => {
                    self.check_width(record)?;
                    needed.iter().try_for_each(|column| record.check_formula(*column))?;
                    let beyond = (self.header.titles.len()..row.width()).filter(is_unheaded);
                    self.note_unheaded(record, unheaded.iter().copied().chain(beyond));
                    if numbers.iter().any(|column| totals::has_digit(row.cell(*column))) {
                        take(record)?;
                        self.captions.borrow_mut().meet_data(row, self.setting(), self.clock.get())?;
                    } else {
                        self.captions.borrow_mut().add(row);
                        take(record)?;
                    }
                    self.reading.borrow_mut().rows += 1;
                    shown.extend((shown.len() < Reading::FIRST_ROWS).then(|| row.clone()));
                    has_data = true;
                }
                Role::Totals => {
                    has_totals = true;
                    pass_over(say!("totals", "підсумки"));
                }
                Role::Remark => {
                    pass_over(say!("remarks", "примітки"));
                    self.captions.borrow_mut().add(row);
                    self.note_once("remark", || {
                        record.place().note(say!(
                            "`{text}` and any rows like it are taken as remarks, and not as data",
                            "«{text}» і подібні рядки вважаються примітками, а не даними",
                            text = row.filled().next().unwrap_or_default()
                        ))
                    });
                }
                Role::Header => {
                    pass_over(say!("repeated headers", "повторені заголовки"));
                    self.captions.borrow_mut().meet_header();
                }
            }
            if std::mem::replace(&mut reported, offset) != offset {
                (self.progress)(offset);
            }
            Ok(ControlFlow::Continue(()))
        })?;
        self.check_footnotes()?;
        if has_totals {
            totals::check(self)?;
        }
        if self.reading.borrow().first_rows.is_empty() {
            for row in &shown {
                let values = Record { table: self, row }.understood();
                self.reading.borrow_mut().show(row.number, || values);
            }
        }
        Ok(has_data)
    }

    fn note_unheaded(&self, record: Record, mut columns: impl Iterator<Item = usize>) {
        if let Some(column) = columns.find(|column| totals::has_digit(record.text(*column))) {
            self.note_once("unheaded", || {
                record.at(column).note(say!(
                    "this column has numbers and no header, and is not read; if it is the one to read, name it with --column",
                    "цей стовпець містить числа, але не має заголовка, тож його не прочитано; якщо потрібен саме він, назвіть його через --column"
                ))
            });
        }
    }

    /// A bare decimal comma splits a number in two, and its first half would pass for the whole.
    fn check_width(&self, record: Record) -> Result<(), FileError> {
        let Some(delimiter) = self.delimiter() else { return Ok(()) };
        let titles = &self.header.titles;
        let named = titles.iter().rposition(|title| !title.is_empty()).map_or(0, |last| last + 1);
        let width = if delimiter == b',' { named } else { titles.len() };
        match (width..record.row.width()).find(|column| !record.text(*column).is_empty()) {
            Some(column) => Err(record.at(column).error(say!(
                "the row has more cells than the header; a number with a decimal comma, or text with the delimiter in it, needs quotes",
                "у рядку більше клітинок, ніж у заголовку; число з десятковою комою чи текст із роздільником треба взяти в лапки"
            ))),
            None => Ok(()),
        }
    }
}
