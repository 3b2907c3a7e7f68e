//! The remarks under a table's rows, which describe it as its titles do.

use dohovir_domain::say;

use super::description::Description;
use super::grid::Table;
use super::heading::starts_with_digit;
use super::setting::Setting;
use crate::FileError;
use crate::clock::Clock;
use crate::options::Unit;
use crate::units::{Currency, Measure, Units};

impl Table<'_> {
    /// Refuses a table that would have been read otherwise, had a footnote stood above it.
    pub(super) fn check_footnotes(&self) -> Result<(), FileError> {
        let captions = self.captions.borrow();
        let Some(read) = captions.described.as_deref() else { return Ok(()) };
        let scale = |units: &Units| (units.energy, units.currency.unwrap_or(Currency::Hryvnia));
        // A row that starts with a day or a site is one of data with no values.
        let is_dated =
            |text: &str| starts_with_digit(text) && text.chars().take(4).filter(char::is_ascii_digit).count() > 1;
        // A header with another unit starts a block that has no rows.
        let keys = self.header.row.cells().take(read.columns.first().copied().unwrap_or_default());
        let keys = keys.filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" ");
        let is_header =
            |text: &str| !keys.is_empty() && text.strip_prefix(&keys).is_some_and(|rest| Units::of(rest).is_bare());
        for footnote in captions.footnotes().filter(|footnote| !is_dated(&footnote.text) && !is_header(&footnote.text))
        {
            let (text, place) = (&footnote.text, self.input.place().at_row(footnote.row));
            let mut header = self.header.clone();
            header.above.push(text.clone());
            let setting = Setting { header: &header, ..self.setting() };
            let again =
                Description::of(setting, read.wanted, read.columns.clone(), read.measure, self.implied_currency)?;
            let is_other = |own: Clock| {
                !Clock::named_in(&self.options.heeded(text)).is_ok_and(|named| named.is_none_or(|it| it == own))
            };
            if self.options.time_zone.is_none() && self.clock.get().is_some_and(is_other) {
                return Err(place.invalid(crate::clock::unclear(text)));
            }
            let (energy, currency) = scale(&again.units);
            let is_usual = read.units.energy.is_none() && (read.measure != Measure::Price || energy == Some(Unit::Mwh));
            if currency != scale(&read.units).1 || energy != read.units.energy && !is_usual {
                return Err(place.error(say!(
                    "`{text}` under the rows names another unit than they are read in; say which is right with --unit or --money",
                    "«{text}» під рядками називає іншу одиницю, ніж та, у якій їх прочитано; вкажіть правильну через --unit або --money"
                )));
            }
        }
        Ok(())
    }
}
