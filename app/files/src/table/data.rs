//! The pass over a table that picks its rows of data from among totals, remarks and repeated headers.

use std::ops::ControlFlow;

use dohovir_domain::say;

use super::grid::Table;
use super::header::Kind;
use super::record::Record;
use super::totals::{self, Role};
use crate::FileError;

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
        self.body(&mut |row, offset| {
            let record = Record { table: self, row };
            match totals::role(self, row) {
                Role::Data => {
                    self.check_width(record)?;
                    if numbers.iter().any(|column| totals::has_digit(row.cell(*column))) {
                        self.captions.borrow_mut().meet_data(row, self.input)?;
                    } else {
                        self.captions.borrow_mut().add(row);
                    }
                    take(record)?;
                    has_data = true;
                }
                Role::Totals => has_totals = true,
                Role::Remark => {
                    self.captions.borrow_mut().add(row);
                    self.note_once("remark", || {
                        record.place().note(say!(
                            "`{text}` and any rows like it are taken as remarks, and not as data",
                            "«{text}» і подібні рядки вважаються примітками, а не даними",
                            text = row.filled().next().unwrap_or_default()
                        ))
                    });
                }
                Role::Header => self.captions.borrow_mut().meet_header(),
            }
            if std::mem::replace(&mut reported, offset) != offset {
                (self.progress)(offset);
            }
            Ok(ControlFlow::Continue(()))
        })?;
        if has_totals {
            totals::check(self)?;
        }
        Ok(has_data)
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
