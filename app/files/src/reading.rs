//! How a file was read, for the operator to check.

use std::collections::BTreeMap;

use dohovir_domain::{Text, say};
use schemars::JsonSchema;
use serde::Serialize;

/// How one file, or one sheet of it, was read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(rename = "FileReading")]
pub struct Reading {
    pub file: String,
    /// Such as `CSV`, `XLSX` or `camt`.
    pub format: String,
    pub sheet: Option<String>,
    pub columns: Vec<ReadColumn>,
    /// The headers of the other columns.
    pub not_read: Vec<String>,
    /// The unit that the file's figures were taken to be in.
    pub unit: Option<Text>,
    /// The clock that its hours were taken to be by.
    pub time_zone: Option<Text>,
    pub rows: u64,
    /// The rows that gave nothing, by the reason.
    pub passed_over: BTreeMap<Text, u64>,
    /// As they were understood, in kWh, UAH, UAH/MWh and Kyiv's hours. Only a dry run gives them.
    pub first_rows: Vec<ReadRow>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub struct ReadColumn {
    pub header: String,
    pub read_as: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub struct ReadRow {
    pub row: u64,
    /// Each with what it is, such as `["kwh", "12.5"]`.
    pub values: Vec<[String; 2]>,
}

impl Reading {
    /// How many rows are kept to show.
    pub(crate) const FIRST_ROWS: usize = 5;

    pub(crate) fn of(format: impl Into<String>) -> Reading {
        Reading { format: format.into(), ..Reading::default() }
    }

    pub(crate) fn add_column(&mut self, header: impl Into<String>, read_as: &str) {
        self.columns.push(ReadColumn { header: header.into(), read_as: read_as.into() });
    }

    pub(crate) fn pass_over(&mut self, reason: Text) {
        *self.passed_over.entry(reason).or_default() += 1;
    }

    /// Keeps a row, if it is one of the first.
    pub(crate) fn show(&mut self, row: u64, values: impl FnOnce() -> Vec<(&'static str, String)>) {
        if self.first_rows.len() < Reading::FIRST_ROWS {
            let values = values().into_iter().map(|(name, value)| [name.into(), value]).collect();
            self.first_rows.push(ReadRow { row, values });
        }
    }

    /// All but the first rows, in a sentence or two.
    pub fn words(&self) -> Text {
        let Reading { file, format, rows, .. } = self;
        let pair = |ReadColumn { header, read_as }: &ReadColumn| match header == read_as {
            true => Text::of(header),
            false => say!("`{header}` as {read_as}", "«{header}» як {read_as}"),
        };
        let count = |(reason, count): (&Text, &u64)| say!("{reason} ({count})", "{reason:#} ({count})");
        let listed = |items: Vec<Text>| (!items.is_empty()).then(|| Text::list(items));
        let columns = listed(self.columns.iter().map(pair).collect());
        let not_read = listed(self.not_read.iter().map(Text::of).collect());
        let passed_over = listed(self.passed_over.iter().map(count).collect());
        let parts = [
            Some(say!("Read {file} as {format}", "Файл {file} прочитано як {format}")),
            self.sheet.as_ref().map(|sheet| say!("sheet `{sheet}`", "аркуш «{sheet}»")),
            Some(say!("{rows} row(s)", "рядків: {rows}")),
            columns.map(|columns| say!("columns {columns}", "стовпці: {columns:#}")),
            self.unit.as_ref().map(|unit| say!("in {unit}", "одиниця: {unit:#}")),
            self.time_zone.as_ref().map(|zone| say!("hours by {zone}", "години: {zone:#}")),
            not_read.map(|headers| say!("not read: {headers}", "не прочитано: {headers:#}")),
            passed_over.map(|rows| say!("rows passed over: {rows}", "пропущені рядки: {rows:#}")),
        ];
        let all = Text::join(parts.iter().flatten(), "; ");
        say!("{all}.", "{all:#}.")
    }
}

impl ReadRow {
    pub fn words(&self) -> Text {
        let values = self.values.iter().filter(|[_, value]| !value.is_empty());
        let (row, values) = (self.row, Text::list(values.map(|[name, value]| format!("{name} {value}"))));
        say!("Row {row}: {values}", "Рядок {row}: {values}")
    }
}
