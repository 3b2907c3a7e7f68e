//! Tables of hourly values, with an hour a row or with a day a row. Prices and volumes share them.

pub mod clock_change;
mod columns;
mod days;
mod long;
mod sink;
mod wide;

use self::columns::is_wide;
pub use self::columns::{DATE, DAY_TOTAL, HOUR, MINUTE, MONTH, is_hourly, value_columns};
pub use self::sink::{HourSink, two_values};
pub use self::wide::check_total;
use crate::FileError;
use crate::table::Table;

/// `columns` are those that [`value_columns`] gave.
pub fn read(table: &Table, columns: &[usize], hours: &mut impl HourSink) -> Result<(), FileError> {
    let has_values =
        if is_wide(table) { wide::read(table, columns, hours)? } else { long::read(table, columns, hours)? };
    if has_values { Ok(()) } else { Err(table.has_no_values()) }
}
