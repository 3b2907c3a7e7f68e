//! The rows of text between a table's blocks of data.

use std::collections::VecDeque;

use dohovir_domain::say;

use super::row::Row;
use super::unit::{Currency, Units};
use crate::options::Unit;
use crate::{FileError, Input, limits};

/// A row below the header that has no values.
pub struct Caption {
    pub row: u64,
    pub text: String,
    /// The header comes again after it.
    pub heads_block: bool,
}

/// The latest captions.
#[derive(Default)]
pub struct Captions {
    rows: VecDeque<Caption>,
    last_data: u64,
    /// The units that the values are read in, and whether they are prices.
    pub units: Option<(Units, bool)>,
}

impl Captions {
    pub fn add(&mut self, row: &Row) {
        self.rows.truncate(limits::TITLE_ROWS);
        let text = row.filled().collect::<Vec<_>>().join(" ");
        self.rows.push_front(Caption { row: row.number, text, heads_block: false });
    }

    /// Those below a row, the latest first.
    pub fn after(&self, row: u64) -> impl Iterator<Item = &Caption> {
        self.rows.iter().take_while(move |caption| caption.row > row)
    }

    pub fn meet_header(&mut self) {
        let last_data = self.last_data;
        self.rows.iter_mut().take_while(|one| one.row > last_data).for_each(|one| one.heads_block = true);
    }

    /// Refuses values that follow a caption with another unit.
    pub fn meet_data(&mut self, row: &Row, input: &Input) -> Result<(), FileError> {
        let last_data = std::mem::replace(&mut self.last_data, row.number);
        let Some((read, is_price)) = &self.units else { return Ok(()) };
        let differs = |caption: &&Caption| {
            let named = Units::of_title(&caption.text, *is_price);
            let energy = read.energy.or(is_price.then_some(Unit::Mwh));
            named.energy.zip(energy).is_some_and(|(named, read)| named != read)
                || named.currency.is_some_and(|named| named != read.currency.unwrap_or(Currency::Hryvnia))
                || named.with_vat
        };
        let other = self.after(last_data).find(differs);
        other.map_or(Ok(()), |caption| Err(caption.refusal(input)))
    }
}

impl Caption {
    pub fn refusal(&self, input: &Input) -> FileError {
        input.place().at_row(self.row).error(say!(
            "`{text}` names another site, period or unit than the table is read with; give the rows below it a file or a sheet of their own",
            "«{text}» називає інший об’єкт, період чи одиницю, ніж решта таблиці; перенесіть рядки під ним в окремий файл або на окремий аркуш",
            text = self.text
        ))
    }
}
