//! The rows of text between a table's blocks of data.

use std::collections::VecDeque;
use std::rc::Rc;

use dohovir_domain::say;

use super::description::Description;
use super::setting::Setting;
use crate::clock::Clock;
use crate::options::Unit;
use crate::sheets::Row;
use crate::units::{Currency, Measure, Units};
use crate::wording::Wording;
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
    /// What the values are read as.
    pub described: Option<Rc<Description>>,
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

    /// Those below the last row of data.
    pub fn footnotes(&self) -> impl Iterator<Item = &Caption> {
        self.after(self.last_data)
    }

    pub fn meet_header(&mut self) {
        let last_data = self.last_data;
        self.rows.iter_mut().take_while(|one| one.row > last_data).for_each(|one| one.heads_block = true);
    }

    /// Refuses values that follow a caption with another unit, clock or meaning.
    pub fn meet_data(&mut self, row: &Row, setting: Setting, clock: Option<Clock>) -> Result<(), FileError> {
        let last_data = std::mem::replace(&mut self.last_data, row.number);
        let Some(Description { units: read, measure, wanted, .. }) = self.described.as_deref() else { return Ok(()) };
        let differs = |caption: &&Caption| {
            let text = setting.options.heeded(&caption.text);
            let named = Units::of_title(&text, *measure);
            let energy = read.energy.or((*measure == Measure::Price).then_some(Unit::Mwh));
            let other_clock = |own: Clock| Clock::named_in(&text).is_ok_and(|named| named.is_some_and(|it| it != own));
            named.energy.zip(energy).is_some_and(|(named, read)| named != read)
                || named.currency.is_some_and(|named| named != read.currency.unwrap_or(Currency::Hryvnia))
                || Wording::of_title(&text).states(wanted.refuses).is_some()
                || setting.options.time_zone.is_none() && clock.is_some_and(other_clock)
        };
        let other = self.after(last_data).find(differs);
        other.map_or(Ok(()), |caption| Err(caption.refusal(setting.input)))
    }
}

impl Caption {
    pub fn refusal(&self, input: &Input) -> FileError {
        input.place().at_row(self.row).error(say!(
            "`{text}` names another site, period, unit or kind of figure than the table is read with; give the rows below it a file or a sheet of their own",
            "«{text}» називає інший об’єкт, період, одиницю чи вид даних, ніж решта таблиці; перенесіть рядки під ним в окремий файл або на окремий аркуш",
            text = self.text
        ))
    }
}
