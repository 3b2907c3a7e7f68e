use std::str::FromStr;

use clap::ValueEnum;
use dohovir_domain::{Day, Eic, Iban, Invalid, Month, Name, say};
use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

/// What a file leaves open, as the flags of the same names settle it.
#[derive(Clone, Default, Debug, PartialEq)]
pub struct ReadOptions {
    pub unit: Option<Unit>,
    pub date_order: Option<DateOrder>,
    pub decimal: Option<DecimalMark>,
    pub hour_label: Option<HourLabel>,
    pub round: bool,
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<String>,
    pub month: Option<Month>,
    pub date: Option<Day>,
    pub year: Option<i32>,
    pub site: Option<Eic>,
    pub time_zone: Option<TimeZone>,
    pub money: Option<MoneyUnit>,
    pub iban: Option<Iban>,
    pub columns: Vec<NamedColumn>,
    /// Words that say nothing of the file's figures.
    pub ignored: Vec<String>,
    /// The name of saved flags that have yet to be looked up.
    pub layout: Option<Name>,
    pub wanted: Wanted,
}

impl ReadOptions {
    /// Takes from `saved` what these leave open.
    pub fn over(self, saved: ReadOptions) -> ReadOptions {
        let kept = saved.columns.into_iter().filter(|old| self.columns.iter().all(|new| new.name != old.name));
        ReadOptions {
            unit: self.unit.or(saved.unit),
            date_order: self.date_order.or(saved.date_order),
            decimal: self.decimal.or(saved.decimal),
            hour_label: self.hour_label.or(saved.hour_label),
            round: self.round || saved.round,
            encoding: self.encoding.or(saved.encoding),
            sheet: self.sheet.or(saved.sheet),
            site: self.site.or(saved.site),
            time_zone: self.time_zone.or(saved.time_zone),
            money: self.money.or(saved.money),
            iban: self.iban.or(saved.iban),
            columns: kept.chain(self.columns.clone()).collect(),
            ignored: [self.ignored, saved.ignored].concat(),
            layout: None,
            ..self
        }
    }

    /// A text of the file without the words that are to be ignored.
    pub(crate) fn heeded(&self, text: &str) -> String {
        let without = |text: String, words: &String| text.replace(&words.to_lowercase(), " ");
        let mut ignored = self.ignored.iter().filter(|words| !words.is_empty()).peekable();
        if ignored.peek().is_none() { text.to_owned() } else { ignored.fold(text.to_lowercase(), without) }
    }
}

/// Which volumes a command is after.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wanted {
    #[default]
    Any,
    Metered,
    Planned,
}

/// `kwh=Разом` or `kwh=F`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
pub struct NamedColumn {
    /// What the plain file calls it.
    pub name: String,
    /// Its header in this file, or its letters.
    pub header: String,
}

impl FromStr for NamedColumn {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<NamedColumn, Invalid> {
        let sides = text.split_once('=').map(|(name, header)| (name.trim(), header.trim()));
        let (name, header) =
            sides.filter(|(name, header)| !name.is_empty() && !header.is_empty()).ok_or_else(|| {
                Invalid(say!(
                    "write what the column holds, `=`, and its header or its letter, as in kwh=F",
                    "вкажіть, що містить стовпець, знак «=» і його заголовок або літеру, наприклад kwh=F"
                ))
            })?;
        Ok(NamedColumn { name: name.to_lowercase(), header: header.into() })
    }
}

impl TryFrom<String> for NamedColumn {
    type Error = Invalid;

    fn try_from(text: String) -> Result<NamedColumn, Invalid> {
        text.parse()
    }
}

impl From<NamedColumn> for String {
    fn from(NamedColumn { name, header }: NamedColumn) -> String {
        format!("{name}={header}")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum TimeZone {
    Kyiv,
    Cet,
    Utc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum MoneyUnit {
    #[value(alias = "uah")]
    Hryvnias,
    Kopecks,
    Thousands,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Wh,
    #[value(alias = "uah/kwh")]
    Kwh,
    #[value(alias = "uah/mwh")]
    Mwh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    #[value(alias = "day-first")]
    Dmy,
    #[value(alias = "month-first")]
    Mdy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ".", alias = "dot")]
    Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum HourLabel {
    Start,
    End,
}
