//! `--out`: a list's tables as a CSV or XLSX file.

use std::path::{Path, PathBuf};

use dohovir_office::Failure;
use dohovir_office::operation::Line;
use dohovir_office::operation::{Cell, Page, Terminal};
use dohovir_papers::excel_date;
use rust_decimal::prelude::ToPrimitive;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

/// A spreadsheet takes a CSV field that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// In signs.
const WIDEST_COLUMN: usize = 60;
const ROOM_FOR_SEPARATORS: usize = 4;

pub fn file(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    if ends(&path, "csv") || ends(&path, "xlsx") { Ok(path) } else { Err("it must end in .csv or .xlsx") }
}

fn ends(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Gives the page that says so.
pub fn save(page: Page, path: &Path, dry_run: bool, terminal: &dyn Terminal) -> Result<Page, Failure> {
    let lines = page.into_lines();
    let bytes = match ends(path, "csv") {
        true => csv(&lines)?,
        false => xlsx(&lines).map_err(|cause| {
            Failure::Fault(format!("{} cannot be made: {cause} Save the list as CSV", path.display()))
        })?,
    };
    if !dry_run {
        terminal.write_document(path, &bytes)?;
    }
    let (mut page, rows) = (Page::default(), lines.iter().filter(|line| matches!(line, Line::Row(_))).count());
    page.say(format!("{} {rows} row(s) to {}.", if dry_run { "Would write" } else { "Wrote" }, path.display()));
    Ok(page)
}

/// As Excel reads it in a Ukrainian locale: a byte-order mark, semicolons, decimal commas and days first.
fn csv(lines: &[Line]) -> Result<Vec<u8>, Failure> {
    let mut writer = csv::WriterBuilder::new();
    writer.delimiter(b';').terminator(csv::Terminator::CRLF).flexible(true);
    let mut writer = writer.from_writer("\u{feff}".as_bytes().to_vec());
    let field = |cell: &Cell| match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) if text.trim_start_matches(' ').starts_with(FORMULA_STARTS) => format!("'{text}"),
        Cell::Text(text) => text.clone(),
        Cell::Number(number) => number.to_string().replace('.', ","),
        Cell::Date(day) => format!("{day:#}"),
    };
    for Line::Header(cells) | Line::Row(cells) | Line::Caption(cells) in lines {
        writer.write_record(cells.iter().map(field)).map_err(Failure::fault)?;
    }
    writer.into_inner().map_err(Failure::fault)
}

fn xlsx(lines: &[Line]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let shown = |pattern: &str| Format::new().set_num_format(pattern);
    let (bold, text, date) = (Format::new().set_bold(), shown("@"), shown("dd.mm.yyyy"));
    let figures = ["0", "#,##0.0", "#,##0.00", "#,##0.000", "#,##0.0000", "#,##0.00000"].map(shown);
    let mut widths: Vec<usize> = Vec::new();
    for (line, row) in lines.iter().zip(0..) {
        let (cells, words) = match line {
            Line::Header(cells) => (cells, &bold),
            Line::Row(cells) | Line::Caption(cells) => (cells, &text),
        };
        if !matches!(line, Line::Caption(_)) {
            widths.resize(widths.len().max(cells.len()), 0);
            widths
                .iter_mut()
                .zip(cells)
                .for_each(|(width, cell)| *width = cell.to_string().chars().count().max(*width));
        }
        for (cell, column) in cells.iter().zip(0..) {
            match cell {
                Cell::Empty => continue,
                Cell::Text(value) => sheet.write_string_with_format(row, column, value, words),
                Cell::Date(day) => sheet.write_datetime_with_format(row, column, excel_date(*day)?, &date),
                Cell::Number(number) => {
                    let format = &figures[(number.scale() as usize).min(figures.len() - 1)];
                    sheet.write_number_with_format(row, column, number.to_f64().unwrap_or_default(), format)
                }
            }?;
        }
    }
    if matches!(lines.first(), Some(Line::Header(_))) {
        sheet.set_freeze_panes(1, 0)?;
    }
    for (signs, column) in widths.into_iter().zip(0..) {
        sheet.set_column_width(column, (signs + ROOM_FOR_SEPARATORS).min(WIDEST_COLUMN) as f64)?;
    }
    workbook.save_to_buffer()
}
