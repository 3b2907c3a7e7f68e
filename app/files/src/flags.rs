//! The flags that settle what a file leaves open. Each kind of file has those that can apply to it.

use clap::Args;
use dohovir_domain::{Day, Eic, Month};
use encoding_rs::Encoding;

use super::options::{DateOrder, DecimalMark, HourLabel, ReadOptions, Unit};

/// Their heading in a command's help.
pub const READING_FILES: &str = "Reading files";

/// For any table.
#[derive(Args)]
pub struct TableFlags {
    /// The encoding of a text file, such as windows-1251, cp866 or koi8-u
    #[arg(long, value_parser = encoding, value_name = "NAME", help_heading = READING_FILES)]
    encoding: Option<&'static Encoding>,
    /// The sheet of a workbook to read
    #[arg(long, value_name = "NAME", help_heading = READING_FILES)]
    sheet: Option<String>,
    /// Whether 01/02/2024 has the day or the month first
    #[arg(long, value_enum, ignore_case = true, value_name = "ORDER", help_heading = READING_FILES)]
    date_order: Option<DateOrder>,
}

/// For a table with figures.
#[derive(Args)]
pub struct FigureFlags {
    #[command(flatten)]
    table: TableFlags,
    /// The decimal mark, which tells whether 1,234 is a little over one or over a thousand
    #[arg(long, value_enum, ignore_case = true, value_name = "MARK", help_heading = READING_FILES)]
    decimal: Option<DecimalMark>,
}

/// For a table with volumes or prices.
#[derive(Args)]
pub struct UnitFlags {
    #[command(flatten)]
    figures: FigureFlags,
    /// The unit of volumes, or what prices are per, where the file does not say
    #[arg(long, value_enum, ignore_case = true, help_heading = READING_FILES)]
    unit: Option<Unit>,
}

/// For a table of values by the month.
#[derive(Args)]
pub struct MonthFlags {
    #[command(flatten)]
    units: UnitFlags,
    /// The month of a file that does not name it
    #[arg(long, value_name = "YYYY-MM", help_heading = READING_FILES)]
    month: Option<Month>,
    /// The year of months that have none, or of layouts 30817 and 30917
    #[arg(long, value_parser = clap::value_parser!(i32).range(2000..2100), help_heading = READING_FILES)]
    year: Option<i32>,
}

/// For a table of values by the hour.
#[derive(Args)]
pub struct HourFlags {
    #[command(flatten)]
    months: MonthFlags,
    /// The day of a file that does not name it
    #[arg(long, help_heading = READING_FILES)]
    date: Option<Day>,
    /// Whether 01:00 names the hour that ends or that starts then; with `start`, hours count from 0
    #[arg(long, value_enum, ignore_case = true, value_name = "EDGE", help_heading = READING_FILES)]
    hour_label: Option<HourLabel>,
}

/// Adds what a table of volumes needs.
#[derive(Args)]
pub struct VolumeFlags<Table: FileFlags> {
    #[command(flatten)]
    table: Table,
    /// Round each volume of a table to 0.001 kWh, instead of refusing a finer one
    #[arg(long, help_heading = READING_FILES)]
    round: bool,
}

/// Adds what a table of sites' volumes needs.
#[derive(Args)]
pub struct SiteFlags<Table: FileFlags> {
    #[command(flatten)]
    volumes: VolumeFlags<Table>,
    /// The site of a file that does not name it
    #[arg(long, value_name = "EIC", help_heading = READING_FILES)]
    site: Option<Eic>,
}

pub trait FileFlags: Args {
    fn options(&self) -> ReadOptions;
}

impl FileFlags for TableFlags {
    fn options(&self) -> ReadOptions {
        let TableFlags { encoding, date_order, .. } = *self;
        ReadOptions { encoding, date_order, sheet: self.sheet.clone(), ..ReadOptions::default() }
    }
}

impl FileFlags for FigureFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { decimal: self.decimal, ..self.table.options() }
    }
}

impl FileFlags for UnitFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { unit: self.unit, ..self.figures.options() }
    }
}

impl FileFlags for MonthFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { month: self.month, year: self.year, ..self.units.options() }
    }
}

impl FileFlags for HourFlags {
    fn options(&self) -> ReadOptions {
        ReadOptions { date: self.date, hour_label: self.hour_label, ..self.months.options() }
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

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("try utf-8, utf-16le, windows-1251, cp866 or koi8-u")
}
