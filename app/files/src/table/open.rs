//! Chooses the delimiter or the sheets under which a file is the table that a reader wants.

use std::ops::ControlFlow;

use dohovir_domain::{Text, say};

use super::column::{Column, Form, Kind};
use super::grid::Table;
use super::header::{Header, column_named};
use super::heading::starts_with_digit;
use super::search;
use crate::format::Format;
use crate::sheets::{self, Row, Sheet};
use crate::vocabulary::senses::{DIGESTS, Sense, TOTALS};
use crate::wording::Wording;
use crate::words::{fold, is, words};
use crate::{FileError, Input, ReadOptions, limits};

impl<'a> Table<'a> {
    /// The file's one table of this form.
    pub fn open(input: &Input, format: Format, options: &'a ReadOptions, form: Form) -> Result<Table<'a>, FileError> {
        let mut tables = Table::all(input, format, options, form)?;
        if tables.len() > 1 {
            return Err(several_sheets(input, tables.iter().filter_map(Table::sheet)));
        }
        tables.pop().ok_or_else(|| not_found(input, format, &form))
    }

    /// Each of the file's tables of this form: at least one. A sheet that says it holds something else is left out.
    pub fn all(
        input: &Input,
        format: Format,
        options: &'a ReadOptions,
        form: Form,
    ) -> Result<Vec<Table<'a>>, FileError> {
        check_flags(input, options, &form)?;
        let mut found = Vec::new();
        for sheet in chosen(input, sheets::of(input, format, options)?, options)? {
            found.extend(search::find(&head(input, &sheet)?, &form, options).map(|header| (sheet, header)));
        }
        if matches!(format, Format::Text(_)) {
            // A comma inside a header can fit as many columns as the true delimiter does. No other stands in headers.
            let merit = |(sheet, header): &(Sheet, Header)| {
                (header.score(), sheet.delimiter() != Some(b','), header.titles.len())
            };
            let best = found.into_iter().rev().max_by_key(merit);
            found = best.into_iter().collect();
        }
        let is_marked = |sheet: &Sheet| {
            form.sheet.zip(sheet.name.as_ref()).is_some_and(|(mark, name)| fold(name).contains(&fold(mark)))
        };
        let has_marked = found.iter().any(|(sheet, _)| is_marked(sheet));
        found.retain(|(sheet, _)| !has_marked || is_marked(sheet));
        let names = || found.iter().filter_map(|(sheet, _)| sheet.name.as_ref());
        // `День 1` is a day, and no zone.
        let is_part = |name: &String| {
            let wording = Wording::of_heading(&options.heeded(name));
            wording.stated().any(|(sense, words)| sense == Sense::Part && !is(&fold(words), "день"))
        };
        if found.len() > 1 && names().any(is_part) {
            return Err(several_sheets(input, names()));
        }
        // A form has sheets for days yet to come, and beside those of days or sites may have one that sums them up.
        let is_digest = |name: &String| words(name).any(|word| is(&word, TOTALS) || is(&word, DIGESTS));
        let go_by_codes = names().all(|name| is_digest(name) || starts_with_digit(name));
        let is_spare = |(sheet, header): &(Sheet, Header)| {
            header.sample.is_none() || go_by_codes && sheet.name.as_ref().is_some_and(is_digest)
        };
        let is_one_of_many = found.len() > 1;
        let has_plain = !found.iter().all(is_spare);
        let (spare, found): (Vec<_>, Vec<_>) = found.into_iter().partition(|one| has_plain && is_spare(one));
        let table = |(sheet, header): (Sheet, Header)| {
            let own = sheet.name.as_ref().filter(|_| is_one_of_many).map(|name| input.in_sheet(name));
            let mut table = Table::new(own.unwrap_or_else(|| input.clone()), format, options, form, sheet, header);
            table.is_one_of_many = is_one_of_many;
            table
        };
        let (others, mut tables): (Vec<Table>, Vec<Table>) =
            found.into_iter().map(table).partition(|table| is_one_of_many && table.holds_something_else());
        match tables.first() {
            Some(first) if !others.is_empty() || !spare.is_empty() => first.note(input.place().note(say!(
                    "these sheets hold other figures or none, and are not read: {names}",
                    "ці аркуші містять інші дані або порожні, тож їх не прочитано: {names}",
                    names = Text::list(
                        others
                            .iter()
                            .filter_map(Table::sheet)
                            .chain(spare.iter().filter_map(|(sheet, _)| sheet.name.as_deref()))
                    )
                ))),
            Some(_) => {}
            None if others.is_empty() => return Err(not_found(input, format, &form)),
            None => tables = others,
        }
        tables.iter().try_for_each(Table::check_header)?;
        Ok(tables)
    }

    fn holds_something_else(&self) -> bool {
        let describes = |column: &&&Column| column.kind == Kind::Number && !column.refuses.is_empty();
        let across = self.header.columns_across();
        let mut judged = self.form.columns.iter().filter(describes).filter_map(|wanted| {
            Some((*wanted, if across.is_empty() { vec![self.find(wanted)?] } else { across.clone() }))
        });
        judged.next().is_some_and(|(wanted, columns)| {
            // Beside a sheet of plans, one of facts is no plan.
            let name = Wording::of_title(self.sheet().unwrap_or_default());
            let is_opposite = name
                .stated()
                .any(|(sense, _)| sense.is_decisive() && sense.answers().iter().any(|it| wanted.prefers.contains(it)));
            is_opposite || self.setting().check_senses(wanted, &columns).is_err()
        })
    }

    fn check_header(&self) -> Result<(), FileError> {
        for named in &self.options.columns {
            let column = column_named(&self.form, &named.name).and_then(|column| self.find(column));
            if !column.is_some_and(|column| self.header.named.contains(&column)) {
                let titles = self.header.titles.iter().filter(|title| !title.is_empty()).take(30);
                return Err(self.input.place().at_row(self.header.row.number).error(say!(
                    "--column names `{header}`, and no one free column has that header or letter; the headers are {titles}",
                    "у --column указано «{header}», але немає єдиного вільного стовпця з таким заголовком чи літерою; є такі заголовки: {titles}",
                    header = named.header,
                    titles = Text::list(titles.map(|title| format!("`{title}`")))
                )));
            }
        }
        self.header.twice.map_or(Ok(()), |(first, second)| Err(self.twins(first, second)))
    }
}

fn several_sheets(input: &Input, names: impl Iterator<Item = impl std::fmt::Display>) -> FileError {
    let names = Text::list(names);
    input.place().error(say!(
        "several sheets hold such a table ({names}); choose one with --sheet",
        "така таблиця є на кількох аркушах ({names}); виберіть один через --sheet"
    ))
}

fn check_flags(input: &Input, options: &ReadOptions, form: &Form) -> Result<(), FileError> {
    if options.layout.is_some() {
        return Err(input.place().error(say!(
            "this command takes no saved layout; give the layout's flags themselves",
            "ця команда не бере збережених налаштувань читання; вкажіть самі параметри"
        )));
    }
    let Some(odd) = options.columns.iter().find(|named| column_named(form, &named.name).is_none()) else {
        return Ok(());
    };
    Err(input.place().error(say!(
        "--column gives `{name}`, and such a table has no column of that name; it may have {names}",
        "у --column указано «{name}», але в такій таблиці немає стовпця з цією назвою; можливі назви: {names}",
        name = odd.name,
        names = Text::list(form.columns.iter().map(|column| column.name()))
    )))
}

/// The sheet that the flag names, or else those that are shown.
fn chosen(input: &Input, mut sheets: Vec<Sheet>, options: &ReadOptions) -> Result<Vec<Sheet>, FileError> {
    let names = Text::list(sheets.iter().filter_map(|sheet| sheet.name.as_ref()));
    let Some(flag) = options.sheet.as_ref().filter(|_| !names.en.is_empty()) else {
        sheets.retain(|sheet| !sheet.is_hidden);
        return Ok(sheets);
    };
    // `А+` and `А-` differ only in what folding leaves out.
    let is_exact = |sheet: &Sheet| sheet.name.as_ref().is_some_and(|name| name.to_lowercase() == flag.to_lowercase());
    let is_like = |sheet: &Sheet| sheet.name.as_ref().is_some_and(|name| fold(name) == fold(flag));
    let has_exact = sheets.iter().any(is_exact);
    sheets.retain(|sheet| if has_exact { is_exact(sheet) } else { is_like(sheet) });
    if sheets.is_empty() {
        return Err(input.place().error(say!(
            "there is no sheet `{flag}`; the workbook has {names}",
            "аркуша «{flag}» немає; у книзі є {names}"
        )));
    }
    Ok(sheets)
}

fn head(input: &Input, sheet: &Sheet) -> Result<Vec<Row>, FileError> {
    let mut rows = Vec::new();
    sheet.scan(input, &mut |row, _| {
        rows.push(row.clone());
        Ok(if rows.len() > limits::TITLE_ROWS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(rows)
}

fn not_found(input: &Input, format: Format, form: &Form) -> FileError {
    if matches!(format, Format::Html(_) | Format::Records(_)) {
        return format.unexpected(input);
    }
    let plain = form.plain;
    input.place().error(say!(
        "no header was found; the table needs a row that names its columns, such as {plain}, or --column for each",
        "не знайдено заголовка; таблиця повинна мати рядок із назвами стовпців, наприклад {plain}, або --column для кожного"
    ))
}
