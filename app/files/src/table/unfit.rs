//! The refusals of a table that lacks a column, has it twice, or is titled as something else.

use dohovir_domain::{Text, say};

use super::column::Column;
use super::grid::Table;
use super::heading::letters;
use super::setting::objection;
use crate::FileError;
use crate::wording::Wording;

impl Table<'_> {
    pub fn need(&self, column: &Column) -> Result<usize, FileError> {
        self.find(column).ok_or_else(|| self.lacks(column, None))
    }

    /// The refusal of a table without a column, for which a flag may stand in.
    pub fn lacks(&self, column: &Column, flag: Option<&str>) -> FileError {
        let (name, plain) = (column.name(), self.form.plain);
        let across = self.header.columns_across();
        let is_free = |index: &usize| !self.header.is_known(*index) && !across.contains(index);
        let free = || {
            (0..)
                .zip(&self.header.titles)
                .filter(|(_, title)| !title.is_empty())
                .map(|(index, _)| index)
                .filter(is_free)
        };
        let has_unit = |index: &usize| self.header.units.get(*index).is_some_and(|units| units.energy.is_some());
        for index in free().filter(has_unit) {
            let wording =
                self.header.headings.get(index).map(|heading| heading.wording(self.options)).unwrap_or_default();
            if let Some((sense, words)) = wording.states(column.refuses) {
                let why = objection(sense, words, column);
                return self
                    .at_header(index)
                    .error(say!("there is no column `{name}`: {why}", "немає стовпця «{name}»: {why:#}"));
            }
        }
        let advice = match flag {
            Some(flag) => say!(
                "there is no column `{name}`; add it, name it with --column {name}=HEADER, or give it for the whole file with {flag}",
                "немає стовпця «{name}»; додайте його, назвіть через --column {name}=ЗАГОЛОВОК або вкажіть значення для всього файлу через {flag}"
            ),
            None => say!(
                "there is no column `{name}`; the header should be like {plain}, or --column {name}=HEADER should name it",
                "немає стовпця «{name}»; заголовок має бути на зразок {plain}, або назвіть стовпець через --column {name}=ЗАГОЛОВОК"
            ),
        };
        let titles: Vec<String> =
            free().map(|index| self.header.title(index)).take(12).map(|title| format!("`{title}`")).collect();
        let place = self.input.place().at_row(self.header.row.number);
        if titles.is_empty() {
            return place.error(advice);
        }
        let titles = Text::list(titles);
        place.error(say!(
            "{advice}. These headers are not understood: {titles}",
            "{advice:#}. Ці заголовки не розпізнано: {titles}"
        ))
    }

    /// The refusal of two columns of which only one can be read.
    pub fn twins(&self, first: usize, second: usize) -> FileError {
        let name = self.header.found.iter().find(|(_, index)| *index == first).map_or("", |(wanted, _)| wanted.name());
        let (title, one, other) = (self.header.title(first), letters(first), letters(second));
        self.at_header(second).error(say!(
            "this column and `{title}` may both be `{name}`; remove or rename one, or choose with --column {name}={one} or --column {name}={other}",
            "і цей стовпець, і «{title}» можуть означати «{name}»; вилучіть чи перейменуйте зайвий або виберіть через --column {name}={one} чи --column {name}={other}"
        ))
    }

    /// Refuses a table whose titles say that its figures are something other than `wanted`.
    pub fn check_titles(&self, wanted: &Column) -> Result<(), FileError> {
        self.header.above.iter().try_for_each(|title| {
            let wording = Wording::of_title(&self.options.heeded(title));
            let stated = wording.states(wanted.refuses);
            stated.map_or(Ok(()), |(sense, words)| Err(self.input.place().error(objection(sense, words, wanted))))
        })
    }
}
