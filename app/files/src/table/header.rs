//! A table's header, with the meaning of each column.

use std::cmp::Reverse;

use super::across::{self, Across, Hours};
use super::column::{Column, Form, Kind};
use super::heading::{self, Heading, starts_with_digit};
use crate::ReadOptions;
use crate::clock::Clock;
use crate::options::NamedColumn;
use crate::sheets::Row;
use crate::units::Units;
use crate::vocabulary::senses::Sense;
use crate::words::{fold, rank};

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The row that names most columns.
    pub row: Row,
    /// Its other rows.
    pub further: Vec<Row>,
    pub last_row: u64,
    pub headings: Vec<Heading>,
    /// Each column's heading as one text.
    pub titles: Vec<String>,
    pub units: Vec<Units>,
    /// What each column is known by: its heading or a part of it, folded, and without its units.
    pub keys: Vec<String>,
    /// The text of the rows above.
    pub above: Vec<String>,
    pub found: Vec<(&'static Column, usize)>,
    /// The columns that flags name.
    pub named: Vec<usize>,
    /// A known column that two headers fit equally well.
    pub twice: Option<(usize, usize)>,
    /// The columns of a table with hours across.
    pub hours: Hours,
    /// The columns of a table with days, months or sites across.
    pub across: Vec<(Across, usize)>,
    /// The dates in its first rows come with times of day.
    pub is_stamped: bool,
    /// The first row below it.
    pub sample: Option<Row>,
}

/// How well a heading fits a column. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    is_refused: bool,
    /// It grows with each thing that the column prefers and the heading says.
    merit: Reverse<usize>,
    rank: usize,
}

impl Header {
    pub(super) fn of(row: &Row, headings: Vec<Heading>, form: &Form, options: &ReadOptions) -> Header {
        let titles: Vec<String> = headings.iter().map(Heading::title).collect();
        let units: Vec<Units> = titles.iter().map(|title| Units::of(&options.heeded(title))).collect();
        let keys = headings.iter().zip(&units).map(|(heading, units)| best_key(heading, units, form)).collect();
        let own: Vec<String> = headings.iter().map(|heading| heading.own.clone()).collect();
        let mut header = Header { row: row.clone(), headings, titles, units, keys, ..Header::default() };
        let days = form.across_from.and_then(|_| across::days(&own));
        if form.across_from.is_some() && days.is_none() {
            header.hours = across::hours(&own, options.hour_label);
        }
        options.columns.iter().for_each(|named| header.name(named, form));
        form.columns.iter().for_each(|column| header.choose(column, options));

        let first_hour = header.hours.columns.iter().map(|(_, column)| *column).min();
        if let Some((days, before)) = form.across_from.zip(first_hour.and_then(|column| column.checked_sub(1)))
            && header.position(days).is_none()
        {
            header.found.retain(|(_, index)| *index != before);
            header.found.push((days, before));
        }
        header.across = match form.across_from {
            _ if header.found.is_empty() || first_hour.is_some() => Vec::new(),
            Some(dates) if form.adds_up && days.is_none() => match header.position(dates) {
                Some(_) if header.found.len() > 1 => across::sites(&own),
                _ => across::months(&own).unwrap_or_default(),
            },
            _ => days.unwrap_or_default(),
        };
        // `Обсяг`, merged over the days, is no column of its own.
        let (across, headings) = (&header.across, &header.headings);
        let is_across = |index: usize| across.iter().any(|(_, column)| *column == index);
        let is_covered = |index: usize| headings.get(index).is_some_and(|heading| heading.parts.len() > 1);
        header.found.retain(|(_, index)| !(is_across(*index) && is_covered(*index)));
        header.twice = header.twice.filter(|(first, _)| !is_across(*first));
        header
    }

    /// Takes the column that a flag names by its heading, a part of it, or its letters.
    fn name(&mut self, named: &NamedColumn, form: &Form) {
        let wanted = fold(&named.header);
        let only = |fits: &dyn Fn(&Heading) -> bool| {
            let mut all = (0..).zip(&self.headings).filter(|(_, heading)| fits(heading)).map(|(index, _)| index);
            all.next().filter(|_| all.next().is_none())
        };
        let as_typed = |text: &String| text.to_lowercase() == named.header.to_lowercase();
        let by_letters = || {
            let index = (0..self.headings.len().max(26)).find(|index| fold(&heading::letters(*index)) == wanted);
            index.filter(|index| !starts_with_digit(self.row.cell(*index)))
        };
        let index = only(&|heading| as_typed(&heading.title()))
            .or_else(|| only(&|heading| heading.parts.iter().any(as_typed)))
            .or_else(by_letters)
            .or_else(|| only(&|heading| fold(&heading.title()) == wanted))
            .or_else(|| only(&|heading| heading.parts.iter().any(|part| Units::of(part).rest == wanted)));
        let column = column_named(form, &named.name).filter(|column| self.position(column).is_none());
        if let Some((column, index)) = column.zip(index.filter(|index| !self.named.contains(index))) {
            self.found.push((column, index));
            self.named.push(index);
        }
    }

    fn choose(&mut self, column: &'static Column, options: &ReadOptions) {
        if self.position(column).is_some() {
            return;
        }
        let mut fits = self.fits(column, options);
        fits.sort_unstable();
        if let [(best, index), rest @ ..] = fits.as_slice() {
            self.found.push((column, *index));
            let rival = rest.first().filter(|(fit, _)| fit == best && !fit.is_refused && self.hours.columns.is_empty());
            self.twice = self.twice.or(rival.map(|(_, other)| (*index, *other)));
        }
    }

    /// The free columns whose headings fit.
    fn fits(&self, column: &Column, options: &ReadOptions) -> Vec<(Fit, usize)> {
        let free =
            (0..).zip(&self.keys).filter(|(index, key)| key.starts_with(char::is_alphabetic) && !self.is_known(*index));
        free.filter_map(|(index, key)| Some((self.fit(column, index, rank(key, column.headers())?, options)?, index)))
            .collect()
    }

    fn fit(&self, column: &Column, index: usize, rank: usize, options: &ReadOptions) -> Option<Fit> {
        let heading = self.headings.get(index)?;
        if column.kind != Kind::Number {
            // Beside a time by another clock may stand Kyiv's.
            let is_foreign =
                Clock::named_in(&heading.title()).is_ok_and(|named| named.is_some_and(|it| it != Clock::Kyiv));
            return Some(Fit { is_refused: false, merit: Reverse(usize::from(!is_foreign)), rank });
        }
        let wording = heading.wording(options);
        // Outside a merged heading, a total may be the day's or the year's.
        let counts = |sense: &&Sense| **sense != Sense::Total || heading.is_split;
        let preferred = column.prefers.iter().filter(counts).filter(|sense| wording.has(**sense)).count();
        // Beside kWh, kW is the power and no slip.
        let merit = Reverse(2 * preferred + usize::from(!self.units.get(index)?.is_power));
        Some(Fit { is_refused: wording.states(column.refuses).is_some(), merit, rank })
    }

    /// A column that is not read, though it too fits `column`, and nothing that is said of the two tells them apart.
    pub fn rival(&self, column: &Column, options: &ReadOptions) -> Option<usize> {
        let chosen = self.position(column).filter(|index| !self.named.contains(index))?;
        let own = self.fit(column, chosen, 0, options)?;
        let is_as_good = |(fit, _): &(Fit, usize)| !fit.is_refused && fit.merit <= own.merit;
        self.fits(column, options).into_iter().find(is_as_good).map(|(_, index)| index)
    }

    pub fn across(&self, column: usize) -> Option<Across> {
        let at = self.across.binary_search_by_key(&column, |(_, index)| *index).ok()?;
        self.across.get(at).map(|(across, _)| *across)
    }

    pub fn score(&self) -> usize {
        self.found.len()
            + self.across.len().min(2)
            + if self.hours.columns.is_empty() && !self.hours.is_odd { 0 } else { 4 }
    }

    pub fn position(&self, column: &Column) -> Option<usize> {
        self.found.iter().find(|(known, _)| known.headers() == column.headers()).map(|(_, index)| *index)
    }

    pub fn is_known(&self, index: usize) -> bool {
        self.found.iter().any(|(_, known)| *known == index)
            || self.hours.columns.iter().any(|(_, known)| *known == index)
    }

    /// The columns of hours, days, months or sites.
    pub fn columns_across(&self) -> Vec<usize> {
        self.hours.columns.iter().map(|(_, index)| *index).chain(self.across.iter().map(|(_, index)| *index)).collect()
    }

    pub fn columns_of(&self, kind: Kind) -> Vec<usize> {
        let across = self.columns_across().into_iter().filter(|_| kind == Kind::Number);
        self.found.iter().filter(|(column, _)| column.kind == kind).map(|(_, index)| *index).chain(across).collect()
    }

    /// A column's header, or its letters if it has none.
    pub fn title(&self, index: usize) -> String {
        self.titles.get(index).filter(|title| !title.is_empty()).cloned().unwrap_or_else(|| heading::letters(index))
    }

    pub fn repeats_in(&self, row: &Row) -> bool {
        let folded = |row: &Row| row.filled().map(fold).collect::<Vec<_>>();
        let is_like = |own: &Row| own.filled().count() == row.filled().count() && folded(own) == folded(row);
        is_like(&self.row) || self.further.iter().any(is_like)
    }
}

/// The column of the form that a flag means.
pub fn column_named(form: &Form, name: &str) -> Option<&'static Column> {
    let ranked = form.columns.iter().filter_map(|column| Some((rank(&fold(name), column.headers())?, *column)));
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, column)| column)
}

/// The whole heading, or else its lowest part, that some column has as a header, or failing that as the start of one.
fn best_key(heading: &Heading, units: &Units, form: &Form) -> String {
    if heading.parts.len() < 2 {
        return key(units);
    }
    let parts = heading.parts.iter().rev().map(|part| Units::of(part));
    // A unit alone names a column only if no words do.
    let (bare, worded): (Vec<Units>, Vec<Units>) = parts.partition(|part| part.rest.is_empty());
    let worded: Vec<String> = [units].into_iter().chain(&worded).map(key).collect();
    let headers = || form.columns.iter().flat_map(|column| column.headers().split('|'));
    let is_one = |key: &&String| headers().any(|header| !header.ends_with('*') && fold(header) == **key);
    let starts_one = |key: &&String| headers().any(|header| rank(key, header).is_some());
    let whole = worded.first().filter(starts_one);
    let found = whole.or_else(|| worded.iter().find(is_one)).or_else(|| worded.iter().find(starts_one));
    found.cloned().or_else(|| bare.first().map(key)).unwrap_or_else(|| key(units))
}

/// What is left of a header without its units. A unit alone stands for a volume or a price.
fn key(units: &Units) -> String {
    match units {
        Units { rest, .. } if !rest.is_empty() => rest.clone(),
        Units { currency: Some(_), .. } => fold("uah"),
        Units { energy: Some(_), .. } => fold("kwh"),
        _ => String::new(),
    }
}
