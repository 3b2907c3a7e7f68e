//! Rows of XLSX, XLS and ODS workbooks, with numbers and dates written out as text.

use std::cell::RefCell;
use std::io::BufReader;
use std::ops::ControlFlow;
use std::rc::Rc;

use calamine::{Data, DataRef, ExcelDateTime, Range, SheetType, SheetVisible, XlsOptions, XlsxError};
use dohovir_domain::say;
use rust_decimal::Decimal;

use super::ods;
use super::row::{Content, Held, Row, Visit};
use crate::input::Reader;
use crate::words::one_line;
use crate::{FileError, Input, archive, limits};

pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

type Book = calamine::Xlsx<BufReader<Reader>>;

/// A sheet of an XLSX workbook. Its rows are read anew each time, and never held.
pub struct Xlsx {
    name: String,
    /// The workbook, while no scan has it.
    idle: Rc<RefCell<Option<Book>>>,
    /// The workbook asks to be calculated when it is opened, so what it stores for a formula may be a stand-in.
    awaits_calculation: bool,
}

impl Xlsx {
    pub fn open(input: &Input) -> Result<Vec<(Tab, Xlsx)>, FileError> {
        archive::check_workbook(input)?;
        let settings = archive::part(input, "workbook.xml")?.replace(['\'', '"', ' '], "");
        let awaits_calculation = ["fullCalcOnLoad=1", "fullCalcOnLoad=true"].iter().any(|mark| settings.contains(mark));
        let book = Xlsx::book(input)?;
        let tabs = tabs(input, &book)?;
        let idle = Rc::new(RefCell::new(Some(book)));
        Ok(tabs.into_iter().map(|(tab, name)| (tab, Xlsx { name, idle: idle.clone(), awaits_calculation })).collect())
    }

    fn book(input: &Input) -> Result<Book, FileError> {
        input.guarded(|| calamine::Reader::new(BufReader::new(input.reader())))
    }

    pub fn scan(&self, input: &Input, visit: &mut Visit) -> Result<(), FileError> {
        let mut book = self.idle.take().map_or_else(|| Xlsx::book(input), Ok)?;
        let mut rows = Gathering::new(input, book.has_1904_epoch(), visit);
        let mut cells = input.guarded::<_, XlsxError>(|| book.worksheet_cells_reader(&self.name))?;
        let mut next = || match self.awaits_calculation {
            true => cells.next_cell_with_formula().map(|cell| cell.map(|it| (it.pos, it.value, it.formula.is_some()))),
            false => cells.next_cell().map(|cell| cell.map(|it| (it.get_position(), it.get_value().clone(), false))),
        };
        while let Some(((row, column), value, is_doubtful)) = input.guarded(&mut next)? {
            let cell = match value {
                DataRef::Empty | DataRef::Int(0) | DataRef::Float(0.0) if is_doubtful => {
                    ("0".to_owned(), Content::Uncalculated)
                }
                DataRef::DateTime(moment) if is_doubtful && moment.as_f64() == 0.0 => {
                    ("0".into(), Content::Uncalculated)
                }
                DataRef::Empty => continue,
                value => written(&value.into()),
            };
            if rows.put(row as usize, column as usize, cell)?.is_break() {
                break;
            }
        }
        drop(cells);
        self.idle.replace(Some(book));
        rows.flush().map(drop)
    }
}

pub fn xls(input: &Input) -> Result<Vec<(Tab, Vec<Row>)>, FileError> {
    input.at_most(limits::HELD_BYTES)?;
    let mut options = XlsOptions::default();
    options.max_cells = limits::HELD_CELLS;
    let book = input.guarded(|| calamine::Xls::new_with_options(BufReader::new(input.reader()), options))?;
    let counts_from_1904 = book.has_1904_epoch();
    held(input, book, counts_from_1904)
}

pub fn ods(input: &Input) -> Result<Vec<(Tab, Vec<Row>)>, FileError> {
    archive::check_workbook(input)?;
    let counts_from_1904 = ods::survey(input)?.counts_from_1904;
    let book: calamine::Ods<_> = input.guarded(|| calamine::Reader::new(BufReader::new(input.reader())))?;
    held(input, book, counts_from_1904)
}

fn held<B>(input: &Input, mut book: B, counts_from_1904: bool) -> Result<Vec<(Tab, Vec<Row>)>, FileError>
where
    B: calamine::Reader<BufReader<Reader>, Error: std::fmt::Display>,
{
    let (mut sheets, mut held) = (Vec::new(), Held::default());
    for (tab, name) in tabs(input, &book)? {
        let range: Range<Data> = input.guarded(|| book.worksheet_range(&name))?;
        let (top, left) = range.start().unwrap_or_default();
        let mut keep = |row: &Row, _| held.add(input, row).map(ControlFlow::Continue);
        let mut rows = Gathering::new(input, counts_from_1904, &mut keep);
        for (row, column, value) in range.used_cells() {
            _ = rows.put(top as usize + row, left as usize + column, written(value))?;
        }
        _ = rows.flush()?;
        sheets.push((tab, held.take()));
    }
    Ok(sheets)
}

/// Each with the name that the workbook knows it by.
fn tabs(input: &Input, book: &impl calamine::Reader<BufReader<Reader>>) -> Result<Vec<(Tab, String)>, FileError> {
    let sheets = book.sheets_metadata();
    if sheets.len() > limits::SHEETS {
        return Err(input.place().error(say!(
            "the workbook has over {limit} sheets; copy the one that is needed to a new workbook",
            "у книзі понад {limit} аркушів; скопіюйте потрібний до нової книги",
            limit = limits::SHEETS
        )));
    }
    let tab = |sheet: &calamine::Sheet| {
        (Tab { name: one_line(&sheet.name), is_hidden: sheet.visible != SheetVisible::Visible }, sheet.name.clone())
    };
    Ok(sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(tab).collect())
}

/// Gathers cells into rows.
struct Gathering<'a, 'v> {
    input: &'a Input,
    row: Row,
    visit: &'a mut Visit<'v>,
}

impl<'a, 'v> Gathering<'a, 'v> {
    fn new(input: &'a Input, counts_from_1904: bool, visit: &'a mut Visit<'v>) -> Self {
        let mut row = Row::default();
        row.counts_from_1904 = counts_from_1904;
        Gathering { input, row, visit }
    }

    fn put(&mut self, row: usize, column: usize, cell: (String, Content)) -> Result<ControlFlow<()>, FileError> {
        let number = row as u64 + 1;
        if number != self.row.number {
            if self.flush()?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            self.row.start(number);
        }
        if column >= limits::COLUMNS || self.row.bytes() + cell.0.len() > limits::ROW_BYTES {
            return Err(self.input.place().at_row(number).error(limits::row_too_long()));
        }
        if column < self.row.width() {
            return Err(self.input.damaged("cells out of order"));
        }
        self.row.skip_to(column);
        self.row.push(&cell.0, cell.1);
        Ok(ControlFlow::Continue(()))
    }

    fn flush(&mut self) -> Result<ControlFlow<()>, FileError> {
        let flow = if self.row.is_empty() { ControlFlow::Continue(()) } else { (self.visit)(&self.row, 0)? };
        self.row.start(self.row.number);
        Ok(flow)
    }
}

fn written(value: &Data) -> (String, Content) {
    match value {
        Data::Int(number) => (number.to_string(), Content::Number),
        Data::Float(number) => (as_typed(*number), Content::Number),
        Data::DateTime(moment) => (date_and_time(moment), Content::Text),
        Data::DateTimeIso(moment) => (moment.trim_end_matches("T00:00:00").to_owned(), Content::Text),
        // `PT01H00M00S`
        Data::DurationIso(time) => (time.replace(['H', 'M'], ":").replace(['P', 'T', 'S'], ""), Content::Text),
        other => (other.to_string(), Content::Text),
    }
}

/// Excel keeps 15 digits. What lies beyond them, or beyond nine decimals, is the noise of binary arithmetic.
pub fn as_typed(number: f64) -> String {
    let digits = Decimal::from_scientific(&format!("{number:.14e}")).ok();
    let digits = digits.or((number.abs() < 1e-10).then_some(Decimal::ZERO));
    digits.map_or_else(|| format!("{number:e}"), |digits| digits.round_dp(9).normalize().to_string())
}

fn date_and_time(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if (0.0..2.0).contains(&days) {
        let minutes = (days * 1440.0).round() as u32;
        return format!("{:02}:{:02}", minutes / 60, minutes % 60);
    }
    if !(0.0..100_000.0).contains(&days) {
        return as_typed(days);
    }
    // A series filled down by adding 1/24 drifts to 00:59:59.999, so half a second is added before seconds are cut.
    let is_1904 = *moment == ExcelDateTime::new(days, calamine::ExcelDateTimeType::DateTime, true);
    let rounded = ExcelDateTime::new(days + 0.5 / 86_400.0, calamine::ExcelDateTimeType::DateTime, is_1904);
    match rounded.to_ymd_hms_milli() {
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, ..) => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}"),
    }
}
