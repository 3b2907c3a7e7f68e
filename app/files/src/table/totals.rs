//! The rows of a table that are not data: totals, which are checked, and remarks.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use dohovir_domain::{Text, say};
use rust_decimal::Decimal;

use super::column::Kind;
use super::grid::Table;
use super::heading::starts_with_digit;
use super::record::Record;
use crate::sheets::Row;
use crate::vocabulary::senses::{SUMMARIES, TOTALS};
use crate::words::{is, words};
use crate::{FileError, date};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Data,
    Totals,
    /// A signature, an average, a balance.
    Remark,
    /// The header again, as on each printed page.
    Header,
}

pub fn role(table: &Table, row: &Row) -> Role {
    let anchors = || table.anchors.iter().map(|column| row.cell(*column));
    // A whole row is data even if its contract or its payer is called `Total`.
    let is_key = |cell: &str| {
        starts_with_digit(cell) || date::month(cell).is_some() || date::Candidates::of(cell, None).any().is_some()
    };
    if !table.anchors.is_empty() && anchors().all(|cell| is_key(cell) && !is_subtotal(cell)) {
        return Role::Data;
    }
    if table.header.repeats_in(row) {
        return Role::Header;
    }
    let numbers =
        table.header.columns_of(Kind::Number).into_iter().filter(|column| has_digit(row.cell(*column))).count();
    let (filled, has_key) = (row.filled().count(), anchors().any(starts_with_digit));
    let label = row.filled().find(|cell| !starts_with_digit(cell)).and_then(|cell| words(cell).next());
    match label {
        _ if numbers > 0 && row.filled().any(is_subtotal) => Role::Totals,
        Some(word) if is(&word, TOTALS) && numbers > 0 => Role::Totals,
        Some(word) if is(&word, TOTALS) || is(&word, SUMMARIES) => Role::Remark,
        _ if numbers == filled && table.form.adds_up => Role::Totals,
        _ if numbers == 0 && filled <= 3 && !has_key && row.filled().next().is_some_and(is_prose) => Role::Remark,
        _ => Role::Data,
    }
}

/// Excel calls a group's subtotal by the group: `62Z… Підсумок`.
fn is_subtotal(cell: &str) -> bool {
    let last = cell.rsplit_once(' ').filter(|(_, last)| last.starts_with(char::is_alphabetic));
    last.is_some_and(|(_, last)| words(last).any(|word| is(&word, TOTALS)))
}

pub(super) fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
}

fn is_prose(cell: &str) -> bool {
    !starts_with_digit(cell) && (cell.contains([' ', ':', '#']) || !has_digit(cell))
}

/// Whether `total` is `sum`, to the digits that it shows.
pub fn agrees(total: Decimal, sum: Decimal) -> bool {
    let half_of_last_digit = Decimal::new(5, total.scale().min(6) + 1);
    total.checked_sub(sum).is_some_and(|gap| gap.abs() <= half_of_last_digit)
}

pub fn mismatch(total: Decimal, sum: Decimal) -> Text {
    say!(
        "the total is {total}, but the values add up to {sum}; a value is missing or was changed",
        "підсумок дорівнює {total}, а сума значень — {sum}; якесь значення пропущено або змінено"
    )
}

#[derive(Clone, Default)]
struct Sums {
    whole: Decimal,
    /// The whole as it stood at each of the latest totals, since a total may cover a day, a site or a page.
    marks: VecDeque<Decimal>,
    least_and_most: Option<(Decimal, Decimal)>,
}

impl Sums {
    const MARKS: usize = 800;

    fn add(&mut self, value: Decimal) {
        self.whole = self.whole.saturating_add(value);
        let (least, most) = self.least_and_most.unwrap_or((value, value));
        self.least_and_most = Some((least.min(value), most.max(value)));
    }

    fn since(&self, mark: Option<&Decimal>) -> Decimal {
        self.whole.saturating_sub(mark.copied().unwrap_or_default())
    }

    fn allow(&self, total: Decimal, adds_up: bool) -> bool {
        let marks = self.marks.iter().map(Some).chain([None]);
        // Under prices, a total is as often an average.
        let is_average = self.least_and_most.is_some_and(|(least, most)| (least..=most).contains(&total));
        marks.into_iter().any(|mark| agrees(total, self.since(mark))) || (is_average && !adds_up)
    }
}

pub fn check(table: &Table) -> Result<(), FileError> {
    let columns = table.header.columns_of(Kind::Number);
    let mut sums = vec![Sums::default(); columns.len()];
    let mut on_top: Option<Row> = None;
    let mut has_data = false;
    let check_row = |row: &Row, sums: &mut [Sums]| {
        let record = Record { table, row };
        for (column, sums) in columns.iter().zip(sums).filter(|(column, _)| record.has_total(**column)) {
            let total = record.measure(*column)?.0;
            if !sums.allow(total, table.form.adds_up) {
                return Err(record.at(*column).error(mismatch(total, sums.since(sums.marks.front()))));
            }
            sums.marks.push_front(sums.whole);
            sums.marks.truncate(Sums::MARKS);
        }
        Ok(())
    };
    table.body(&mut |row, _| {
        let record = Record { table, row };
        match role(table, row) {
            Role::Data => {
                has_data = true;
                for (column, sums) in columns.iter().zip(&mut sums).filter(|(column, _)| !record.is_blank(**column)) {
                    sums.add(record.measure(*column)?.0);
                }
            }
            Role::Totals if !has_data => on_top = Some(row.clone()),
            Role::Totals => check_row(row, &mut sums)?,
            Role::Remark | Role::Header => {}
        }
        Ok(ControlFlow::Continue(()))
    })?;
    on_top.map_or(Ok(()), |row| check_row(&row, &mut sums))
}
