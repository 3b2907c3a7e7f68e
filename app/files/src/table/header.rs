//! Finds a table's header among its first rows, and the meaning of each column.

use dohovir_domain::{Text, say};

use super::across::{self, Across};
use super::date::{self, split_time};
use super::hour::Hour;
use super::row::Row;
use super::unit::Units;
use crate::options::HourLabel;
use crate::words::{fold, rank};

/// A column that a reader looks for.
#[derive(Debug)]
pub struct Column {
    kind: Kind,
    /// Its headers without their units, best first, as [`rank`] takes them. The first is its name in the plain file.
    headers: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It starts with a digit in every row of data: a site, an hour.
    Code,
    /// A day or a month that every row of data has.
    Date,
    Number,
    Text,
}

impl Column {
    pub const fn new(kind: Kind, headers: &'static str) -> Column {
        Column { kind, headers }
    }

    pub const fn headers(&self) -> &'static str {
        self.headers
    }

    pub fn name(&self) -> &'static str {
        self.headers.split('|').next().unwrap_or_default()
    }
}

/// What a reader expects of a table.
#[derive(Clone, Copy)]
pub struct Form {
    /// A header goes to the first of these that it fits.
    pub columns: &'static [&'static Column],
    /// The plain file's header, for messages.
    pub plain: &'static str,
    /// With hours across, the column that the first one is if it has no known header.
    pub across_from: Option<&'static Column>,
    /// Among several sheets, the one to read has this in its name.
    pub sheet: Option<&'static str>,
    /// Its numbers are quantities, whose total is their sum, and not prices.
    pub adds_up: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Header {
    pub row: Row,
    /// The number of the header's last row, which may hold units.
    pub last_row: u64,
    pub titles: Vec<String>,
    pub units: Vec<Units>,
    /// The text of the rows above.
    pub above: Vec<String>,
    found: Vec<(&'static Column, usize)>,
    /// A known column that two headers fit equally well.
    pub twice: Option<(usize, usize)>,
    /// The columns of a table with hours across, in the order of their hours.
    pub hours: Vec<(usize, usize)>,
    /// The columns of a table with days, months or sites across.
    pub across: Vec<(Across, usize)>,
    /// It has periods across that are shorter than an hour.
    pub is_finer: bool,
    /// The dates in its first rows come with times of day.
    pub is_stamped: bool,
}

impl Header {
    /// The row of `head` that names most of the form's columns, if it names two.
    pub fn find(head: &[Row], form: &Form, edge: Option<HourLabel>) -> Option<Header> {
        let alone = |(index, row): (usize, &Row)| (index, Header::of(row, titles(row), form, edge).score());
        let (index, _) = head
            .iter()
            .enumerate()
            .filter(|(_, row)| may_be_header(row))
            .map(alone)
            .rev()
            .max_by_key(|(_, score)| *score)
            .filter(|best| best.1 >= 2)?;
        let (above, [row, below @ ..]) = head.split_at(index) else { return None };
        let mut titles = titles(row);
        let mut last_row = row.number;
        let is_across = !Header::of(row, titles.clone(), form, edge).hours.is_empty();
        // Above hours, `Дата` and `Разом` are often merged over two rows.
        if let Some(upper) = above.last().filter(|upper| is_across && upper.filled().count() > 1) {
            titles.resize(titles.len().max(upper.width()), String::new());
            let blanks = titles.iter_mut().zip(upper.cells()).filter(|(title, _)| title.is_empty());
            blanks.for_each(|(title, cell)| cell.clone_into(title));
        }
        let mut header = Header::of(row, titles, form, edge);
        for lower in below.iter().take(2).take_while(|lower| is_of_units(lower) || counts_columns(lower, row)) {
            last_row = lower.number;
            for (units, cell) in header.units.iter_mut().zip(lower.cells()) {
                let named = Units::of(cell);
                units.energy = units.energy.or(named.energy);
                units.currency = units.currency.or(named.currency);
                units.with_vat |= named.with_vat;
                units.without_vat |= named.without_vat;
            }
        }
        let above = above.iter().map(|row| row.filled().collect::<Vec<_>>().join(" ")).collect();
        let has_time = |time: &str| time.contains(|sign| ('1'..='9').contains(&sign));
        let dates = form.across_from.and_then(|days| header.position(days));
        let is_stamped = dates.is_some_and(|dates| below.iter().any(|row| has_time(split_time(row.cell(dates)).1)));
        Some(Header { last_row, above, is_stamped, ..header })
    }

    fn of(row: &Row, titles: Vec<String>, form: &Form, edge: Option<HourLabel>) -> Header {
        let units: Vec<Units> = titles.iter().map(|title| Units::of_header(title)).collect();
        let mut header = Header { row: row.clone(), titles, units, ..Header::default() };
        let days = form.across_from.and_then(|_| across::days(&header.titles));
        if form.across_from.is_some() && days.is_none() {
            header.find_hours(edge);
        }
        let keys: Vec<String> = header.units.iter().map(key).collect();
        for column in form.columns {
            let free = keys
                .iter()
                .enumerate()
                .filter(|(index, key)| key.starts_with(char::is_alphabetic) && !header.is_known(*index));
            // Beside a price with VAT may stand the one without.
            let is_gross = |index: usize| !form.adds_up && header.units.get(index).is_some_and(|units| units.with_vat);
            let mut fits: Vec<((bool, usize), usize)> =
                free.filter_map(|(index, key)| Some(((is_gross(index), rank(key, column.headers)?), index))).collect();
            fits.sort_unstable();
            if let [(best, index), rest @ ..] = fits.as_slice() {
                header.found.push((column, *index));
                let rival = rest.first().filter(|(rank, _)| rank == best && header.hours.is_empty());
                header.twice = header.twice.or(rival.map(|(_, other)| (*index, *other)));
            }
        }
        let first_hour = header.hours.iter().map(|(_, column)| *column).min();
        if let Some((days, before)) = form.across_from.zip(first_hour.and_then(|column| column.checked_sub(1)))
            && header.position(days).is_none()
        {
            header.found.retain(|(_, index)| *index != before);
            header.found.push((days, before));
        }
        header.across = match form.across_from {
            _ if header.found.is_empty() || !header.hours.is_empty() => Vec::new(),
            Some(dates) if form.adds_up && days.is_none() => match header.position(dates) {
                Some(_) if header.found.len() > 1 => across::sites(&header.titles),
                _ => across::months(&header.titles).unwrap_or_default(),
            },
            _ => days.unwrap_or_default(),
        };
        header
    }

    pub fn across(&self, column: usize) -> Option<Across> {
        let at = self.across.binary_search_by_key(&column, |(_, index)| *index).ok()?;
        self.across.get(at).map(|(across, _)| *across)
    }

    fn find_hours(&mut self, edge: Option<HourLabel>) {
        let label = |title: &str| Hour::parse(title.split([',', '(']).next().unwrap_or_default().trim(), edge);
        let timed = self.titles.iter().filter(|title| title.contains(":30") || label(title).is_ok()).count();
        let mut hours: Vec<(usize, usize)> = self
            .titles
            .iter()
            .enumerate()
            .filter_map(|(column, title)| Some((label(title).ok()?.number(), column)))
            .collect();
        // After 23:00, 00:00 is the day's end.
        if let [(1, _), .., (23, _), (midnight @ 0, _)] = hours.as_mut_slice() {
            *midnight = 24;
        }
        hours.sort_unstable();
        let mut distinct: Vec<usize> = hours.iter().map(|(hour, _)| *hour).collect();
        distinct.dedup();
        let in_a_run = distinct
            .first()
            .zip(distinct.last())
            .is_some_and(|(first, last)| *first <= 1 && last - first + 1 == distinct.len());
        if in_a_run && distinct.len() >= 23 {
            self.is_finer = timed >= 46;
            self.hours = hours;
        } else {
            self.is_finer = self.titles.iter().filter(|title| title.contains(":30")).count() >= 23;
        }
    }

    pub fn score(&self) -> usize {
        self.found.len() + self.across.len().min(2) + if self.hours.is_empty() && !self.is_finer { 0 } else { 4 }
    }

    pub fn position(&self, column: &Column) -> Option<usize> {
        self.found.iter().find(|(known, _)| known.headers == column.headers).map(|(_, index)| *index)
    }

    /// A column that is not read, though it too fits `column`.
    pub fn rival(&self, column: &Column) -> Option<usize> {
        let fits =
            |(index, units): &(usize, &Units)| !self.is_known(*index) && rank(&key(units), column.headers).is_some();
        self.units.iter().enumerate().find(fits).map(|(index, _)| index)
    }

    pub fn is_known(&self, index: usize) -> bool {
        self.found.iter().any(|(_, known)| *known == index) || self.hours.iter().any(|(_, known)| *known == index)
    }

    pub fn columns_of(&self, kind: Kind) -> Vec<usize> {
        let across = self.hours.iter().map(|(_, index)| *index).chain(self.across.iter().map(|(_, index)| *index));
        let across = across.filter(|_| kind == Kind::Number);
        self.found.iter().filter(|(column, _)| column.kind == kind).map(|(_, index)| *index).chain(across).collect()
    }

    /// A column's header, or its letters if it has none.
    pub fn title(&self, index: usize) -> String {
        let letter = |place: usize| char::from(b'A' + (place % 26) as u8);
        match self.titles.get(index).filter(|title| !title.is_empty()) {
            Some(title) => title.clone(),
            None => (index / 26).checked_sub(1).map(letter).into_iter().chain([letter(index)]).collect(),
        }
    }

    pub fn repeats_in(&self, row: &Row) -> bool {
        row.filled().map(fold).eq(self.row.filled().map(fold))
    }
}

/// Spares most rows of data the search through the vocabulary.
fn may_be_header(row: &Row) -> bool {
    let is_name = |cell: &&str| !cell.starts_with(|sign: char| sign.is_ascii_digit());
    let is_month = |cell: &str| date::month(cell).is_some() || cell.ends_with("-01");
    let names = row.filled().filter(is_name).count();
    row.width() >= 23 || names >= 2 || names == 1 && row.filled().any(is_month)
}

fn titles(row: &Row) -> Vec<String> {
    row.cells().map(|cell| cell.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// What is left of a header without its units. A unit alone stands for a volume or a price.
fn key(units: &Units) -> String {
    match units {
        Units { is_other_energy: true, .. } => String::new(),
        Units { rest, .. } if !rest.is_empty() => rest.clone(),
        Units { currency: Some(_), .. } => fold("uah"),
        Units { energy: Some(_), .. } => fold("kwh"),
        _ => String::new(),
    }
}

fn is_of_units(row: &Row) -> bool {
    let names_a_unit =
        |cell: &str| Some(Units::of(cell)).is_some_and(|units| units.energy.is_some() || units.currency.is_some());
    !row.filled().any(|cell| cell.contains(|sign: char| sign.is_ascii_digit())) && row.filled().any(names_a_unit)
}

/// Official forms number their columns under the header.
fn counts_columns(row: &Row, header: &Row) -> bool {
    let count = row.filled().count();
    count >= header.filled().count().max(3) && row.filled().zip(1..).all(|(cell, place)| cell.parse() == Ok(place))
}

pub fn not_found(form: &Form) -> Text {
    let plain = form.plain;
    say!(
        "no header was found; the table needs a row that names its columns, such as {plain}",
        "не знайдено заголовка; таблиця повинна мати рядок із назвами стовпців, наприклад {plain}"
    )
}
