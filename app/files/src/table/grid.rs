//! An open table: its header, the rows below it, and the notes on how it was read.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::ControlFlow;
use std::rc::Rc;

use dohovir_domain::{Text, say};

use super::captions::Captions;
use super::column::{Column, Form, Kind};
use super::description::Description;
use super::header::Header;
use super::setting::Setting;
use crate::clock::Clock;
use crate::date::Orders;
use crate::format::Format;
use crate::number::{self, Marks};
use crate::options::DateOrder;
use crate::sheets::{Sheet, Visit};
use crate::units::{Currency, Measure};
use crate::{FileError, Input, Place, Read, ReadOptions, Reading};

pub struct Table<'a> {
    pub input: Input,
    pub options: &'a ReadOptions,
    pub header: Header,
    /// A column of free text in which the delimiter is left bare, and how wide a row is without any.
    pub free_text: Option<(usize, usize)>,
    pub progress: &'a dyn Fn(u64),
    /// What the file's format has its sums in, though it does not say so.
    pub implied_currency: Option<Currency>,
    /// What the operator is told of how it was read.
    pub reading: RefCell<Reading>,
    pub(super) is_one_of_many: bool,
    pub(super) form: Form,
    sheet: Sheet,
    /// The columns that every row of data fills.
    pub(super) anchors: Vec<usize>,
    pub(super) captions: RefCell<Captions>,
    /// By column, once a number of it has been asked for.
    descriptions: RefCell<Vec<Option<Rc<Description>>>>,
    pub(super) clock: Cell<Option<Clock>>,
    marks: OnceCell<Marks>,
    date_order: OnceCell<Option<DateOrder>>,
    notes: RefCell<Vec<(&'static str, Text)>>,
    unread: OnceCell<Vec<usize>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        input: Input,
        format: Format,
        options: &'a ReadOptions,
        form: Form,
        sheet: Sheet,
        header: Header,
    ) -> Self {
        Table {
            anchors: [Kind::Code, Kind::Date].into_iter().flat_map(|kind| header.columns_of(kind)).collect(),
            reading: RefCell::new(Reading { sheet: sheet.name.clone(), ..Reading::of(format.name()) }),
            input,
            options,
            header,
            free_text: None,
            progress: &|_| (),
            implied_currency: None,
            is_one_of_many: false,
            form,
            sheet,
            captions: RefCell::default(),
            descriptions: RefCell::default(),
            clock: Cell::default(),
            marks: OnceCell::new(),
            date_order: OnceCell::new(),
            notes: RefCell::default(),
            unread: OnceCell::new(),
        }
    }

    pub(super) fn setting(&self) -> Setting<'_> {
        Setting { input: &self.input, options: self.options, header: &self.header, sheet: &self.sheet }
    }

    /// All that is said of a column's numbers, or the refusal of what is not understood.
    pub(super) fn description(&self, column: usize, measure: Measure) -> Result<Rc<Description>, FileError> {
        if let Some(Some(known)) = self.descriptions.borrow().get(column) {
            return Ok(known.clone());
        }
        const UNNAMED: Column = Column::new(Kind::Number, "value");
        let found = self.header.found.iter().find(|(_, index)| *index == column).map(|(wanted, _)| *wanted);
        let across = Some(self.header.columns_across()).filter(|across| across.contains(&column));
        let of_across = || self.form.columns.iter().copied().find(|wanted| wanted.kind == Kind::Number);
        let (wanted, columns) = across.map_or((found, vec![column]), |across| (of_across(), across));
        let described =
            Description::of(self.setting(), wanted.unwrap_or(&UNNAMED), columns, measure, self.implied_currency);
        let description = Rc::new(described?);
        description.note.iter().for_each(|note| self.note_once("unit", || note.clone()));
        self.reading.borrow_mut().unit = description.units.name(measure);
        self.captions.borrow_mut().described = Some(description.clone());
        let mut all = self.descriptions.borrow_mut();
        let width = all.len().max(self.header.titles.len()).max(column + 1);
        all.resize(width, None);
        all.iter_mut()
            .zip(0..)
            .filter(|(_, index)| description.columns.contains(index))
            .for_each(|(slot, _)| *slot = Some(description.clone()));
        Ok(description)
    }

    pub(super) fn holds_money(&self, column: usize) -> bool {
        self.descriptions
            .borrow()
            .get(column)
            .is_some_and(|known| known.as_ref().is_some_and(|it| it.measure == Measure::Money))
    }

    /// Refuses, before any row is read, a column of numbers that is not understood.
    pub fn check_described(&self, column: usize, measure: Measure) -> Result<(), FileError> {
        self.description(column, measure).map(drop)
    }

    /// The clock that the table's hours are by. `columns` hold its days, its hours and its values.
    pub fn choose_clock(&self, columns: &[usize]) -> Result<Clock, FileError> {
        let clock = self.setting().clock(columns)?;
        self.clock.set(Some(clock));
        self.reading.borrow_mut().time_zone = Some(clock.name());
        Ok(clock)
    }

    /// The file declares that the column's numbers have no decimals.
    pub fn is_whole(&self, column: usize) -> bool {
        self.sheet.whole_numbers.contains(&column)
    }

    pub fn find(&self, column: &Column) -> Option<usize> {
        self.header.position(column)
    }

    pub fn at(&self, row: u64, column: usize) -> Place {
        self.setting().at(row, column)
    }

    pub fn at_header(&self, column: usize) -> Place {
        self.at(self.header.row.number, column)
    }

    pub fn delimiter(&self) -> Option<u8> {
        self.sheet.delimiter()
    }

    pub fn sheet(&self) -> Option<&str> {
        self.sheet.name.as_deref()
    }

    /// Gives each row below the header.
    pub fn body(&self, visit: &mut Visit) -> Result<(), FileError> {
        let free_text = self.free_text.zip(self.delimiter());
        self.sheet.scan(&self.input, &mut |row, offset| match free_text {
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

    /// The columns beside the numbers that say what they are, each with its role.
    fn describing(&self) -> Vec<(usize, &'static str)> {
        let descriptions = self.descriptions.borrow();
        let beside = descriptions.iter().flatten().take(1).flat_map(|description| &description.beside);
        beside.filter_map(|beside| Some((beside.column, beside.name()?))).collect()
    }

    fn unread(&self, is_read: impl Fn(usize) -> bool) -> &[usize] {
        let describing = self.describing();
        let is_unread = |(index, title): &(usize, &String)| {
            let is_used = self.header.is_known(*index) || describing.iter().any(|(column, _)| column == index);
            !title.is_empty() && !is_used && !is_read(*index)
        };
        self.unread
            .get_or_init(|| self.header.titles.iter().enumerate().filter(is_unread).map(|(index, _)| index).collect())
    }

    /// Notes the columns that the reader had no use for.
    pub fn note_unread(&self, is_read: impl Fn(usize) -> bool) {
        let names = Text::list(self.unread(is_read).iter().map(|column| self.header.title(*column)));
        if !names.en.is_empty() {
            self.note(
                self.input
                    .place()
                    .note(say!("these columns are not read: {names}", "ці стовпці не прочитано: {names}")),
            );
        }
    }

    /// Tells the file how it was read, and gives what it holds with the notes.
    pub fn finish<T>(self, value: T) -> Read<T> {
        let (mut reading, header) = (self.reading.take(), &self.header);
        let mut columns: Vec<_> = header.found.iter().map(|(wanted, column)| (*column, wanted.name())).collect();
        columns.extend(self.describing());
        columns.sort_unstable();
        columns.into_iter().for_each(|(column, name)| reading.add_column(header.title(column), name));
        if let [first, .., last] = header.columns_across()[..] {
            reading.add_column(format!("{} … {}", header.title(first), header.title(last)), "values across");
        }
        let unread = self.unread(|column| header.across(column).is_some());
        reading.not_read = unread.iter().map(|column| header.title(*column)).collect();
        self.input.tell(reading);
        Read { value, notes: self.notes.into_inner().into_iter().map(|(_, note)| note).collect() }
    }
}

fn once<T: Copy>(cell: &OnceCell<T>, work_out: impl FnOnce() -> Result<T, FileError>) -> Result<T, FileError> {
    match cell.get() {
        Some(value) => Ok(*value),
        None => work_out().map(|value| *cell.get_or_init(|| value)),
    }
}

pub fn no_values() -> Text {
    say!("the table has no values", "у таблиці немає значень")
}
