//! The one reader of tables: CSV, XLSX and XLS, with titles above, totals below, and headers in two languages.
//!
//! Rows are streamed. Only an ambiguous value or a totals row costs another pass over the file.

mod across;
pub mod date;
mod delimited;
mod header;
pub mod hour;
pub mod number;
mod record;
mod row;
mod source;
mod titles;
pub mod totals;
pub mod unit;
mod workbook;

use std::cell::{OnceCell, RefCell};
use std::ops::ControlFlow;

use dohovir_domain::{Text, say};

pub use self::across::Across;
use self::header::Header;
pub use self::header::{Column, Form, Kind};
pub use self::record::Record;
use self::row::Row;
use self::source::Source;
use self::titles::Captions;
pub use self::titles::Titled;
use self::totals::Role;
use super::format::Format;
use super::options::DateOrder;
use super::{FileError, Input, Place, Read, ReadOptions};

/// Takes a row that is not empty, and how many of the file's bytes have been read.
type Visit<'v> = dyn FnMut(&Row, u64) -> Result<ControlFlow<()>, FileError> + 'v;

pub struct Table<'a> {
    pub input: &'a Input,
    pub options: &'a ReadOptions,
    pub header: Header,
    /// A column of free text in which the delimiter is left bare, and how wide a row is without any.
    pub free_text: Option<(usize, usize)>,
    pub progress: &'a dyn Fn(u64),
    form: Form,
    source: Source,
    /// The columns that every row of data fills.
    anchors: Vec<usize>,
    captions: RefCell<Captions>,
    marks: OnceCell<number::Marks>,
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
                        self.captions.borrow_mut().meet_data(record)?;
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
