//! Rows of an Excel workbook, with numbers and dates written out as text.

use std::fmt::Display;
use std::io::{self, BufReader, Read};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, DataRef, DataType as _, ExcelDateTime, Reader as _, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx,
    XlsxError,
};
use dohovir_domain::say;
use rust_decimal::Decimal;

use super::row::{Row, Visit};
use crate::format::{self, Format};
use crate::input::Reader;
use crate::{FileError, Input, limits};

pub struct Workbook<'a> {
    input: &'a Input,
    book: Book<'a>,
}

enum Book<'a> {
    Xlsx(Box<Xlsx<BufReader<Reader<'a>>>>),
    Xls(Box<Xls<BufReader<Reader<'a>>>>),
}

impl<'a> Workbook<'a> {
    /// Refuses a workbook that is too large to open.
    pub fn check_size(input: &Input, format: Format) -> Result<(), FileError> {
        if matches!(format, Format::Xls) {
            return input.at_most(limits::XLS_BYTES);
        }
        input.at_most(limits::UNPACKED_BYTES)?;
        let mut archive = guarded(input, || zip::ZipArchive::new(BufReader::new(input.reader())))?;
        let (mut left, mut has_workbook) = (limits::UNPACKED_BYTES, false);
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(|error| damaged(input, error))?;
            let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
            has_workbook |= name.ends_with("workbook.xml");
            let limit = match name {
                _ if name.ends_with("sharedstrings.xml") => limits::SHARED_TEXT_BYTES,
                _ if ["styles.xml", "workbook.xml", ".rels"].iter().any(|end| name.ends_with(end)) => {
                    limits::OTHER_PART_BYTES
                }
                _ => limits::UNPACKED_BYTES,
            };
            // The size that an archive declares may be false.
            let (declared, allowed) = (part.size(), limit.min(left));
            let mut runs = Runs::default();
            let size = match declared > allowed {
                true => declared,
                false => guarded(input, || io::copy(&mut part.take(allowed + 1), &mut runs))?,
            };
            if size > allowed {
                let mib = limit >> 20;
                return Err(input.place().error(say!(
                    "unpacked, `{name}` takes the workbook over the limit of {mib} MiB; save the table as CSV",
                    "після розпакування «{name}» книга перевищує межу {mib} МіБ; збережіть таблицю як CSV"
                )));
            }
            if runs.longest > limits::XML_RUN_BYTES && name.ends_with(".xml") {
                return Err(input.place().error(limits::row_too_long()));
            }
            left -= size;
        }
        if has_workbook { Ok(()) } else { Err(input.place().error(format::archive())) }
    }

    pub fn open(input: &'a Input, format: Format) -> Result<Workbook<'a>, FileError> {
        let reader = BufReader::new(input.reader());
        let book = if matches!(format, Format::Xls) {
            let mut options = XlsOptions::default();
            options.max_cells = limits::XLS_CELLS;
            Book::Xls(Box::new(guarded(input, || Xls::new_with_options(reader, options))?))
        } else {
            Book::Xlsx(Box::new(guarded(input, || Xlsx::new(reader))?))
        };
        Ok(Workbook { input, book })
    }

    /// Each sheet's name, and whether it is shown.
    pub fn sheets(&self) -> Result<Vec<(String, bool)>, FileError> {
        let sheets = match &self.book {
            Book::Xlsx(book) => book.sheets_metadata(),
            Book::Xls(book) => book.sheets_metadata(),
        };
        if sheets.len() > limits::SHEETS {
            return Err(self.input.place().error(say!(
                "the workbook has over {limit} sheets; copy the one that is needed to a new workbook",
                "у книзі понад {limit} аркушів; скопіюйте потрібний до нової книги",
                limit = limits::SHEETS
            )));
        }
        let tables = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        Ok(tables.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect())
    }

    pub fn scan(&mut self, sheet: &str, visit: &mut Visit) -> Result<(), FileError> {
        let input = self.input;
        let mut rows = Rows { input, row: Row::default(), visit };
        match &mut self.book {
            Book::Xlsx(book) => {
                let mut cells = guarded::<_, XlsxError>(input, || book.worksheet_cells_reader(sheet))?;
                while let Some(cell) = guarded(input, || cells.next_cell())? {
                    let (row, column) = cell.get_position();
                    let is_empty = matches!(cell.get_value(), DataRef::Empty);
                    if !is_empty
                        && rows.put(row as usize, column as usize, &cell.get_value().clone().into())?.is_break()
                    {
                        return Ok(());
                    }
                }
            }
            Book::Xls(book) => {
                let range = guarded::<_, XlsError>(input, || book.worksheet_range(sheet))?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    if rows.put(top as usize + row, left as usize + column, value)?.is_break() {
                        return Ok(());
                    }
                }
            }
        }
        rows.flush().map(drop)
    }
}

/// Measures the stretches of XML between tags, each of which the parser would hold whole.
#[derive(Default)]
struct Runs {
    current: usize,
    longest: usize,
}

impl io::Write for Runs {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.longest = self.longest.max(self.current + memchr::memchr(b'<', bytes).unwrap_or(bytes.len()));
        self.current = memchr::memrchr(b'<', bytes).map_or(self.current + bytes.len(), |tag| bytes.len() - tag);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gathers cells into rows.
struct Rows<'a, 'v> {
    input: &'a Input,
    row: Row,
    visit: &'a mut Visit<'v>,
}

impl Rows<'_, '_> {
    fn put(&mut self, row: usize, column: usize, value: &Data) -> Result<ControlFlow<()>, FileError> {
        let number = row as u64 + 1;
        if number != self.row.number {
            if self.flush()?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            self.row.start(number);
        }
        if column >= limits::COLUMNS || self.row.bytes() + value.get_string().map_or(0, str::len) > limits::ROW_BYTES {
            return Err(self.input.place().at_row(number).error(limits::row_too_long()));
        }
        if column < self.row.width() {
            return Err(damaged(self.input, "cells out of order"));
        }
        (self.row.width()..column).for_each(|_| self.row.push("", false));
        match value {
            Data::Int(number) => self.row.push(&number.to_string(), true),
            Data::Float(number) => self.row.push(&as_typed(*number), true),
            Data::DateTime(moment) => self.row.push(&date_and_time(moment), false),
            other => self.row.push(&other.to_string(), false),
        }
        Ok(ControlFlow::Continue(()))
    }

    fn flush(&mut self) -> Result<ControlFlow<()>, FileError> {
        if self.row.is_empty() { Ok(ControlFlow::Continue(())) } else { (self.visit)(&self.row, 0) }
    }
}

/// Excel keeps 15 digits. What lies beyond them, or beyond nine decimals, is the noise of binary arithmetic.
fn as_typed(number: f64) -> String {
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

/// A damaged workbook can make its parser panic, which must end as a refusal.
fn guarded<T, E: Display>(input: &Input, parse: impl FnOnce() -> Result<T, E>) -> Result<T, FileError> {
    let parsed = catch_unwind(AssertUnwindSafe(parse)).map_err(|_| damaged(input, "broken structure"))?;
    parsed.map_err(|error| damaged(input, error))
}

fn damaged(input: &Input, reason: impl Display) -> FileError {
    input.place().error(say!(
        "the workbook is damaged, too large or locked with a password ({reason}); open it in Excel and save it again",
        "книга пошкоджена, завелика або захищена паролем ({reason}); відкрийте її в Excel і збережіть знову"
    ))
}
