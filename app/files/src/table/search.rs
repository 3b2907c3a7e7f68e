//! Finds a table's header among its first rows.

use super::column::{Form, Kind};
use super::header::Header;
use super::heading::{self, starts_with_digit};
use crate::sheets::Row;
use crate::units::Units;
use crate::words::{fold, month_number};
use crate::{ReadOptions, date, number};

/// How many rows a header may have above its main one, and below it.
const FURTHER_ROWS: usize = 3;

/// The row of `head` that names most of the form's columns, if it names two, with the rows that go with it.
pub fn find(head: &[Row], form: &Form, options: &ReadOptions) -> Option<Header> {
    let alone = |(index, row)| (index, Header::of(row, heading::join(None, &[row], 0), form, options));
    let candidates = head.iter().enumerate().filter(|(_, row)| may_be_header(row)).map(alone);
    let (index, main) = candidates.rev().max_by_key(|(_, header)| header.score())?;
    let (above, [row, below @ ..]) = head.split_at(index) else { return None };

    let mut rows = vec![row];
    for upper in above.iter().rev().take(FURTHER_ROWS) {
        if !rows.first().is_some_and(|top| heading::is_upper(upper, top, below)) {
            break;
        }
        rows.insert(0, upper);
    }
    let uppers = rows.len() - 1;
    let caption =
        above.iter().rev().nth(uppers).filter(|one| rows.first().is_some_and(|top| heading::is_of_captions(one, top)));
    let is_numbers = |lower: &Row| heading::counts_columns(lower, row);
    let lowers = below.iter().take(FURTHER_ROWS).take_while(|lower| is_numbers(lower) || goes_on_in(&main, lower));
    rows.extend(lowers.clone().filter(|lower| !is_numbers(lower)));

    let mut header = Header::of(row, heading::join(caption, &rows, uppers), form, options);
    let has_time = |time: &str| time.contains(|sign| ('1'..='9').contains(&sign));
    let stamps = |dates: usize| below.iter().any(|row| has_time(date::split_time(row.cell(dates)).1));
    // Stamps under `time` or `Час` give the day too.
    let is_stamp = |cell: &str| cell.contains(':') && date::Candidates::of(cell, None).any().is_some();
    if let Some(days) = form.across_from.filter(|days| header.position(days).is_none()) {
        let holds_stamps = |column: usize| below.iter().any(|row| is_stamp(row.cell(column))) && stamps(column);
        let found = header.found.iter_mut().find(|(known, column)| known.kind == Kind::Code && holds_stamps(*column));
        found.into_iter().for_each(|(known, _)| *known = days);
    }
    let dates = form.across_from.and_then(|days| header.position(days));
    (header.score() >= 2).then(|| Header {
        last_row: lowers.clone().last().unwrap_or(row).number,
        further: rows
            .iter()
            .copied()
            .chain(lowers.clone())
            .filter(|other| other.number != row.number)
            .cloned()
            .collect(),
        above: above.iter().map(|row| row.filled().collect::<Vec<_>>().join(" ")).collect(),
        sample: below.get(lowers.clone().count()).cloned(),
        is_stamped: dates.is_some_and(stamps),
        ..header
    })
}

/// Whether a row below holds units or sub-headings, and no data.
fn goes_on_in(header: &Header, row: &Row) -> bool {
    let is_key = |cell: &str| cell.contains(|sign: char| sign.is_ascii_digit()) || month_number(&fold(cell)).is_some();
    let mut keys = header.found.iter().filter(|(column, _)| matches!(column.kind, Kind::Code | Kind::Date));
    let is_number = |cell: &str| number::Candidates::of(number::split_unit(cell).0).any().is_some();
    let numbers = header.columns_of(Kind::Number);
    let first = header.row.cells().position(|cell| !cell.is_empty()).unwrap_or_default();
    let is_subheading = |(column, cell): (usize, &str)| {
        let heads = numbers.contains(&column) || column > first && header.row.cell(column).is_empty();
        cell.contains(char::is_alphabetic) && !is_number(cell) && (heads || Units::of(cell).is_bare())
    };
    // Feeders and zones may go by small numbers.
    let is_figure = |cell: &str| is_number(cell) && cell.len() > 1;
    !keys.any(|(_, column)| is_key(row.cell(*column)))
        && !row.filled().any(is_figure)
        && row.cells().enumerate().any(is_subheading)
}

/// Spares most rows of data the search through the vocabulary.
fn may_be_header(row: &Row) -> bool {
    let is_month = |cell: &str| date::month(cell).is_some() || cell.ends_with("-01");
    let names = row.filled().filter(|cell| !starts_with_digit(cell)).count();
    row.width() >= 23 || names >= 2 || names == 1 && row.filled().any(is_month)
}
