use clap::ValueEnum;
use dohovir_domain::{Day, Eic, Month};
use encoding_rs::Encoding;
use serde::Deserialize;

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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Wh,
    #[value(alias = "uah/kwh")]
    Kwh,
    #[value(alias = "uah/mwh")]
    Mwh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    #[value(alias = "day-first")]
    Dmy,
    #[value(alias = "month-first")]
    Mdy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ".", alias = "dot")]
    Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum HourLabel {
    Start,
    End,
}
