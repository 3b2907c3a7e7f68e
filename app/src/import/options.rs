use clap::{Args, ValueEnum};
use dohovir_domain::{Day, Eic, Month};
use encoding_rs::Encoding;

/// The flags that settle what a file leaves open.
#[derive(Args, Clone, Default, Debug)]
pub struct ReadOptions {
    /// The unit of volumes, or what prices are per, where the file does not say
    #[arg(long, value_enum, ignore_case = true)]
    pub unit: Option<Unit>,
    /// Whether 01/02/2024 has the day or the month first
    #[arg(long, value_enum, ignore_case = true, value_name = "ORDER")]
    pub date_order: Option<DateOrder>,
    /// The decimal mark, which tells whether 1,234 is a little over one or over a thousand
    #[arg(long, value_enum, ignore_case = true, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
    /// Whether 01:00 names the hour that ends or that starts then; with `start`, hours count from 0
    #[arg(long, value_enum, ignore_case = true, value_name = "EDGE")]
    pub hour_label: Option<HourLabel>,
    /// Round each volume of a table to 0.001 kWh, instead of refusing a finer one
    #[arg(long)]
    pub round: bool,
    /// The encoding of a text file, such as windows-1251, cp866 or koi8-u
    #[arg(long, value_parser = encoding, value_name = "NAME")]
    pub encoding: Option<&'static Encoding>,
    /// The sheet of a workbook to read
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// The month of a file that does not name it
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
    /// The day of a file that does not name it
    #[arg(long)]
    pub date: Option<Day>,
    /// The year of layouts 30817 and 30917, or of months that have none
    #[arg(long, value_parser = clap::value_parser!(i32).range(2000..2100))]
    pub year: Option<i32>,
    /// The site of a file that does not name it
    #[arg(long, value_name = "EIC")]
    pub site: Option<Eic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Unit {
    Wh,
    #[value(alias = "uah/kwh")]
    Kwh,
    #[value(alias = "uah/mwh")]
    Mwh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DateOrder {
    #[value(alias = "day-first")]
    Dmy,
    #[value(alias = "month-first")]
    Mdy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ".", alias = "dot")]
    Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum HourLabel {
    Start,
    End,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("try utf-8, utf-16le, windows-1251, cp866 or koi8-u")
}
