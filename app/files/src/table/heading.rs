//! A header of several rows, as one heading for each column.
//!
//! A merged cell is told by the blanks that it leaves, since a CSV saved from such a sheet has nothing else.

use crate::ReadOptions;
use crate::sheets::Row;
use crate::wording::Wording;
use crate::words::one_line;

/// All that stands over one column.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// Its cell in the header's main row.
    pub own: String,
    /// Its cells from the top down, each with those that are merged over it.
    pub parts: Vec<String>,
    /// A short caption right above it, which may as well be a title.
    pub caption: Option<String>,
    /// It is one of several under a merged cell, in the main row or below.
    pub is_split: bool,
}

impl Heading {
    pub fn title(&self) -> String {
        self.parts.join(", ")
    }

    pub fn wording(&self, options: &ReadOptions) -> Wording {
        let mut wording = Wording::default();
        self.parts.iter().for_each(|part| wording.add(Wording::of_heading(&options.heeded(part))));
        if let Some(caption) = &self.caption {
            let mut of_caption = Wording::of_heading(&options.heeded(caption));
            of_caption.unknown.clear();
            wording.add(of_caption);
        }
        wording
    }
}

/// The headings that these rows give. `main` is the place among them of the row that names most columns.
pub fn join(caption: Option<&Row>, rows: &[&Row], main: usize) -> Vec<Heading> {
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    let mut headings = vec![Heading::default(); width];
    for (level, row) in rows.iter().enumerate() {
        let is_filled = |rows: &[&Row], column: usize| rows.iter().any(|row| !row.cell(column).is_empty());
        let (down_to_here, below) = rows.split_at(level + 1);
        let mut start = 0;
        for column in 0..width {
            let is_covered = !is_filled(down_to_here, column)
                && is_filled(below, column)
                && column.checked_sub(1).is_some_and(|left| is_filled(below, left));
            start = if is_covered { start } else { column };
            let text = one_line(&row.dated(start));
            let is_split = is_covered && level >= main && !text.is_empty();
            headings.iter_mut().take(column + 1).skip(start).for_each(|heading| heading.is_split |= is_split);
            let Some(heading) = headings.get_mut(column).filter(|_| !text.is_empty()) else { continue };
            if level == main && !is_covered {
                heading.own.clone_from(&text);
            }
            if !heading.parts.contains(&text) {
                heading.parts.push(text);
            }
        }
    }
    let mut above = None;
    for (column, heading) in headings.iter_mut().enumerate() {
        above = caption.map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).or(above);
        heading.caption = above.map(one_line);
    }
    headings
}

/// Whether a row right above the header is a part of it: it names a column of `data` that the header leaves blank.
pub fn is_upper(row: &Row, below: &Row, data: &[Row]) -> bool {
    let (mut filled, first) = (row.cells().enumerate().filter(|(_, cell)| !cell.is_empty()), row.filled().next());
    row.number + 1 == below.number
        && row.filled().count() > 1
        && first.is_some_and(|cell| !cell.ends_with(':'))
        && !row.filled().any(starts_with_digit)
        && filled.any(|(column, _)| {
            below.cell(column).is_empty() && data.iter().take(5).any(|row| !row.cell(column).is_empty())
        })
}

/// Whether a row right above the header has short captions over its columns.
pub fn is_of_captions(row: &Row, below: &Row) -> bool {
    let first_column = below.cells().position(|cell| !cell.is_empty()).unwrap_or_default();
    let is_short = |cell: &str| cell.split_whitespace().count() <= 4 && !cell.ends_with(':');
    row.number + 1 == below.number
        && row.filled().all(is_short)
        && (row.cell(first_column).is_empty() || row.filled().count() >= 3 && !row.filled().any(starts_with_digit))
}

/// Official forms number their columns under the header.
pub fn counts_columns(row: &Row, header: &Row) -> bool {
    let count = row.filled().count();
    count >= header.filled().count().max(3) && row.filled().zip(1..).all(|(cell, place)| cell.parse() == Ok(place))
}

pub fn starts_with_digit(cell: &str) -> bool {
    cell.as_bytes().first().is_some_and(u8::is_ascii_digit)
}

/// A column's letters, as a spreadsheet shows them.
pub fn letters(index: usize) -> String {
    let letter = |place: usize| char::from(b'A' + (place % 26) as u8);
    (index / 26).checked_sub(1).map(letter).into_iter().chain([letter(index)]).collect()
}
