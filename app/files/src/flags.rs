//! The flags that settle what a file leaves open. Each kind of file has those that can apply to it.

use clap::Args;
use dohovir_domain::{Day, Eic, Iban, Month, Name};
use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use super::options::{DateOrder, DecimalMark, HourLabel, MoneyUnit, NamedColumn, ReadOptions, TimeZone, Unit};

/// Their heading in a command's help.
pub const READING_FILES: &str = "Reading files";

/// For any table.
#[derive(Args, Default, Deserialize)]
pub struct TableFlags {
    /// The encoding of a text file, such as windows-1251, cp866 or koi8-u
    #[arg(long, value_parser = checked::<Charset>, value_name = "NAME", help_heading = READING_FILES)]
    encoding: Option<Charset>,
    /// The sheet of a workbook to read
    #[arg(long, value_name = "NAME", help_heading = READING_FILES)]
    sheet: Option<String>,
    /// Whether 01/02/2024 has the day or the month first
    #[arg(long, value_enum, ignore_case = true, value_name = "ORDER", help_heading = READING_FILES)]
    date_order: Option<DateOrder>,
    /// Which column holds what, by its header or its letter: kwh=Разом, date=B. Can be repeated
    #[arg(long, value_name = "NAME=HEADER", help_heading = READING_FILES)]
    #[serde(default)]
    column: Vec<NamedColumn>,
    /// Words of a title, a name, a header or a cell that say nothing of the file's figures. Can be repeated
    #[arg(long, value_name = "WORDS", help_heading = READING_FILES)]
    #[serde(default)]
    ignore: Vec<String>,
    /// Flags that were saved with `layout save`. A flag that is given here overrules its like
    #[arg(long, value_name = "NAME", help_heading = READING_FILES)]
    layout: Option<Name>,
}

/// For a table with sums of money.
#[derive(Args, Default, Deserialize)]
pub struct FigureFlags {
    #[command(flatten)]
    #[serde(flatten)]
    numbers: NumberFlags,
    /// What the sums are in, where the file does not say
    #[arg(long, value_enum, ignore_case = true, value_name = "UNIT", help_heading = READING_FILES)]
    money: Option<MoneyUnit>,
    /// The supplier's account, for a statement that does not name it
    #[arg(long, help_heading = READING_FILES)]
    iban: Option<Iban>,
}

#[derive(Args, Default, Deserialize)]
struct NumberFlags {
    #[command(flatten)]
    #[serde(flatten)]
    table: TableFlags,
    /// The decimal mark, which tells whether 1,234 is a little over one or over a thousand
    #[arg(long, value_enum, ignore_case = true, value_name = "MARK", help_heading = READING_FILES)]
    decimal: Option<DecimalMark>,
}

/// For a table with volumes or prices.
#[derive(Args, Default, Deserialize)]
pub struct UnitFlags {
    #[command(flatten)]
    #[serde(flatten)]
    numbers: NumberFlags,
    /// The unit of volumes, or what prices are per, where the file does not say
    #[arg(long, value_enum, ignore_case = true, help_heading = READING_FILES)]
    unit: Option<Unit>,
}

/// For a table of values by the month.
#[derive(Args, Default, Deserialize)]
pub struct MonthFlags {
    #[command(flatten)]
    #[serde(flatten)]
    units: UnitFlags,
    /// The month of a file that does not name it
    #[arg(long, value_name = "YYYY-MM", help_heading = READING_FILES)]
    month: Option<Month>,
    /// The year of months that have none, or of layouts 30817 and 30917
    #[arg(long, value_parser = checked::<Year>, help_heading = READING_FILES)]
    year: Option<Year>,
}

/// For a table of values by the hour.
#[derive(Args, Default, Deserialize)]
pub struct HourFlags {
    #[command(flatten)]
    #[serde(flatten)]
    months: MonthFlags,
    /// The day of a file that does not name it
    #[arg(long, help_heading = READING_FILES)]
    date: Option<Day>,
    /// Whether 01:00 names the hour that ends or that starts then; with `start`, hours count from 0
    #[arg(long, value_enum, ignore_case = true, value_name = "EDGE", help_heading = READING_FILES)]
    hour_label: Option<HourLabel>,
    /// The clock that the file's hours are by; cet follows summer time
    #[arg(long, value_enum, ignore_case = true, value_name = "ZONE", help_heading = READING_FILES)]
    time_zone: Option<TimeZone>,
}

/// Adds what a table of volumes needs.
#[derive(Args, Default, Deserialize)]
pub struct VolumeFlags<Table: FileFlags> {
    #[command(flatten)]
    #[serde(flatten)]
    table: Table,
    /// Round each volume of a table to 0.001 kWh, instead of refusing a finer one
    #[arg(long, help_heading = READING_FILES)]
    round: bool,
}

/// Adds what a table of sites' volumes needs.
#[derive(Args, Default, Deserialize)]
pub struct SiteFlags<Table: FileFlags> {
    #[command(flatten)]
    #[serde(flatten)]
    volumes: VolumeFlags<Table>,
    /// The site of a file that does not name it
    #[arg(long, value_name = "EIC", help_heading = READING_FILES)]
    site: Option<Eic>,
}

/// What is the same from one file of a sender to the next: any flag but those that give a file's period.
#[derive(Args, Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct LayoutFlags {
    /// Which column holds what, by its header or its letter: kwh=Разом, date=B. Can be repeated
    #[arg(long, value_name = "NAME=HEADER")]
    column: Vec<NamedColumn>,
    /// Words of a title, a name, a header or a cell that say nothing of the file's figures. Can be repeated
    #[arg(long, value_name = "WORDS")]
    ignore: Vec<String>,
    /// The encoding of a text file, such as windows-1251, cp866 or koi8-u
    #[arg(long, value_parser = checked::<Charset>, value_name = "NAME")]
    encoding: Option<Charset>,
    /// The sheet of a workbook to read
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Whether 01/02/2024 has the day or the month first
    #[arg(long, value_enum, ignore_case = true, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// The decimal mark
    #[arg(long, value_enum, ignore_case = true, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The unit of volumes, or what prices are per
    #[arg(long, value_enum, ignore_case = true)]
    unit: Option<Unit>,
    /// What sums of money are in
    #[arg(long, value_enum, ignore_case = true, value_name = "UNIT")]
    money: Option<MoneyUnit>,
    /// Whether 01:00 names the hour that ends or that starts then
    #[arg(long, value_enum, ignore_case = true, value_name = "EDGE")]
    hour_label: Option<HourLabel>,
    /// The clock that the hours are by
    #[arg(long, value_enum, ignore_case = true, value_name = "ZONE")]
    time_zone: Option<TimeZone>,
    /// Round each volume to 0.001 kWh
    #[arg(long)]
    round: bool,
    /// The site of files that do not name it
    #[arg(long, value_name = "EIC")]
    site: Option<Eic>,
    /// The supplier's account, for statements that do not name it
    #[arg(long)]
    iban: Option<Iban>,
}

impl FileFlags for LayoutFlags {
    fn options(&self) -> ReadOptions {
        let LayoutFlags {
            column: columns,
            ignore: ignored,
            encoding,
            sheet,
            date_order,
            decimal,
            unit,
            money,
            hour_label,
            time_zone,
            round,
            site,
            iban,
        } = self.clone();
        let encoding = encoding.map(|Charset(encoding)| encoding);
        ReadOptions {
            columns,
            ignored,
            encoding,
            sheet,
            date_order,
            decimal,
            unit,
            money,
            hour_label,
            time_zone,
            round,
            site,
            iban,
            ..ReadOptions::default()
        }
    }
}

pub trait FileFlags: Args {
    fn options(&self) -> ReadOptions;
}

impl FileFlags for TableFlags {
    fn options(&self) -> ReadOptions {
        let (encoding, date_order) = (self.encoding.map(|Charset(encoding)| encoding), self.date_order);
        let (sheet, layout) = (self.sheet.clone(), self.layout.clone());
        let (columns, ignored) = (self.column.clone(), self.ignore.clone());
        ReadOptions { encoding, date_order, sheet, layout, columns, ignored, ..ReadOptions::default() }
    }
}

impl FileFlags for FigureFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { money: self.money, iban: self.iban.clone(), ..self.numbers.options() }
    }
}

impl FileFlags for NumberFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { decimal: self.decimal, ..self.table.options() }
    }
}

impl FileFlags for UnitFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { unit: self.unit, ..self.numbers.options() }
    }
}

impl FileFlags for MonthFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { month: self.month, year: self.year.map(|Year(year)| year), ..self.units.options() }
    }
}

impl FileFlags for HourFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { date: self.date, hour_label: self.hour_label, time_zone: self.time_zone, ..self.months.options() }
    }
}

impl<Table: FileFlags> FileFlags for VolumeFlags<Table> {
    fn options(&self) -> ReadOptions {
        ReadOptions { round: self.round, ..self.table.options() }
    }
}

impl<Table: FileFlags> FileFlags for SiteFlags<Table> {
    fn options(&self) -> ReadOptions {
        ReadOptions { site: self.site, ..self.volumes.options() }
    }
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
struct Charset(&'static Encoding);

impl From<Charset> for String {
    fn from(Charset(encoding): Charset) -> String {
        encoding.name().to_lowercase()
    }
}

impl TryFrom<String> for Charset {
    type Error = &'static str;

    fn try_from(label: String) -> Result<Charset, Self::Error> {
        let known = Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Charset).ok_or("try utf-8, utf-16le, windows-1251, cp866 or koi8-u")
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Year(i32);

impl TryFrom<String> for Year {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Year, Self::Error> {
        text.parse().ok().filter(|year| (2000..2100).contains(year)).map(Year).ok_or("a year is from 2000 to 2099")
    }
}

/// The command line checks a value as the API does.
fn checked<T: TryFrom<String>>(text: &str) -> Result<T, T::Error> {
    text.to_owned().try_into()
}
