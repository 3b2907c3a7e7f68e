//! Chooses the delimiter or the sheet under which a file is the table that a reader wants.

use std::ops::ControlFlow;

use dohovir_domain::{Text, say};
use encoding_rs::Encoding;

use super::delimited;
use super::header::{self, Form, Header};
use super::row::{Row, Visit};
use super::workbook::Workbook;
use crate::format::Format;
use crate::words::fold;
use crate::{FileError, Input, ReadOptions, limits};

pub enum Source {
    Delimited(&'static Encoding, u8),
    Sheet(Format, String),
}

impl Source {
    pub fn find(
        input: &Input,
        format: Format,
        options: &ReadOptions,
        form: &Form,
    ) -> Result<(Source, Header), FileError> {
        let found = match format {
            Format::Text(encoding) => best_delimiter(input, encoding, options, form)?,
            Format::Xlsx | Format::Xls => only_sheet(input, format, options, form)?,
            other => return Err(other.unexpected(input)),
        };
        found.ok_or_else(|| input.place().error(header::not_found(form)))
    }

    pub fn scan(&self, input: &Input, visit: &mut Visit) -> Result<(), FileError> {
        match self {
            Source::Delimited(encoding, delimiter) => delimited::scan(input, encoding, *delimiter, visit),
            Source::Sheet(format, name) => Workbook::open(input, *format)?.scan(name, visit),
        }
    }
}

fn head(scan: impl FnOnce(&mut Visit) -> Result<(), FileError>) -> Result<Vec<Row>, FileError> {
    let mut rows = Vec::new();
    scan(&mut |row, _| {
        rows.push(row.clone());
        Ok(if rows.len() > limits::TITLE_ROWS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(rows)
}

fn best_delimiter(
    input: &Input,
    encoding: &'static Encoding,
    options: &ReadOptions,
    form: &Form,
) -> Result<Option<(Source, Header)>, FileError> {
    let mut best: Option<(Source, Header)> = None;
    for delimiter in delimited::DELIMITERS {
        let source = Source::Delimited(encoding, delimiter);
        let header = Header::find(&head(|visit| source.scan(input, visit))?, form, options.hour_label);
        // A comma inside one header can fit as many columns as the true delimiter, but gives fewer.
        let merit = |header: &Header| (header.score(), header.titles.len());
        if let Some(header) = header.filter(|header| best.as_ref().is_none_or(|best| merit(header) > merit(&best.1))) {
            best = Some((source, header));
        }
    }
    Ok(best)
}

fn only_sheet(
    input: &Input,
    format: Format,
    options: &ReadOptions,
    form: &Form,
) -> Result<Option<(Source, Header)>, FileError> {
    Workbook::check_size(input, format)?;
    let mut workbook = Workbook::open(input, format)?;
    let sheets = workbook.sheets()?;
    let wanted =
        |(name, shown): &&(String, bool)| options.sheet.as_ref().map_or(*shown, |flag| fold(flag) == fold(name));
    if let Some(flag) = options.sheet.as_ref().filter(|_| !sheets.iter().any(|sheet| wanted(&sheet))) {
        let names = Text::list(sheets.iter().map(|(name, _)| name));
        return Err(input.place().error(say!(
            "there is no sheet `{flag}`; the workbook has {names}",
            "аркуша «{flag}» немає; у книзі є {names}"
        )));
    }
    let mut tables = Vec::new();
    for (name, _) in sheets.iter().filter(wanted) {
        let header = Header::find(&head(|visit| workbook.scan(name, visit))?, form, options.hour_label);
        tables.extend(header.map(|header| (name, header)));
    }
    let is_preferred = |name: &str| form.sheet.is_some_and(|mark| fold(name).contains(&fold(mark)));
    if tables.iter().any(|(name, _)| is_preferred(name)) {
        tables.retain(|(name, _)| is_preferred(name));
    }
    if tables.len() > 1 {
        let names = Text::list(tables.iter().map(|(name, _)| name));
        return Err(input.place().error(say!(
            "several sheets hold such a table ({names}); choose one with --sheet",
            "така таблиця є на кількох аркушах ({names}); виберіть один через --sheet"
        )));
    }
    Ok(tables.pop().map(|(name, header)| (Source::Sheet(format, name.clone()), header)))
}
