//! An open table: its header, the rows below it, and the notes on how it was read.

use std::cell::{OnceCell, RefCell};
use std::ops::ControlFlow;

use dohovir_domain::{Text, say};

use super::captions::Captions;
use super::date::Orders;
use super::header::{Column, Form, Header, Kind};
use super::number::{self, Marks};
use super::row::Visit;
use super::source::Source;
use crate::format::Format;
use crate::options::DateOrder;
use crate::{FileError, Input, Place, Read, ReadOptions};

pub struct Table<'a> {
    pub input: &'a Input,
    pub options: &'a ReadOptions,
    pub header: Header,
    /// A column of free text in which the delimiter is left bare, and how wide a row is without any.
    pub free_text: Option<(usize, usize)>,
    pub progress: &'a dyn Fn(u64),
    pub(super) form: Form,
    source: Source,
    /// The columns that every row of data fills.
    pub(super) anchors: Vec<usize>,
    pub(super) captions: RefCell<Captions>,
    marks: OnceCell<Marks>,
    date_order: OnceCell<Option<DateOrder>>,
    notes: RefCell<Vec<(&'static str, Text)>>,
}

impl<'a> Table<'a> {
    pub fn open(
        input: &'a Input,
        format: Format,
        options: &'a ReadOptions,
        form: Form,
    ) -> Result<Table<'a>, FileError> {
        let (source, header) = Source::find(input, format, options, &form)?;
        let table = Table {
            anchors: [Kind::Code, Kind::Date].into_iter().flat_map(|kind| header.columns_of(kind)).collect(),
            input,
            options,
            header,
            free_text: None,
            progress: &|_| (),
            form,
            source,
            captions: RefCell::default(),
            marks: OnceCell::new(),
            date_order: OnceCell::new(),
            notes: RefCell::default(),
        };
        let Some((first, second)) = table.header.twice else { return Ok(table) };
        let first = table.header.title(first);
        Err(table.at_header(second).error(say!(
            "this column and `{first}` mean the same; remove or rename the one that is not needed",
            "цей стовпець і «{first}» означають те саме; вилучіть або перейменуйте зайвий"
        )))
    }

    pub fn find(&self, column: &Column) -> Option<usize> {
        self.header.position(column)
    }

    pub fn need(&self, column: &Column) -> Result<usize, FileError> {
        self.find(column).ok_or_else(|| self.lacks(column, None))
    }

    /// The refusal of a table without a column, for which a flag may stand in.
    pub fn lacks(&self, column: &Column, flag: Option<&str>) -> FileError {
        let (name, plain) = (column.name(), self.form.plain);
        self.input.place().at_row(self.header.row.number).error(match flag {
            Some(flag) => say!(
                "there is no column `{name}`; add it, or give it for the whole file with {flag}",
                "немає стовпця «{name}»; додайте його або вкажіть значення для всього файлу через {flag}"
            ),
            None => say!(
                "there is no column `{name}`; the header should be like {plain}",
                "немає стовпця «{name}»; заголовок має бути на зразок {plain}"
            ),
        })
    }

    pub fn has_no_values(&self) -> FileError {
        self.input.place().error(say!("the table has no values", "у таблиці немає значень"))
    }

    pub fn at(&self, row: u64, column: usize) -> Place {
        self.input.place().at_row(row).in_column(self.header.title(column))
    }

    pub fn at_header(&self, column: usize) -> Place {
        self.at(self.header.row.number, column)
    }

    pub fn delimiter(&self) -> Option<u8> {
        if let Source::Delimited(_, delimiter) = self.source { Some(delimiter) } else { None }
    }

    pub fn sheet(&self) -> Option<&str> {
        if let Source::Sheet(_, name) = &self.source { Some(name) } else { None }
    }

    /// Gives each row below the header.
    pub fn body(&self, visit: &mut Visit) -> Result<(), FileError> {
        let free_text = self.free_text.zip(self.delimiter());
        self.source.scan(self.input, &mut |row, offset| match free_text {
            _ if row.number <= self.header.last_row => Ok(ControlFlow::Continue(())),
            Some(((column, width), delimiter)) if row.width() > width => {
                visit(&row.rejoined(column, row.width() - width, delimiter.into()), offset)
            }
            _ => visit(row, offset),
        })
    }

    /// What all the file's numbers show of its decimal mark. The first call reads them.
    pub(super) fn marks(&self) -> Result<Marks, FileError> {
        once(&self.marks, || {
            let (mut marks, columns) = (Marks::default(), self.header.columns_of(Kind::Number));
            self.body(&mut |row, _| {
                for column in columns.iter().filter(|column| !row.is_number(**column)) {
                    marks.see(number::split_unit(row.cell(*column)).0);
                }
                Ok(ControlFlow::Continue(()))
            })?;
            Ok(marks)
        })
    }

    /// The order that all the file's dates allow, if only one does. The first call reads them.
    pub(super) fn date_order(&self) -> Result<Option<DateOrder>, FileError> {
        once(&self.date_order, || {
            let (mut orders, columns) = (Orders::default(), self.header.columns_of(Kind::Date));
            self.body(&mut |row, _| {
                columns.iter().for_each(|column| orders.see(row.cell(*column)));
                Ok(ControlFlow::Continue(()))
            })?;
            Ok(orders.settle())
        })
    }

    pub fn note(&self, note: Text) {
        self.notes.borrow_mut().push(("", note));
    }

    /// Keeps only the first note on a topic.
    pub fn note_once(&self, topic: &'static str, note: impl FnOnce() -> Text) {
        if !self.notes.borrow().iter().any(|(known, _)| *known == topic) {
            self.notes.borrow_mut().push((topic, note()));
        }
    }

    /// Notes the columns that the reader had no use for.
    pub fn note_unread(&self, is_read: impl Fn(usize) -> bool) {
        let titles = self.header.titles.iter().enumerate();
        let unread =
            titles.filter(|(index, title)| !title.is_empty() && !self.header.is_known(*index) && !is_read(*index));
        let names = Text::list(unread.map(|(_, title)| title));
        if !names.en.is_empty() {
            self.note(
                self.input
                    .place()
                    .note(say!("these columns are not read: {names}", "ці стовпці не прочитано: {names}")),
            );
        }
    }

    pub fn finish<T>(self, value: T) -> Read<T> {
        Read { value, notes: self.notes.into_inner().into_iter().map(|(_, note)| note).collect() }
    }
}

fn once<T: Copy>(cell: &OnceCell<T>, work_out: impl FnOnce() -> Result<T, FileError>) -> Result<T, FileError> {
    match cell.get() {
        Some(value) => Ok(*value),
        None => work_out().map(|value| *cell.get_or_init(|| value)),
    }
}
